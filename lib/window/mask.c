/* Making a window from a grid of cells, by tracing the outline of those that are inside. */
#include "window/polygon.h"

#include "support/check.h"

static const double most_cells = 1e8; /* as in a raster */

struct mask {
    const double *lower, *upper;
    ptrdiff_t sizes[2];
    const int *inside;
};

/* A corner of the grid, and a step along one of its lines. */
struct walker {
    ptrdiff_t x, y, dx, dy;
};

static bool has_cell(const struct mask *mask, ptrdiff_t x, ptrdiff_t y)
{
    return x >= 0 && x < mask->sizes[0] && y >= 0 && y < mask->sizes[1] &&
           mask->inside[y * mask->sizes[0] + x];
}

/* Whether the cell ahead is inside: on the left for side 1, and on the right for -1. */
static bool has_cell_ahead(const struct mask *mask, struct walker at, ptrdiff_t side)
{
    return has_cell(mask, at.x - (at.dx - side * at.dy < 0), at.y - (at.dy + side * at.dx < 0));
}

static double grid_line(const struct mask *mask, size_t axis, ptrdiff_t i)
{
    double lower = mask->lower[axis], upper = mask->upper[axis];
    return i == mask->sizes[axis] ? upper
                                  : lower + (upper - lower) * (double)i / (double)mask->sizes[axis];
}

/* The outline turns once where an odd number of the four cells around a corner are inside, and
 * twice where two touch there alone. */
static size_t count_turns(const struct mask *mask)
{
    size_t count = 0;
    for (ptrdiff_t y = 0; y <= mask->sizes[1]; y++) {
        int rise_before = 0;
        for (ptrdiff_t x = 0; x <= mask->sizes[0]; x++) {
            int rise = has_cell(mask, x, y) - has_cell(mask, x, y - 1);
            count += (size_t)((rise != rise_before) + (rise * rise_before < 0));
            rise_before = rise;
        }
    }
    return count;
}

/* Walks round from the lower edge of a cell, with the inside on the left, and marks each cell whose
 * lower edge it passes. It turns left where it can, so that it never crosses a shared corner. */
static void trace_ring(const struct mask *mask, ptrdiff_t x, ptrdiff_t y, bool *passed,
                       struct rings *rings)
{
    size_t size = rings_size(*rings);
    struct walker at = {x, y, 1, 0};
    do {
        if (at.dx == 1)
            passed[at.y * mask->sizes[0] + at.x] = true;
        at.x += at.dx;
        at.y += at.dy;
        ptrdiff_t turn = !has_cell_ahead(mask, at, 1) ? 1 : has_cell_ahead(mask, at, -1) ? -1 : 0;
        if (turn != 0) {
            rings->vertices[size++] =
                (struct vertex){{grid_line(mask, 0, at.x), grid_line(mask, 1, at.y)}};
            at = (struct walker){at.x, at.y, -turn * at.dy, turn * at.dx};
        }
    } while (at.x != x || at.y != y || at.dx != 1);
    rings->starts[++rings->count] = size;
}

static cdpp_status trace(const struct mask *mask, struct arena *scratch, struct rings *rings)
{
    size_t turns = count_turns(mask);
    if (turns == 0)
        return FAIL(CDPP_ERROR_WINDOW, "the window has no area: no cell of its mask is inside");
    if (turns > DPP_MAX_VERTICES)
        return FAIL(CDPP_ERROR_LIMIT,
                    "the mask's outline has %zu vertices, and the limit is %d: coarsen the mask, "
                    "or remove its specks",
                    turns, DPP_MAX_VERTICES);
    *rings = dpp_rings_new(scratch, turns, turns / 4);
    bool *passed = NEW(scratch, bool, (size_t)(mask->sizes[0] * mask->sizes[1]));
    TRY(scratch->status);
    for (ptrdiff_t y = 0; y < mask->sizes[1]; y++)
        for (ptrdiff_t x = 0; x < mask->sizes[0]; x++)
            if (has_cell(mask, x, y) && !has_cell(mask, x, y - 1) &&
                !passed[y * mask->sizes[0] + x])
                trace_ring(mask, x, y, passed, rings);
    return CDPP_OK;
}

static cdpp_status build(const struct mask *mask, struct arena *scratch, cdpp_window **window)
{
    struct rings rings;
    TRY(trace(mask, scratch, &rings));
    if (rings_size(rings) == 4) {
        struct bounds box = dpp_rings_bounds(rings);
        return cdpp_window_create_box(2, box.lower, box.upper, window);
    }
    size_t *ring_sizes = NEW(scratch, size_t, rings.count);
    TRY(scratch->status);
    for (size_t i = 0; i < rings.count; i++)
        ring_sizes[i] = rings.starts[i + 1] - rings.starts[i];
    return dpp_polygon_create((const double *)rings.vertices, ring_sizes, rings.count, false,
                              window);
}

static cdpp_status check_grid(const double *lower, const double *upper, const size_t *sizes)
{
    double count = (double)sizes[0] * (double)sizes[1];
    if (count > most_cells)
        return FAIL(CDPP_ERROR_LIMIT,
                    "the mask has %.3g cells, and the limit is %.0f: crop it, or coarsen it", count,
                    most_cells);
    for (size_t k = 0; k < 2; k++) {
        double side = upper[k] - lower[k];
        if (sizes[k] == 0 || !(side > 0))
            return FAIL(CDPP_ERROR_WINDOW,
                        "the mask has no extent on axis %zu: %zu cells from %.15g to %.15g", k + 1,
                        sizes[k], lower[k], upper[k]);
        if (!isfinite(side * (double)sizes[k]))
            return FAIL(CDPP_ERROR_WINDOW, "the mask is too long on axis %zu: change the units",
                        k + 1);
        if (side / (double)sizes[k] <= dpp_rounding_slack(lower[k], upper[k]))
            return FAIL(CDPP_ERROR_WINDOW,
                        "the mask's cells are lost in rounding on axis %zu, with %zu from %.17g to "
                        "%.17g: move the origin nearer",
                        k + 1, sizes[k], lower[k], upper[k]);
    }
    return CDPP_OK;
}

cdpp_status cdpp_window_create_mask(const double *lower, const double *upper, const size_t *sizes,
                                    const int *inside, cdpp_window **window)
{
    REQUIRE_OUTPUT(window);
    TRY(dpp_check_finite("lower", lower, 2, 1));
    TRY(dpp_check_finite("upper", upper, 2, 1));
    REQUIRE(sizes);
    TRY(check_grid(lower, upper, sizes));
    REQUIRE(inside);
    struct mask mask = {lower, upper, {(ptrdiff_t)sizes[0], (ptrdiff_t)sizes[1]}, inside};
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, build(&mask, &scratch, window));
}
