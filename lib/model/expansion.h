/* A model as the sampler takes it: a stationary process, or a finite expansion of the correlation
 * kernel on the model's window over a Poisson process. It borrows from the model. */
#ifndef DPP_MODEL_EXPANSION_H
#define DPP_MODEL_EXPANSION_H

#include "model/model.h"
#include "process/process.h"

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

struct expansion {
    struct process process;          /* beside eigenfunctions, a plain Poisson process */
    struct eigenfunctions functions; /* zeroed for a stationary model */
    struct family_choice family;     /* for a family: as it was given to the fit */
};

#endif
