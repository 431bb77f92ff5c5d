/* Drawing a stationary DPP on a tile, given exactly which points lie in some regions beside it.
 * Lengths are in mean spacings. The cost is cubic in the regions' extent, counted in wavelengths of
 * the cut. Threads may share a stencil and a halo. */
#ifndef DPP_SAMPLER_CONDITIONAL_H
#define DPP_SAMPLER_CONDITIONAL_H

#include "sampler/landmarks.h"
#include "sampler/waves.h"

enum {
    DPP_MAX_REGIONS = 32
};

/* What all tiles of one shape share, with the regions that may be known around them. */
struct stencil {
    const cdpp_window *tile; /* borrowed */
    struct landmarks landmarks;
    struct tail tail; /* the spectrum beyond the cut, which ignores the regions */
    double missing;   /* the intensity that draws leave out, for the caller's background */

    struct matrix basis;    /* of functions psi, orthonormal on the tile, in leading landmarks */
    struct matrix tests;    /* psi at test points, one to a row */
    struct matrix overlaps; /* the integral of psi(x) K_xP over the tile */
    size_t count;
    struct matrix integrals[DPP_MAX_REGIONS]; /* of K_Px K_xP over the tile and each region */
};

/* regions[0] is the tile, and none overlaps another. Beyond `cut`, s is at most DPP_FAINT_LEVEL. */
cdpp_status dpp_stencil_prepare(const struct spectrum *spectrum, double cut,
                                cdpp_window *const *regions, size_t count, const struct job *job,
                                struct arena *arena, struct stencil *stencil);

/* What tiles share when the same regions are known. */
struct halo {
    const struct stencil *stencil;
    double gain;
    struct matrix root, overlaps, likelihood;
};

/* Bit i of `known` stands for regions[i]. The kernel is multiplied by `gain`, which must keep s at
 * or below DPP_HIGHEST_LEVEL. */
cdpp_status dpp_halo_prepare(const struct stencil *stencil, uint32_t known, double gain,
                             struct arena *arena, struct halo *halo);

/* `seen` are all the points of the known regions. `background` is the intensity of any Poisson
 * process whose points are among them; its points in the tile are the caller's to add. The drawn
 * points lie in `scratch`. */
cdpp_status dpp_conditional_draw(const struct halo *halo, struct matrix seen, double background,
                                 cdpp_rng *rng, const struct job *job, struct arena *scratch,
                                 struct matrix *points);

/* With nothing known, where the whole spectrum times `gain` is faint. */
cdpp_status dpp_faint_draw(const struct tail *spectrum, double gain, const cdpp_window *tile,
                           cdpp_rng *rng, const struct job *job, struct arena *scratch,
                           struct matrix *points);

#endif
