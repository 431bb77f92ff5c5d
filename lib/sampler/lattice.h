/* The tori on which a stationary DPP is simulated. Lengths are in mean spacings: the whole process,
 * with its background, has intensity 1. */
#ifndef DPP_SAMPLER_LATTICE_H
#define DPP_SAMPLER_LATTICE_H

#include "kernel/spectrum.h"
#include "support/job.h"
#include "support/random.h"

enum {
    DPP_MAX_LATTICES = 64
};

/* The frequencies (k + shift) / side, for every vector k of integers. A shift is 0 or 1/2, so that
 * they are symmetric about the origin. Unused axes hold a side of 1 and no shift. */
struct frequency_lattice {
    double sides[3], shifts[3];
    double excess; /* of its intensity over the spectrum's */
    double chance; /* that a draw uses it */
};

struct lattices {
    size_t count;
    struct frequency_lattice items[DPP_MAX_LATTICES];
    double longest[3]; /* no lattice has longer sides */
};

/* How far a box is padded, and whether K has become faint by then. */
struct padding {
    double width;
    bool enough;
};

struct padding dpp_lattice_padding(const struct spectrum *spectrum);

/* Lattices on which, taken together, a box of these sides sees the process of the whole space. */
cdpp_status dpp_lattices_choose(const struct spectrum *spectrum, const double *box,
                                const struct job *job, struct lattices *lattices);

const struct frequency_lattice *dpp_lattices_pick(const struct lattices *lattices, cdpp_rng *rng);

#endif
