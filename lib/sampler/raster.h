/* The cells of a grid that cover a window, in an order in which they can be drawn. */
#ifndef DPP_SAMPLER_RASTER_H
#define DPP_SAMPLER_RASTER_H

#include "pattern/tiler.h"
#include "support/job.h"
#include "window/field.h"

/* One cell, or a faint block of them. */
struct cell {
    long at[3], extent[3]; /* in cells of the grid */
    bool faint;            /* drawn by itself... */
    double bound;          /* ...and only at this gain, which bounds the thinning there */
};

/* Cells of one front depend only on those of earlier fronts, since every neighbour that comes first
 * in raster order has a lower number. */
static inline long front_of(const struct cell *cell)
{
    return cell->at[0] + 2 * cell->at[1] + 4 * cell->at[2];
}

struct raster {
    struct cell *cells; /* by front */
    size_t count, capacity;
};

struct raster_request {
    const cdpp_window *window;
    struct grid grid;
    struct field thinning;
    double gain;        /* bounds the thinning everywhere */
    double faint_gain;  /* a cell is faint if its bound is no higher */
    double block_cells; /* the most that a block's bound times its number of cells may be */
};

cdpp_status dpp_raster_lay(const struct raster_request *request, const struct job *job,
                           struct arena *arena, struct raster *raster);

/* The cell that starts at that offset from another, or NULL. */
const struct cell *dpp_raster_neighbour(const struct raster *raster, const struct cell *cell,
                                        const long offset[3]);

#endif
