/* A DPP simulated in its eigenfunctions on a window. */
#ifndef DPP_SAMPLER_EIGENBASIS_H
#define DPP_SAMPLER_EIGENBASIS_H

#include "linalg/matrix.h"
#include "support/job.h"
#include "window/window.h"

/* K(x,y) = sum_i eigenvalues[i] phi_i(x) phi_i(y) / |W|, so that each phi_i has a mean square of 1.
 * Each is a combination of features. Those come in blocks of equal width, and the functions from
 * ends[b - 1] up to ends[b] use block b alone. */
struct eigenfunctions {
    const double *eigenvalues;
    struct matrix coefficients; /* a row for each function */
    size_t blocks, ends[8];
    struct matrix peaks; /* points near which they may be large; there may be none */

    /* Sets row j of `values` to the features of point j. */
    cdpp_status (*features)(const void *owner, struct matrix points, struct matrix values);
    const void *owner;
};

struct eigenbasis {
    struct eigenfunctions functions;
    const cdpp_window *window; /* borrowed */
    struct matrix test_points;
    struct matrix squares; /* phi_i^2 at those, with a row for each i */
    double rank, work;     /* about how many points a draw makes, and operations it takes */
};

cdpp_status dpp_eigenbasis_prepare(const struct eigenfunctions *functions,
                                   const cdpp_window *window, const struct job *job,
                                   struct arena *arena, struct eigenbasis *basis);

/* With the kernel multiplied by `gain`. The points lie in `scratch`. */
cdpp_status dpp_eigenbasis_draw(const struct eigenbasis *basis, double gain, cdpp_rng *rng,
                                const struct job *job, struct arena *scratch,
                                struct matrix *points);

/* The DPP that projects onto all the functions, whose eigenvalues are not read. `peak` is about the
 * largest sum of their squares. The points lie in `scratch`. */
cdpp_status dpp_span_draw(const struct eigenfunctions *functions, const cdpp_window *window,
                          double peak, cdpp_rng *rng, const struct job *job, struct arena *scratch,
                          struct matrix *points);

#endif
