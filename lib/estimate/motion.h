/* Moving the nodes and the points of a tiling as its map changes, without making it again.
 *
 * The image is also rescaled, by the factor that keeps the expected count as it was:
 *
 *     y = lambda T(x),    lambda^d = (the integral of J_0 p) / (the integral of J p),
 *
 * where J_0 belongs to the map that the tiling was made for. A node's weight grows by
 * lambda^d J / J_0, and each point adds the logarithm of that to the likelihood. */
#ifndef DPP_ESTIMATE_MOTION_H
#define DPP_ESTIMATE_MOTION_H

#include "process/likelihood.h"

/* A subsample takes one batch from each run of `stride`. Its place in the run is scrambled, since a
 * fixed one could follow a column of the grid, and leave the map free everywhere else. */
struct subsample {
    size_t count, stride, batch_count;
};

static inline struct subsample subsample_of(const struct tiling *tiling, size_t stride)
{
    return (struct subsample){(tiling->batch_count + stride - 1) / stride, stride,
                              tiling->batch_count};
}

static inline size_t batch_index(struct subsample subsample, size_t run)
{
    size_t first = run * subsample.stride;
    cdpp_rng rng = dpp_rng_seeded(run);
    return first + dpp_rng_index(&rng, min_size(subsample.stride, subsample.batch_count - first));
}

struct map_motion {
    const struct tiling *tiling;
    const struct map *map;     /* as it is now */
    double scale;              /* lambda */
    double stretch, shrinkage; /* the most that any length has grown, and has shrunk, as ratios */

    struct anchors *anchors;      /* for each batch */
    struct moved *moved;          /* for each worker */
    struct matrix mass_gradients; /* of the integral of J p, for each batch */
    double mass;
};

/* For a tiling that was made with `map`. It gives the workspaces room for forces. */
cdpp_status dpp_motion_start(const struct tiling *tiling, const struct map *map,
                             const struct job *job, struct workspace *workspaces,
                             struct arena *arena, struct map_motion *motion);

/* Turns to another map, which it borrows, for those batches. */
cdpp_status dpp_motion_set(struct map_motion *motion, const struct map *map, struct subsample used,
                           const struct job *job);

/* The batch as it now lies, in the worker's room, whose forces it zeroes. `*log_jacobians` becomes
 * what its points add to the log-likelihood. */
struct batch dpp_motion_move(const struct map_motion *motion, size_t index, size_t worker,
                             double *log_jacobians);

/* Once the batch's likelihood has left its forces: adds the gradient with respect to the map's
 * coefficients at a fixed lambda, and returns that with respect to log lambda. */
double dpp_motion_gradient(const struct map_motion *motion, size_t index, size_t worker,
                           double *gradient);

/* Adds what comes through lambda, given the sum of those derivatives. */
void dpp_motion_rescale_gradient(const struct map_motion *motion, struct subsample used,
                                 double by_log_scale, double *gradient);

#endif
