/* The quadratic programme of one step: minimise g . d + d^T H d / 2 while x + d stays feasible. */
#ifndef DPP_OPTIMISE_PROGRAMME_H
#define DPP_OPTIMISE_PROGRAMME_H

#include "optimise/sqp.h"

/* Sets the step d, and `*withheld` to how much further the quadratic would fall without the
 * problem's wall. False if the Hessian is not positive definite. */
bool dpp_programme_solve(const struct constrained_problem *problem, const struct iterate *at,
                         const double *gradient, double *step, double *withheld);

/* y = H x */
void dpp_apply_hessian(const struct iterate *at, size_t size, const double *x, double *y);

#endif
