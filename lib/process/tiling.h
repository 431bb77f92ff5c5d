/* Cutting patterns into tiles whose likelihoods can be worked out exactly. A small pattern is one
 * tile. Everything here is in stationary coordinates. */
#ifndef DPP_PROCESS_TILING_H
#define DPP_PROCESS_TILING_H

#include "fredholm/split.h"
#include "pattern/tiler.h"
#include "process/region.h"

enum {
    DPP_MOST_IN_BATCH = 12
};

/* One pattern's points in one tile, measured from the region's centre. There may be none. */
struct subpattern {
    struct cloud points;
    size_t pattern;
    const struct tile_point *locals; /* the same in local coordinates */
    const struct frame *frame;
    struct radial exposure; /* as in dpp_region_exposure */
};

/* Subpatterns in one region: a task for a thread. */
struct batch {
    const struct region *region;
    const struct subpattern *subpatterns;
    size_t count;
};

static inline size_t batch_points(struct batch batch)
{
    size_t count = 0;
    for (size_t s = 0; s < batch.count; s++)
        count += batch.subpatterns[s].points.count;
    return count;
}

/* A pattern's log-likelihood in the data's units is that of its subpatterns, plus `constant`, minus
 * `missed_mass` times the local intensity. */
struct offset {
    double constant; /* the change of units, and log J p at the points */
    /* The integral of J p, less what the tiles' nodes see of it. A fit knows that integral, and for
     * one it is left out. */
    double missed_mass;
};

struct tiling {
    size_t dimension;
    struct band band; /* which covers every region's */
    bool whole;       /* no pattern was cut */

    struct subpattern *subpatterns;
    size_t subpattern_count;
    struct batch *batches;
    size_t batch_count;
    struct offset *offsets; /* one for each pattern */
};

/* Of the process, only the map, the trend and the intensity matter. `relative` is NULL, or holds
 * each pattern's intensity as a multiple of the process's. */
cdpp_status dpp_tile(struct patterns patterns, const double *relative,
                     const struct process *process, const struct discretisation *discretisation,
                     const struct job *job, struct arena *arena, struct tiling *tiling);

/* The band of one region's split. */
static inline struct band band_of(const struct tiling *tiling, const struct region *region)
{
    return (struct band){region->cut, tiling->band.top, tiling->band.range, region->thinning};
}

#endif
