/* Newton's step for a law, from noisy derivatives. The weights stay at 0 or above, and the step
 * within a trust region. */
#ifndef DPP_GIBBS_NEWTON_H
#define DPP_GIBBS_NEWTON_H

#include "gibbs/learn.h"

/* The variables are the weights, and then the virials. */
enum {
    VIRIAL = DPP_TERMS, /* where the two virials' statistics lie */
    SIZE = DPP_TERMS + 2,
    INSIDE = SIZE, /* the count in the window, which follows them */
    WIDTH = SIZE + 1
};

/* The penalised log-likelihood near `at`. Its last gradient is the count that the windows lack. */
struct expansion {
    double at[SIZE], gradient[WIDTH], curvature[WIDTH][WIDTH];
};

/* Where a search stands. */
struct stance {
    struct gibbs_law law;
    double terms[DPP_RINGS][DPP_TERMS]; /* B_k in each ring */
    double points;                      /* in the data */
    bool even;                          /* so that the second virial stays 0 */
};

/* Sets SIZE numbers. */
void dpp_trusted_step(const struct stance *stance, const struct expansion *expansion, double *step);

/* step^T H step / 2, over the first so many variables */
double dpp_divergence(const struct expansion *expansion, const double *step, size_t size);

/* The expansion in the weights alone, with the virials at their best. */
void dpp_profile_virials(const struct stance *stance, struct expansion expansion,
                         struct paraboloid *quadratic);

#endif
