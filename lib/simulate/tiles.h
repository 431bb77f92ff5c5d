/* A window cut by a grid of equal cells, and patterns cut to match. In 1 to 3 dimensions. */
#ifndef DPP_SIMULATE_TILES_H
#define DPP_SIMULATE_TILES_H

#include "geometry/dataset.h"

struct tiles {
    size_t dimension, counts[3], total;
    double lower[3], sides[3]; /* of the first cell */
};

/* Cells of about that volume, and as near to cubes as the window allows. */
cdpp_status dpp_tiles_plan(const cdpp_window *window, double volume, struct tiles *tiles);

/* A cell's corners. */
void dpp_tiles_cell(const struct tiles *tiles, size_t cell, double *lower, double *upper);

/* Sets the points and counts of `parts`, one for each cell. The points lie in `arena`. */
cdpp_status dpp_tiles_cut(const struct tiles *tiles, const struct pattern *pattern,
                          struct arena *arena, struct pattern *parts);

#endif
