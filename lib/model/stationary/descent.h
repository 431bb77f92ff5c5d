/* Minimising a smooth function of a few variables over { x >= lower, load . x <= 1 }: sequential
 * quadratic programming with a BFGS Hessian. */
#ifndef DPP_MODEL_STATIONARY_DESCENT_H
#define DPP_MODEL_STATIONARY_DESCENT_H

#include "support/job.h"

#include <cdpp/likelihood_fit.h>

enum {
    DPP_MAX_VARIABLES = 24
};

/* The value may be infinite, and the gradient is then not read. */
typedef cdpp_status (*dpp_objective)(void *context, const double *x, double *value,
                                     double *gradient);

struct constrained_problem {
    size_t size;
    const double *lower, *load;
    dpp_objective objective;
    void *context;
    double tolerance; /* stops when a step promises no more than this */
    size_t max_iterations;
};

/* Where the search stands. What one search leaves is a good start for a similar problem. */
struct iterate {
    double x[DPP_MAX_VARIABLES];                          /* feasible */
    double hessian[DPP_MAX_VARIABLES][DPP_MAX_VARIABLES]; /* positive definite */
};

struct descent {
    double value;
    double *history; /* the value after each iteration */
    size_t iterations;
    cdpp_stop_reason stop_reason;
};

cdpp_status dpp_minimise(const struct constrained_problem *problem, const struct job *job,
                         struct arena *arena, struct iterate *at, struct descent *descent);

#endif
