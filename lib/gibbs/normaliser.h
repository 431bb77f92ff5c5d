/* The logarithm of a chain's normalising constant Z, by thermodynamic integration. */
#ifndef DPP_GIBBS_NORMALISER_H
#define DPP_GIBBS_NORMALISER_H

#include "gibbs/chain.h"

struct noisy {
    double value, variance;
};

struct integration_request {
    const struct gibbs_torus *torus;
    const struct gibbs_law *law;
    struct patterns fixed;
    bool clamped;
    double lifetime; /* of a point, in sweeps */
    double error;    /* the standard error to aim for... */
    double steps;    /* ...within about so many steps */
};

/* Of the free points, given the fixed ones, whose energy among themselves is left out. Z is
 * relative to a Poisson process of intensity 1, times the exponential of its volume: 1 if no point
 * can be born. */
cdpp_status dpp_log_normaliser(struct integration_request request, cdpp_rng *rng,
                               const struct job *job, struct noisy *result);

#endif
