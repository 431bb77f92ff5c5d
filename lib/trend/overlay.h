/* Rasters laid over one another: a grid in each of whose cells they are all constant. */
#ifndef DPP_TREND_OVERLAY_H
#define DPP_TREND_OVERLAY_H

#include "quadrature/mosaic.h"
#include "quadrature/quadrature.h"
#include "support/covariates.h"
#include "window/field.h"
#include "window/frame.h"

struct overlay_request {
    const struct covariates *covariates;
    const struct frame *frame; /* upright; NULL for the data's own coordinates */
    const cdpp_window *window; /* in that frame */
    size_t fewest[3];          /* wide cells are split, so that each axis has at least so many */
    double most;               /* with more cells than this the rasters are sampled; 0 for never */
};

/* The cells fill the bounding box of the window, which it borrows. */
struct overlay {
    const cdpp_window *window;
    struct cells cells;
    bool sampled; /* the cells are wider than the rasters', and stand for a random place in each */
};

/* Many rasters on different grids have far more cells together than apart, and are sampled all the
 * same, at four places or more to a cell. */
cdpp_status dpp_overlay_create(const struct overlay_request *request, struct arena *arena,
                               struct overlay *overlay);

/* Takes the rule for one block of cells: a node in the window for each cell that meets it. */
typedef cdpp_status (*dpp_block_visitor)(void *context, struct quadrature rule,
                                         struct arena *scratch);

enum {
    DPP_USUAL_BLOCK = 1 << 14 /* cells whose rule stays in the cache */
};

/* Visits the whole window, in compact blocks of at most `block` cells. */
cdpp_status dpp_overlay_visit(const struct overlay *overlay, size_t block, dpp_block_visitor visit,
                              void *context);

/* Integrates a thinning that is constant in each cell. The mosaic's cells are the overlay's, joined
 * along each axis as far as `width`. */
cdpp_status dpp_overlay_mosaic(const struct overlay *overlay, struct field thinning, double width,
                               struct arena *arena, struct mosaic *mosaic);

#endif
