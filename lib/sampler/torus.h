/* A stationary DPP on a box, simulated in Fourier modes on a larger torus. Lengths are in mean
 * spacings, and the box is centred on the origin. */
#ifndef DPP_SAMPLER_TORUS_H
#define DPP_SAMPLER_TORUS_H

#include "linalg/matrix.h"
#include "sampler/lattice.h"

enum {
    DPP_MAX_SHELLS = 128
};

struct torus {
    struct spectrum spectrum;
    struct lattices lattices;

    /* Shell i holds the frequencies from radii[i] up to radii[i + 1]. */
    size_t shell_count;
    double radii[DPP_MAX_SHELLS + 1];

    double tail; /* the intensity beyond the last shell, which is left to Poisson */
};

cdpp_status dpp_torus_prepare(const struct spectrum *spectrum, const double *sides,
                              const struct job *job, struct torus *torus);

/* The points of the whole torus, with the kernel multiplied by `gain`. They lie in `scratch`. */
cdpp_status dpp_torus_draw(const struct torus *torus, double gain, cdpp_rng *rng,
                           const struct job *job, struct arena *scratch, struct matrix *points);

#endif
