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

typedef void (*dpp_pair_visitor)(void *context, size_t i, size_t j, double distance);

/* Visits once each pair at most `radius` apart whose earlier point, in the tree's order, is among
 * the `count` from `first`. All pairs are 0 and tree->count. */
void dpp_neighbours_pairs(const struct neighbours *tree, double radius, size_t first, size_t count,
                          dpp_pair_visitor visit, void *context);

/* Counts the points in a closed box, and lists their places in the tree unless `places` is NULL. */
size_t dpp_neighbours_in_box(const struct neighbours *tree, const double *lower,
                             const double *upper, size_t *places);

/* The distance from each point to its nearest neighbour; infinity for one that is alone. */
void dpp_neighbours_nearest(const struct neighbours *tree, double *distances);

#endif
