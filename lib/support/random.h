/* Random numbers: Blackman and Vigna's xoshiro256++, seeded through SplitMix64. */
#ifndef DPP_SUPPORT_RANDOM_H
#define DPP_SUPPORT_RANDOM_H

#include <cdpp/rng.h>

struct cdpp_rng {
    uint64_t state[4];
};

cdpp_rng dpp_rng_seeded(uint64_t seed);

/* A new stream, seeded from `rng`. Giving each task its own keeps results free of thread order. */
cdpp_rng dpp_rng_split(cdpp_rng *rng);

/* Uniform on 0, ..., count - 1. */
size_t dpp_rng_index(cdpp_rng *rng, size_t count);

double dpp_rng_normal(cdpp_rng *rng);

/* Uniform on the unit sphere. */
void dpp_rng_direction(cdpp_rng *rng, size_t dimension, double *direction);

/* Takes time in proportion to the mean, as does placing that many points. */
size_t dpp_rng_poisson(cdpp_rng *rng, double mean);

#endif
