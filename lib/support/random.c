#include "support/random.h"

#include "support/arena.h"
#include "support/numbers.h"

#include <math.h>

/* The public handle is the stream, and the arena that it lies in. */
struct owned_rng {
    struct arena arena;
    cdpp_rng rng;
};

static uint64_t rotate(uint64_t bits, int places)
{
    return bits << places | bits >> (64 - places);
}

static uint64_t next_bits(cdpp_rng *rng)
{
    uint64_t *s = rng->state;
    uint64_t bits = rotate(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 45);
    return bits;
}

cdpp_rng dpp_rng_seeded(uint64_t seed)
{
    cdpp_rng rng;
    for (size_t i = 0; i < COUNT_OF(rng.state); i++) {
        uint64_t z = seed += 0x9e3779b97f4a7c15U;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
        z = (z ^ z >> 27) * 0x94d049bb133111ebU;
        rng.state[i] = z ^ z >> 31;
    }
    return rng;
}

cdpp_rng dpp_rng_split(cdpp_rng *rng)
{
    return dpp_rng_seeded(next_bits(rng));
}

double cdpp_rng_uniform(cdpp_rng *rng)
{
    return rng ? (double)(next_bits(rng) >> 11) * 0x1p-53 : NAN;
}

size_t dpp_rng_index(cdpp_rng *rng, size_t count)
{
    return min_size((size_t)(cdpp_rng_uniform(rng) * (double)count), count - 1);
}

static double exponential(cdpp_rng *rng)
{
    return -log(1 - cdpp_rng_uniform(rng));
}

double dpp_rng_normal(cdpp_rng *rng)
{
    double radius = sqrt(2 * exponential(rng));
    return radius * cos(2 * DPP_PI * cdpp_rng_uniform(rng));
}

size_t dpp_rng_poisson(cdpp_rng *rng, double mean)
{
    size_t count = 0;
    double arrival = exponential(rng);
    while (arrival < mean) {
        count++;
        arrival += exponential(rng);
    }
    return count;
}

cdpp_status cdpp_rng_create(uint64_t seed, cdpp_rng **rng)
{
    REQUIRE_OUTPUT(rng);
    struct owned_rng *owned = dpp_arena_object(sizeof *owned);
    if (!owned)
        return CDPP_ERROR_MEMORY;
    owned->rng = dpp_rng_seeded(seed);
    *rng = &owned->rng;
    return CDPP_OK;
}

void cdpp_rng_free(cdpp_rng *rng)
{
    if (rng)
        dpp_arena_free((void *)((char *)rng - offsetof(struct owned_rng, rng)));
}

void dpp_rng_direction(cdpp_rng *rng, size_t dimension, double *direction)
{
    double length = 0;
    while (length == 0)
        for (size_t k = 0; k < dimension; k++)
            length = hypot(length, direction[k] = dpp_rng_normal(rng));
    for (size_t k = 0; k < dimension; k++)
        direction[k] /= length;
}
