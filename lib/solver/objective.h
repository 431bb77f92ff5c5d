/* The objective f(W) and its gradient. */
#ifndef DPP_SOLVER_OBJECTIVE_H
#define DPP_SOLVER_OBJECTIVE_H

#include "solver/solver.h"

enum {
    DPP_MAX_LANES = 16
};

size_t dpp_problem_total(const struct problem *problem);
size_t dpp_problem_largest(const struct problem *problem);

/* The patterns are cut into runs, or lanes, with a sum for each. Their number depends on the
 * problem alone, so that the result does not depend on the threads. */
size_t dpp_problem_lanes(const struct problem *problem);

/* Where a lane begins; one past the last gives the end. */
static inline size_t lane_begin(const struct problem *problem, size_t lane, size_t lanes)
{
    return problem->pattern_count * lane / lanes;
}

/* The error for a pattern whose features are not independent. */
cdpp_status dpp_problem_refuse(const struct problem *problem, size_t pattern);

/* Replaces `gram` by L^-1, where L L^T = Y Y^T + ridge I, and returns the log-determinant of that
 * matrix: minus infinity if it is singular. `gram` is square, with the rows of Y. */
double dpp_problem_whiten(const struct problem *problem, struct matrix y, struct matrix gram);

/* Room to evaluate f for factors with `rank` columns. */
struct objective;

cdpp_status dpp_objective_create(const struct problem *problem, size_t rank, const struct job *job,
                                 struct arena *arena, struct objective **objective);

/* The value is infinite, and the gradient unset, where a pattern has probability zero. Neither
 * matrix has gaps between its rows. */
cdpp_status dpp_objective_evaluate(struct objective *objective, struct matrix factor,
                                   const struct job *job, double *value, struct matrix gradient);

/* Fails, naming the cause, unless the value of the last evaluation is finite. */
cdpp_status dpp_objective_require_finite(const struct objective *objective, double value);

/* The lower triangle of W^T D W at the last evaluation. */
struct matrix dpp_objective_moments(const struct objective *objective);

#endif
