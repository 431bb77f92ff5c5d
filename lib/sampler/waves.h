/* Plane waves drawn from the faint part of a spectrum.
 *
 * Where s(w) is far below 1, a draw seldom selects two neighbouring modes. The selected frequencies
 * are then a Poisson process of intensity |W| s(w), and their waves are all but orthogonal on W. */
#ifndef DPP_SAMPLER_WAVES_H
#define DPP_SAMPLER_WAVES_H

#include "kernel/spectrum.h"
#include "linalg/matrix.h"
#include "support/numbers.h"
#include "support/random.h"

/* The level of s up to which that holds. A count's variance is too high by at most this share. */
#define DPP_FAINT_LEVEL 0.05

/* cos(2 pi t) = 1 - 2 sin(pi r)^2 with r = t - round(t), by Taylor's series, to 3e-11. Unlike
 * libm's cosine it has no branch, so that loops of it become vector code. */
static inline double wave(double t)
{
    double rounded = t + 0x1.8p52, x = DPP_PI * (t - (rounded - 0x1.8p52)), q = x * x, q2 = q * q;
    double low = (1 - q * (1 / 6.0)) + q2 * (1 / 120.0 - q * (1 / 5040.0));
    double high =
        (1 / 362880.0 - q * (1 / 39916800.0)) + q2 * (1 / 6227020800.0 - q * (1 / 1307674368000.0));
    return 1 - 2 * q * square(low + q2 * q2 * high);
}

enum {
    DPP_TAIL_QUANTILES = 256
};

/* A spectrum beyond some frequency. */
struct tail {
    size_t dimension;
    double mass;
    double quantiles[DPP_TAIL_QUANTILES + 1]; /* of |w| */
};

/* Lengths are in mean spacings. */
void dpp_tail_tabulate(const struct spectrum *spectrum, double cut, struct tail *tail);

/* The waves of a region of that volume: one to a column, of three frequencies and a phase. */
cdpp_status dpp_waves_draw(const struct tail *tail, double volume, cdpp_rng *rng,
                           struct arena *arena, struct matrix *waves);

/* Each wave at x, with a mean square of 1 and so a square of at most 2. */
void dpp_waves_evaluate(struct matrix waves, const double x[3], double *values);

#endif
