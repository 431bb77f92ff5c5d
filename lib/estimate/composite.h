/* The log-likelihood of a tiling, summed over its tiles, as a function of the spectrum and the map.
 *
 * The spectrum is level on each of some rings of frequencies. Lengths are in local units. */
#ifndef DPP_ESTIMATE_COMPOSITE_H
#define DPP_ESTIMATE_COMPOSITE_H

#include "estimate/motion.h"

enum {
    DPP_MAX_RINGS = 128
};

/* The same shape also holds a gradient with respect to each of these numbers. */
struct levels {
    double rings[DPP_MAX_RINGS]; /* s on each */
    double background;
};

struct composite {
    const struct tiling *tiling;
    const struct job *job;
    struct subsample used; /* of the batches */

    struct numbers volumes;               /* ring j lies between the balls of volumes j - 1 and j */
    struct matrix low_rings, whole_rings; /* each row is a ring's kernel, as a table */
    const struct levels *levels;
    struct map_motion motion; /* zeroed where no map moves */

    struct workspace *workspaces;
    struct split *splits;        /* for each worker, one and then its gradient */
    struct batch_sums *outcomes; /* for each batch */
    struct matrix map_gradients; /* likewise */
};

/* `map` is the one that the tiling was made with, or NULL if none is to move. */
cdpp_status dpp_composite_start(const struct tiling *tiling, const struct map *map,
                                struct numbers volumes, const struct job *job, struct arena *arena,
                                struct composite *composite);

/* Over the batches in use, without the patterns' offsets. The value is -infinity where the levels
 * are too extreme to evaluate, or the map too far from the tiling's. */
cdpp_status dpp_composite_evaluate(struct composite *composite, const struct levels *levels,
                                   const struct map *map, double *value, struct levels *by_levels,
                                   double *by_map);

/* The number of points in those batches. */
double dpp_composite_points(const struct composite *composite);

/* The highest p s that some region leaves to its tail. */
double dpp_composite_tail_level(const struct composite *composite, const struct levels *levels);

/* The factor by which a map may stretch the nodes before they are stale, at the last levels. At its
 * square they no longer resolve the kernel, and the likelihood is refused. */
double dpp_composite_leeway(const struct composite *composite);
bool dpp_composite_is_overstretched(const struct composite *composite);

#endif
