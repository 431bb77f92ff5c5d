/* How to cut one window into equal cells, and how high a cut those cells can afford. */
#ifndef DPP_MODEL_STATIONARY_GRID_H
#define DPP_MODEL_STATIONARY_GRID_H

#include "model/stationary/tiling.h"

struct grid {
    struct frame frame;
    cdpp_window *window; /* in the frame; the grid's own hold */
    cdpp_trend trend;
    struct trend_mass mass; /* in local units */
    size_t cells[3];        /* along each axis */
    double sides[3];        /* of a cell */
};

/* For patterns of at most `points` points. The caller frees `grid->window`, even on failure. */
cdpp_status dpp_grid_plan(const cdpp_window *window, const struct process *process, double points,
                          struct effort effort, struct grid *grid);

bool dpp_grid_is_whole(const struct grid *grid);

/* The work for one cell at that cut, as dpp_nystrom_order measures it. */
double dpp_grid_order(const struct grid *grid, double cut);

/* The highest cut that the effort allows. */
double dpp_grid_cut(const struct grid *grid, struct effort effort);

/* About how many cells meet the window. */
double dpp_grid_size(const struct grid *grid);

#endif
