/* Minimising a smooth function of a few variables over
 *
 *     { x >= lower, constraint . x <= 1, gauge(x) < 1 },
 *
 * by sequential quadratic programming with a BFGS Hessian. */
#ifndef DPP_OPTIMISE_SQP_H
#define DPP_OPTIMISE_SQP_H

#include "optimise/minimum.h"

enum {
    DPP_MAX_VARIABLES = 80
};

/* It stands where a seminorm reaches 1, and beyond it the objective is infinite. The search slides
 * along it, a few percent inside. */
struct wall {
    double (*gauge)(const void *owner, const double *x, double *gradient);
    const void *owner;
};

struct constrained_problem {
    size_t size;
    const double *lower, *constraint; /* the bounds, and the constraint's row */
    dpp_objective objective;
    void *context;
    double tolerance; /* stops when a step predicts no more decrease than this */
    size_t max_iterations;
    bool (*interrupts)(void *context); /* optional: ends the search after a step, with no reason */
    struct wall wall;                  /* optional */
};

/* Where the search stands. What one search leaves is a good start for a similar problem. */
struct iterate {
    double x[DPP_MAX_VARIABLES];                          /* feasible */
    double hessian[DPP_MAX_VARIABLES][DPP_MAX_VARIABLES]; /* positive definite */
};

/* It goes on from `minimum`, whose history lies in `arena`, and whose iterations count towards the
 * limit. A bound may be -infinity. */
cdpp_status dpp_sqp_minimise(const struct constrained_problem *problem, const struct job *job,
                             struct arena *arena, struct iterate *at, struct minimum *minimum);

#endif
