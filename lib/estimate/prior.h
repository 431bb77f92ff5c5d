/* A Gaussian prior on the modes of a map, and Laplace's approximation to the evidence under it. */
#ifndef DPP_ESTIMATE_PRIOR_H
#define DPP_ESTIMATE_PRIOR_H

#include "estimate/modes.h"

struct prior {
    const struct modes *modes;
    size_t choices[MODE_GROUPS + 1]; /* for a smooth map: each group's spread, and the decay */
    bool tuned;
    double variances[DPP_MAX_MODES];
};

/* The log-likelihood near the amplitudes x, to second order. */
struct quadratic {
    const double *x, *gradient;
    struct matrix information;
};

struct prior dpp_prior_usual(const struct modes *modes);

/* Chooses the variances of greatest evidence. Returns by how much that beats the old ones'. */
double dpp_prior_tune(struct prior *prior, struct quadratic likelihood);

/* The evidence may have shrunk a smooth map's stretch to nothing, which the data do not exclude.
 * This gives it at least a linear map's variance. */
void dpp_prior_loosen_stretch(struct prior *prior);

/* Minus the log density, but for a constant. Sets its gradient. */
double dpp_prior_penalty(const struct prior *prior, const double *x, double *gradient);

/* With V the variances and H the information: the log evidence, less the log-likelihood at x, where
 * x is the posterior's mode; and the effective number of variables, tr (H + V^-1)^-1 H. */
struct laplace {
    double log_occam_factor, df;
};

struct laplace dpp_prior_laplace(const struct prior *prior, struct quadratic likelihood);

#endif
