/* Halving, rather than visiting each cell, passes over the empty parts of a window's bounding box
 * at once, and clips a long border only a logarithmic number of times. */
#include "pattern/tiler.h"

#include <string.h>

struct grid dpp_grid_whole(const cdpp_window *window)
{
    struct grid grid = {.cells = {1, 1, 1}};
    for (size_t k = 0; k < window->dimension; k++)
        grid.sides[k] = window_side(window, k);
    return grid;
}

/* Short axes go first, since the others make up for their rounding. */
struct grid dpp_grid_of_volume(const cdpp_window *window, double volume)
{
    struct grid grid = dpp_grid_whole(window);
    bool done[3] = {false};
    for (size_t left = window->dimension; left > 0; left--) {
        size_t axis = SIZE_MAX;
        for (size_t k = 0; k < window->dimension; k++)
            if (!done[k] && (axis == SIZE_MAX || grid.sides[k] < grid.sides[axis] * (1 - 1e-6)))
                axis = k;
        double cells = clamp(round(grid.sides[axis] / pow(volume, 1 / (double)left)), 1, 1e9);
        grid.cells[axis] = (size_t)cells;
        grid.sides[axis] /= cells;
        volume /= grid.sides[axis];
        done[axis] = true;
    }
    return grid;
}

/* Those that its volume fills, and a fringe along its border. */
double dpp_grid_size(const struct grid *grid, const cdpp_window *window)
{
    double cells = (double)grid->cells[0] * (double)grid->cells[1] * (double)grid->cells[2];
    double across = (double)grid->cells[0] + (double)grid->cells[1];
    return fmin(cells, cells * dpp_window_fill(window) + 2 * across);
}

enum {
    MAX_EXTRA_CUTS = 150 /* enough to part any two doubles on each of three axes */
};

struct tiler {
    size_t dimension;
    const struct tile_request *request;
    struct tile_point *spare;
    struct arena *arena;
    struct tiles *tiles;
};

/* Some cells of the grid, or a part of one. */
struct span {
    double lower[3], upper[3];
    size_t cells[3];
    size_t extra_cuts;
    struct tile_point *points;
    size_t point_count;
};

static size_t largest_pattern(struct span span)
{
    size_t largest = 0;
    for (size_t i = 0, run = 0; i < span.point_count; i++) {
        run = i > 0 && span.points[i].member == span.points[i - 1].member ? run + 1 : 1;
        largest = max_size(largest, run);
    }
    return largest;
}

/* SIZE_MAX if the span is a tile. */
static size_t axis_to_cut(const struct tiler *tiler, struct span span, bool too_large)
{
    size_t most = 0, longest = 0;
    for (size_t k = 1; k < tiler->dimension; k++) {
        if (span.cells[k] > span.cells[most])
            most = k;
        if (span.upper[k] - span.lower[k] > span.upper[longest] - span.lower[longest])
            longest = k;
    }
    if (span.cells[most] > 1)
        return most;
    bool crowded = too_large || (double)largest_pattern(span) > tiler->request->most_points;
    return crowded && span.extra_cuts < MAX_EXTRA_CUTS ? longest : SIZE_MAX;
}

/* Keeps the points' order on each side. */
static void halve(struct span span, size_t axis, struct tile_point *spare, struct span halves[2])
{
    size_t cells = span.cells[axis], first = cells / 2, below = 0, above = 0;
    double fraction = cells > 1 ? (double)first / (double)cells : 0.5;
    double cut = span.lower[axis] + fraction * (span.upper[axis] - span.lower[axis]);
    for (size_t i = 0; i < span.point_count; i++) {
        /* Rounded coordinates often lie on a cut, and must not change sides with the units. */
        if (span.points[i].at[axis] < cut - 1e-7 * (cells > 1))
            span.points[below++] = span.points[i];
        else
            spare[above++] = span.points[i];
    }
    memcpy(span.points + below, spare, above * sizeof *spare);

    span.extra_cuts += cells == 1;
    halves[0] = halves[1] = span;
    halves[0].upper[axis] = halves[1].lower[axis] = cut;
    halves[0].cells[axis] = max_size(first, 1);
    halves[1].cells[axis] = cells - first;
    halves[0].point_count = below;
    halves[1].point_count = above;
    halves[1].points += below;
}

