/* Finding the points near a point, with a k-d tree. Unlike a grid of cells, it has no scale of its
 * own, so clusters, long thin windows and many dimensions cost nothing extra to index. */
#ifndef DPP_WINDOW_NEIGHBOURS_H
#define DPP_WINDOW_NEIGHBOURS_H

#include "support/arena.h"

/* The middle point of a range splits the rest of it, along that point's axis. Searches only read
 * the tree, so threads may share it. */
struct neighbours {
    size_t count, dimension;
    double *points;      /* in the tree's order */
    size_t *indices;     /* of each, among the points that were given */
    unsigned char *axes; /* of each */
};

void dpp_bounding_box(const double *points, size_t count, size_t dimension, double *lower,
                      double *upper);

/* Takes time n log n, for finite points. */
cdpp_status dpp_neighbours_create(const double *points, size_t count, size_t dimension,
                                  struct arena *arena, struct neighbours *tree);

/* Counts the points in a closed box, and lists their places in the tree unless `places` is NULL. */
size_t dpp_neighbours_in_box(const struct neighbours *tree, const double *lower,
                             const double *upper, size_t *places);

/* The distance from each point to its nearest neighbour; infinity for one that is alone. */
void dpp_neighbours_nearest(const struct neighbours *tree, double *distances);

/* Two points, by their indices among those that were given. */
struct near_pair {
    size_t i, j;
    const double *x, *y;
    double distance;
};

/* A walk over the pairs that are at most `radius` apart. */
struct pair_walk {
    double radius;
    void (*visit)(void *context, const struct near_pair *pair);
    void *context;
    size_t enough; /* unless it is 0, no further point is begun after so many pairs */
};

/* Visits each pair once, with a tree of its own. */
cdpp_status dpp_walk_pairs(const double *points, size_t count, size_t dimension,
                           struct pair_walk walk);

/* Adds to `counts` the pairs within each of some rising radii. */
struct pair_histogram {
    size_t size;
    const double *radii;
    double *counts;
};

cdpp_status dpp_count_pairs(const double *points, size_t count, size_t dimension, size_t enough,
                            struct pair_histogram histogram);

#endif
