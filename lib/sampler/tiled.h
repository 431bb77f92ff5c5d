/* A stationary DPP on a large window, drawn tile after tile in raster order, each given a halo of
 * the earlier ones. Time is linear. Lengths are in mean spacings. */
#ifndef DPP_SAMPLER_TILED_H
#define DPP_SAMPLER_TILED_H

#include "pattern/tiler.h"
#include "sampler/conditional.h"
#include "window/field.h"

enum {
    DPP_MAX_NEIGHBOURS = 13 /* half of those around a cube */
};

struct tiled {
    const cdpp_window *window; /* borrowed */
    struct grid grid;
    double cut;          /* the frequency that conditioning reaches; 0 if all is faint */
    double top;          /* s(0), at a gain of 1 */
    double work, memory; /* about how many operations and doubles a draw takes */
    struct tail whole;   /* the spectrum, for faint blocks */

    /* The tile, which starts at the origin, and then the halo's part in each earlier neighbour. */
    size_t region_count;
    cdpp_window *regions[1 + DPP_MAX_NEIGHBOURS];
    long offsets[1 + DPP_MAX_NEIGHBOURS][3];
    struct stencil stencil;
};

/* Points of a process that was drawn at a gain which may differ from place to place. */
struct drawn {
    struct matrix points;
    double *gains; /* at each point; NULL if it is everywhere the one that was asked for */
};

/* Chooses the tiles for the spectrum at its highest gain, and estimates the work. That is cheap. */
void dpp_tiled_plan(const struct spectrum *spectrum, const cdpp_window *window,
                    struct tiled *tiled);

/* Completes a plan. The caller calls dpp_tiled_release, even on failure. */
cdpp_status dpp_tiled_prepare(const struct spectrum *spectrum, const struct job *job,
                              struct arena *arena, struct tiled *tiled);
void dpp_tiled_release(struct tiled *tiled);

/* The points of every tile that meets the window, in `scratch`, with the kernel multiplied by
 * `gain`; or by less, where the caller's `thinning` will keep few of them. */
cdpp_status dpp_tiled_draw(const struct tiled *tiled, double gain, struct field thinning,
                           cdpp_rng *rng, const struct job *job, struct arena *scratch,
                           struct drawn *drawn);

#endif
