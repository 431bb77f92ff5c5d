/* What the solvers do to a solution. */
#ifndef DPP_SOLVER_SOLUTION_H
#define DPP_SOLVER_SOLUTION_H

#include "solver/solver.h"

/* Copies `factor`, which may be a view of the solution's own. */
cdpp_status dpp_solution_set_factor(struct solution *solution, struct matrix factor);

/* Counts an iteration that ended at this objective. */
cdpp_status dpp_solution_record(struct solution *solution, double objective);

/* Turns W, which leaves B as it is, and drops the columns that stand for fewer than `negligible`
 * points of a pattern. */
cdpp_status dpp_solution_trim(const struct problem *problem, double negligible,
                              struct solution *solution);

/* Sets the objective from the factor. */
cdpp_status dpp_solution_evaluate(const struct problem *problem, const struct job *job,
                                  struct solution *solution);

/* Sets the objective and the optimality from the factor. */
cdpp_status dpp_solution_assess(const struct problem *problem, const struct job *job,
                                struct solution *solution);

#endif
