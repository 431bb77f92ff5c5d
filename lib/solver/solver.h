/* The paper's Algorithm 1, on features in which the quadrature is diagonal. With B = W W^T, and
 * Y_l = F_l W for the features F_l of pattern l, it minimises
 *
 *     f(W) = -(1/s) sum_l log det(Y_l Y_l^T) + log det(I + W^T D W) + lambda |W|^2. */
#ifndef DPP_SOLVER_SOLVER_H
#define DPP_SOLVER_SOLVER_H

#include "linalg/matrix.h"
#include "support/job.h"

#include <cdpp/likelihood_fit.h>

struct problem {
    const struct matrix *patterns; /* each F_l, with a row for each point; one has a point */
    size_t pattern_count;
    size_t feature_count;
    const double *moments; /* the diagonal of D, falling */
    double lambda;
    double ridge; /* added to the diagonal of each Y_l Y_l^T; the paper has none */
};

/* Zero leaves a limit to the solver. */
struct stopping {
    double tolerance;
    size_t max_iterations;
};

/* A zeroed solution is blank. Its owner frees it, whether or not the solver succeeds. */
struct solution {
    struct arena arena, factor_arena;
    struct matrix factor; /* W */
    double objective;
    double optimality;
    double *history;
    size_t iterations, history_room;
    cdpp_stop_reason stop_reason;
};

void dpp_solution_free(struct solution *solution);

/* L-BFGS on W, whose rank grows until the optimality test is passed. */
cdpp_status dpp_solve_factored(const struct problem *problem, struct stopping stopping,
                               const struct job *job, struct solution *solution);

/* L-BFGS on W at a fixed rank, from the solution's factor if it has one. It leaves `optimality`
 * alone: this is for the many fits of cross-validation. */
cdpp_status dpp_solve_roughly(const struct problem *problem, struct stopping stopping,
                              const struct job *job, struct solution *solution);

/* The paper's regularised Picard iteration and stopping rule, from B = (D + lambda I)^-1. */
cdpp_status dpp_solve_picard(const struct problem *problem, struct stopping stopping,
                             const struct job *job, struct solution *solution);

/* The appendix's solution, for one pattern whose points are also the nodes. */
cdpp_status dpp_solve_closed_form(const struct problem *problem, const struct job *job,
                                  struct solution *solution);

#endif
