/* Dealing a window, and the points in it, into the cells of a grid. */
#ifndef DPP_MODEL_STATIONARY_BISECT_H
#define DPP_MODEL_STATIONARY_BISECT_H

#include "model/stationary/grid.h"
#include "model/stationary/groups.h"

/* A point in local coordinates. */
struct site {
    double at[3];
    size_t member; /* of its group */
};

struct tile {
    cdpp_window *window; /* the list's own hold; NULL if points lie only on the cell's border */
    bool plain;          /* a whole cell of the grid */
    const struct site *sites; /* by member, rising */
    size_t site_count;
};

struct tiles {
    struct tile *items;
    size_t count, capacity;
};

/* Lists the cells that meet the window. Unless the grid is whole, one that holds more than `crowd`
 * points of a pattern is cut further. The caller calls dpp_tiles_release, even on failure. */
cdpp_status dpp_bisect(struct patterns patterns, struct group group, const struct grid *grid,
                       double crowd, struct arena *arena, struct tiles *tiles);

void dpp_tiles_release(struct tiles *tiles);

#endif
