/* Cutting a window, and the points in it, by a grid of equal cells. In 1 to 3 dimensions. */
#ifndef DPP_PATTERN_TILER_H
#define DPP_PATTERN_TILER_H

#include "pattern/groups.h"
#include "window/frame.h"

/* Equal cells that fill a window's bounding box. Unused axes have one cell, of no length. */
struct grid {
    size_t cells[3]; /* along each axis */
    double sides[3]; /* of a cell */
};

/* One cell. */
struct grid dpp_grid_whole(const cdpp_window *window);

/* Cells as near to cubes of that volume as the bounding box allows. */
struct grid dpp_grid_of_volume(const cdpp_window *window, double volume);

static inline bool grid_is_whole(const struct grid *grid)
{
    return grid->cells[0] == 1 && grid->cells[1] == 1 && grid->cells[2] == 1;
}

/* About how many cells meet the window. */
double dpp_grid_size(const struct grid *grid, const cdpp_window *window);

struct tile_point {
    double at[3];
    size_t member; /* of the group, that it belongs to */
};

/* What one cell holds. */
struct tile {
    cdpp_window *window;       /* the list's own hold; NULL if points lie only on the border */
    double lower[3], upper[3]; /* of the cell */
    bool full;                 /* the window is a whole cell of the grid */
    const struct tile_point *points; /* by member, rising */
    size_t point_count;
};

struct tiles {
    struct tile *items;
    size_t count, capacity;
};

/* The patterns of one group, and how to cut them. */
struct tile_request {
    struct patterns patterns;
    struct group group;
    const struct frame *frame; /* in which the tiles are measured; NULL for the data's own */
    const cdpp_window *window; /* the group's, in that frame */
    struct grid grid;
    double most_points; /* a cell that holds more of one pattern is cut further */

    /* Optional: says whether a cell's part of the window must be cut further all the same. */
    cdpp_status (*is_too_large)(const void *context, const cdpp_window *part, bool *answer);
    const void *context;
};

/* Lists the cells that meet the window. The caller calls dpp_tiles_release, even on failure. */
cdpp_status dpp_tiles_cut(const struct tile_request *request, struct arena *arena,
                          struct tiles *tiles);

void dpp_tiles_release(struct tiles *tiles);

#endif
