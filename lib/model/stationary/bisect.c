/* Halving, rather than visiting each cell, passes over the empty parts of a window's bounding box
 * at once, and clips a long border only a logarithmic number of times. */
#include "model/stationary/bisect.h"

#include <string.h>

enum {
    MAX_EXTRA_CUTS = 150 /* enough to part any two doubles on each of three axes */
};

struct bisection {
    size_t dimension;
    double crowd;
    struct site *spare;
    struct arena *arena;
    struct tiles *tiles;
};

/* Some cells of the grid, or a part of one. */
struct span {
    double lower[3], upper[3];
    size_t cells[3];
    size_t extra_cuts;
    struct site *sites;
    size_t site_count;
};

static size_t largest_pattern(struct span span)
{
    size_t largest = 0;
    for (size_t i = 0, run = 0; i < span.site_count; i++) {
        run = i > 0 && span.sites[i].member == span.sites[i - 1].member ? run + 1 : 1;
        largest = max_size(largest, run);
    }
    return largest;
}

/* SIZE_MAX if the span is a tile. */
static size_t axis_to_cut(const struct bisection *bisection, struct span span)
{
    size_t most = 0, longest = 0;
    for (size_t k = 1; k < bisection->dimension; k++) {
        if (span.cells[k] > span.cells[most])
            most = k;
        if (span.upper[k] - span.lower[k] > span.upper[longest] - span.lower[longest])
            longest = k;
    }
    if (span.cells[most] > 1)
        return most;
    bool crowded = (double)largest_pattern(span) > bisection->crowd;
    return crowded && span.extra_cuts < MAX_EXTRA_CUTS ? longest : SIZE_MAX;
}

/* Keeps the sites' order on each side. */
static void halve(struct span span, size_t axis, struct site *spare, struct span halves[2])
{
    size_t cells = span.cells[axis], first = cells / 2, below = 0, above = 0;
    double share = cells > 1 ? (double)first / (double)cells : 0.5;
    double cut = span.lower[axis] + share * (span.upper[axis] - span.lower[axis]);
    for (size_t i = 0; i < span.site_count; i++) {
        /* Rounded coordinates often lie on a cut, and must not change sides with the units. */
        if (span.sites[i].at[axis] < cut - 1e-7 * (cells > 1))
            span.sites[below++] = span.sites[i];
        else
            spare[above++] = span.sites[i];
    }
    memcpy(span.sites + below, spare, above * sizeof *spare);

    span.extra_cuts += cells == 1;
    halves[0] = halves[1] = span;
    halves[0].upper[axis] = halves[1].lower[axis] = cut;
    halves[0].cells[axis] = max_size(first, 1);
    halves[1].cells[axis] = cells - first;
    halves[0].site_count = below;
    halves[1].site_count = above;
    halves[1].sites += below;
}

static cdpp_status add_tile(const struct bisection *bisection, struct span span,
                            const cdpp_window *window)
{
    struct tiles *tiles = bisection->tiles;
    struct tile *items = dpp_arena_grow(bisection->arena, tiles->items, &tiles->capacity,
                                        tiles->count + 1, sizeof *items);
    TRY(bisection->arena->status);
    double cell = 1;
    for (size_t k = 0; k < bisection->dimension; k++)
        cell *= span.upper[k] - span.lower[k];
    tiles->items = items;
    items[tiles->count++] = (struct tile){
        .window = window ? dpp_window_share(window) : NULL,
        .plain = window && !window->polygon && span.extra_cuts == 0 &&
                 window->volume > cell * (1 - 1e-9),
        .sites = span.sites,
        .site_count = span.site_count,
    };
    return CDPP_OK;
}

static cdpp_status deal(const struct bisection *bisection, struct span span,
                        const cdpp_window *window)
{
    if (!window && span.site_count == 0)
        return CDPP_OK;
    size_t axis = axis_to_cut(bisection, span);
    if (axis == SIZE_MAX)
        return add_tile(bisection, span, window);

    struct span halves[2];
    halve(span, axis, bisection->spare, halves);
    for (size_t side = 0; side < 2; side++) {
        cdpp_window *part = NULL;
        if (window)
            TRY(dpp_window_clip(window, halves[side].lower, halves[side].upper, &part));
        cdpp_status status = deal(bisection, halves[side], part);
        cdpp_window_free(part);
        TRY(status);
    }
    return CDPP_OK;
}

cdpp_status dpp_bisect(struct patterns patterns, struct group group, const struct grid *grid,
                       double crowd, struct arena *arena, struct tiles *tiles)
{
    const cdpp_window *window = grid->window;
    struct span span = {0};
    for (size_t m = 0; m < group.count; m++)
        span.site_count += patterns.items[group.members[m]].count;
    span.sites = NEW(arena, struct site, span.site_count);
    struct bisection bisection = {window->dimension,
                                  dpp_grid_is_whole(grid) ? (double)span.site_count : crowd,
                                  NEW(arena, struct site, span.site_count), arena, tiles};
    TRY(arena->status);

    struct site *site = span.sites;
    for (size_t m = 0; m < group.count; m++) {
        const struct pattern *pattern = &patterns.items[group.members[m]];
        for (size_t i = 0; i < pattern->count; i++, site++) {
            dpp_frame_enter(&grid->frame, pattern->points + i * window->dimension, 1, site->at);
            site->member = m;
        }
    }
    for (size_t k = 0; k < window->dimension; k++) {
        span.lower[k] = window->lower[k];
        span.upper[k] = window->upper[k];
        span.cells[k] = grid->cells[k];
    }
    return deal(&bisection, span, window);
}

void dpp_tiles_release(struct tiles *tiles)
{
    for (size_t i = 0; i < tiles->count; i++)
        cdpp_window_free(tiles->items[i].window);
    *tiles = (struct tiles){0};
}
