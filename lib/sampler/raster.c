/* Halving passes over the empty parts of a window's bounding box at once. On the way back, faint
 * halves are joined. */
#include "sampler/raster.h"

#include "sampler/test_points.h"

#include <stdlib.h>

enum {
    TEST_POINTS = 32 /* in a cell, which is a few ranges of repulsion wide */
};

/* From the largest thinning at so few test points to a bound. */
static const double margin = 1.5;

struct laying {
    const struct raster_request *request;
    const struct job *job;
    struct arena *arena;
    struct raster *raster;
};

static cdpp_status append(const struct laying *laying, struct cell cell)
{
    struct raster *raster = laying->raster;
    raster->cells = dpp_arena_grow(laying->arena, raster->cells, &raster->capacity,
                                   raster->count + 1, sizeof cell);
    TRY(laying->arena->status);
    raster->cells[raster->count++] = cell;
    return CDPP_OK;
}

static cdpp_status find_bound(const struct raster_request *request, const cdpp_window *part,
                              struct arena *scratch, double *bound)
{
    *bound = request->gain;
    if (!request->thinning.evaluate)
        return CDPP_OK;
    struct matrix points = dpp_matrix_new(scratch, TEST_POINTS, part->dimension);
    double *values;
    TRY(scratch->status);
    dpp_test_points_place(part, (struct matrix){0}, points);
    TRY(field_at(request->thinning, points, scratch, &values));
    *bound = fmin(*bound, margin * largest_of(values, TEST_POINTS));
    return CDPP_OK;
}

static cdpp_status clip(const struct raster_request *request, const cdpp_window *window,
                        const struct cell *block, cdpp_window **part)
{
    double lower[3], upper[3];
    for (size_t k = 0; k < window->dimension; k++) {
        double origin = request->window->lower[k], side = request->grid.sides[k];
        lower[k] = origin + side * (double)block->at[k];
        upper[k] = origin + side * (double)(block->at[k] + block->extent[k]);
    }
    return dpp_window_clip(window, lower, upper, part);
}

static size_t longest_axis(const struct cell *block)
{
    size_t axis = block->extent[1] > block->extent[0];
    return block->extent[2] > block->extent[axis] ? 2 : axis;
}

/* Lists the cells of a block, whose part of the window is given, and sets the block's bound. */
static cdpp_status cover(const struct laying *laying, const cdpp_window *window, struct cell *block)
{
    const struct raster_request *request = laying->request;
    size_t axis = longest_axis(block), first = laying->raster->count;
    double cells = (double)block->extent[0] * (double)block->extent[1] * (double)block->extent[2];
    struct cell halves[2] = {*block, *block};
    halves[0].extent[axis] /= 2;
    halves[1].at[axis] += halves[0].extent[axis];
    halves[1].extent[axis] -= halves[0].extent[axis];

    struct arena scratch = {0};
    TRY(dpp_job_poll(laying->job));
    if (cells == 1)
        TRY(dpp_arena_finish(&scratch, find_bound(request, window, &scratch, &block->bound)));
    for (size_t side = 0; cells > 1 && side < 2; side++) {
        cdpp_window *part;
        TRY(clip(request, window, &halves[side], &part));
        cdpp_status status = part ? cover(laying, part, &halves[side]) : CDPP_OK;
        cdpp_window_free(part);
        TRY(status);
        block->bound = fmax(block->bound, halves[side].bound);
    }

    block->faint = block->bound <= request->faint_gain;
    if (cells > 1 && !(block->faint && block->bound * cells <= request->block_cells))
        return CDPP_OK;
    laying->raster->count = first;
    return append(laying, *block);
}

static int compare_cells(const void *first, const void *second)
{
    const struct cell *a = first, *b = second;
    long order = front_of(a) - front_of(b);
    for (size_t k = 0; k < 3 && order == 0; k++)
        order = a->at[k] - b->at[k];
    return (order > 0) - (order < 0);
}

cdpp_status dpp_raster_lay(const struct raster_request *request, const struct job *job,
                           struct arena *arena, struct raster *raster)
{
    struct cell whole = {0};
    for (size_t k = 0; k < 3; k++)
        whole.extent[k] = (long)request->grid.cells[k];
    *raster = (struct raster){0};
    TRY(cover(&(struct laying){request, job, arena, raster}, request->window, &whole));
    if (raster->count > 0)
        qsort(raster->cells, raster->count, sizeof whole, compare_cells);
    return CDPP_OK;
}

const struct cell *dpp_raster_neighbour(const struct raster *raster, const struct cell *cell,
                                        const long offset[3])
{
    struct cell key = *cell;
    for (size_t k = 0; k < 3; k++)
        key.at[k] += offset[k];
    return bsearch(&key, raster->cells, raster->count, sizeof key, compare_cells);
}
