/* What a law gives where the density is even, measured on a bare torus. Lengths are in spacings. */
#ifndef DPP_GIBBS_FLUID_H
#define DPP_GIBBS_FLUID_H

#include "gibbs/chain.h"

enum {
    DPP_SHELLS = 80
};

#define DPP_SHELL_WIDTH 0.05

/* Near a crystal, a pair that the chain never parted would raise the cavity without bound. */
#define DPP_HIGHEST_CAVITY 1e12

struct fluid {
    double dispersion; /* a count's variance over its mean, in a large window */
    double lifetime;   /* of a point, in sweeps */

    /* y(r) = g(r) exp(phi(r)) in the middle of each shell. It is smooth where g is steep. */
    double cavity[DPP_SHELLS];
};

/* At a density of 1, to which it first tunes its own copy of the activity. `effort` is 1 for a
 * curve that is good to about 0.02, and may be less. */
cdpp_status dpp_fluid_measure(const struct gibbs_law *law, double effort, cdpp_rng rng,
                              const struct job *job, struct fluid *fluid);

/* g(r) */
double dpp_fluid_correlation(const struct fluid *fluid, const struct potential *potential,
                             double r);

#endif
