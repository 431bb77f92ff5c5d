/* A pair potential, with lengths in mean spacings:
 *
 *     phi(r) = sum_k weights[k] B_k(r),    weights[k] >= 0.
 *
 * Every B_k falls from 1 to 0, so phi is finite and never attracts, and the process exists. */
#ifndef DPP_GIBBS_POTENTIAL_H
#define DPP_GIBBS_POTENTIAL_H

#include "support/numbers.h"

enum {
    DPP_SLOPES = 14,
    DPP_STEPS = 12,
    DPP_TERMS = DPP_SLOPES + DPP_STEPS,
    DPP_RINGS = 512 /* on each of which a chain takes phi as constant */
};

/* No pair's energy is higher, which keeps sums of energies exact. */
#define DPP_HIGHEST_WEIGHT 1e4

struct potential {
    size_t dimension;
    double weights[DPP_TERMS];

    /* phi in the middle of each ring, and then 0. The values are multiples of 2^-20, so a chain can
     * add and subtract them for ever without drift. */
    double energies[DPP_RINGS + 1];
};

/* The distance beyond which no potential reaches. */
double dpp_potential_reach(size_t dimension);

static inline double ring_middle(size_t dimension, size_t ring)
{
    return dpp_potential_reach(dimension) * ((double)ring + 0.5) / DPP_RINGS;
}

/* Sets each B_k(r). */
void dpp_potential_terms(size_t dimension, double r, double *terms);

/* Minus the log prior density of a weight, for each unit of it. */
double dpp_potential_penalty(size_t dimension, size_t term);

void dpp_potential_set(struct potential *potential, size_t dimension, const double *weights);

/* phi(r) itself, and not its ring's. */
double dpp_potential_at(const struct potential *potential, double r);

/* The integral of 1 - exp(-phi(r)) over r: Barker and Henderson's diameter of the hard core that
 * acts most like it. Unless `gradient` is NULL, it gets the slopes in the weights. */
double dpp_potential_core(const struct potential *potential, double *gradient);

#endif