static cdpp_status add_tile(const struct tiler *tiler, struct span span, const cdpp_window *window)
{
    struct tiles *tiles = tiler->tiles;
    struct tile *items = dpp_arena_grow(tiler->arena, tiles->items, &tiles->capacity,
                                        tiles->count + 1, sizeof *items);
    TRY(tiler->arena->status);
    double cell = 1;
    for (size_t k = 0; k < tiler->dimension; k++)
        cell *= span.upper[k] - span.lower[k];
    tiles->items = items;
    items[tiles->count++] = (struct tile){
        .window = window ? dpp_window_retain(window) : NULL,
        .full = window && !window->polygon && span.extra_cuts == 0 &&
                window->volume > cell * (1 - 1e-9),
        .points = span.points,
        .point_count = span.point_count,
    };
    memcpy(items[tiles->count - 1].lower, span.lower, sizeof span.lower);
    memcpy(items[tiles->count - 1].upper, span.upper, sizeof span.upper);
    return CDPP_OK;
}

static cdpp_status cut_span(const struct tiler *tiler, struct span span, const cdpp_window *window)
{
    if (!window && span.point_count == 0)
        return CDPP_OK;
    bool too_large = false;
    if (window && tiler->request->is_too_large &&
        max_size(span.cells[0], max_size(span.cells[1], span.cells[2])) == 1)
        TRY(tiler->request->is_too_large(tiler->request->context, window, &too_large));
    size_t axis = axis_to_cut(tiler, span, too_large);
    if (axis == SIZE_MAX)
        return add_tile(tiler, span, window);

    struct span halves[2];
    halve(span, axis, tiler->spare, halves);
    for (size_t side = 0; side < 2; side++) {
        cdpp_window *part = NULL;
        if (window)
            TRY(dpp_window_clip(window, halves[side].lower, halves[side].upper, &part));
        cdpp_status status = cut_span(tiler, halves[side], part);
        cdpp_window_free(part);
        TRY(status);
    }
    return CDPP_OK;
}

static void gather(const struct tile_request *request, struct tile_point *point)
{
    size_t d = request->window->dimension;
    for (size_t m = 0; m < request->group.count; m++) {
        const struct pattern *pattern = &request->patterns.items[request->group.members[m]];
        for (size_t i = 0; i < pattern->count; i++, point++) {
            memcpy(point->at, pattern->points + i * d, d * sizeof *point->at);
            if (request->frame)
                dpp_frame_enter(request->frame, point->at, 1, point->at);
            point->member = m;
        }
    }
}

cdpp_status dpp_tiles_cut(const struct tile_request *request, struct arena *arena,
                          struct tiles *tiles)
{
    const cdpp_window *window = request->window;
    struct span span = {0};
    for (size_t m = 0; m < request->group.count; m++)
        span.point_count += request->patterns.items[request->group.members[m]].count;
    span.points = NEW(arena, struct tile_point, span.point_count);
    struct tiler tiler = {window->dimension, request,
                          NEW(arena, struct tile_point, span.point_count), arena, tiles};
    TRY(arena->status);
    gather(request, span.points);
    for (size_t k = 0; k < window->dimension; k++) {
        span.lower[k] = window->lower[k];
        span.upper[k] = window->upper[k];
        span.cells[k] = request->grid.cells[k];
    }
    return cut_span(&tiler, span, window);
}

void dpp_tiles_release(struct tiles *tiles)
{
    for (size_t i = 0; i < tiles->count; i++)
        cdpp_window_free(tiles->items[i].window);
    *tiles = (struct tiles){0};
}
