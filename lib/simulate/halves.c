#include "simulate/halves.h"

#include "window/polygon.h"

#include <string.h>

/* Where a cut may go, as fractions of the side, in order of preference. */
static const double places[] = {0.5, 0.42, 0.58, 0.34, 0.66};

/* A seam is measured as the volume within this fraction of the side from it. */
static const double seam_reach = 0.01;

/* A later place is taken only if its seam is below this fraction of the best so far. */
static const double clearly_narrower = 0.6;

struct cut {
    size_t axis;
    double at;
};

static cdpp_status slice(const cdpp_window *window, size_t axis, double from, double to,
                         cdpp_window **part)
{
    double lower[DPP_MAX_DIMENSION], upper[DPP_MAX_DIMENSION];
    memcpy(lower, window->lower, sizeof lower);
    memcpy(upper, window->upper, sizeof upper);
    lower[axis] = from;
    upper[axis] = to;
    return dpp_window_clip(window, lower, upper, part);
}

/* Clipping leaves edges that enclose nothing where the cut passes outside a polygon. A draw would
 * cover them too, so they are clipped off. */
static cdpp_status trim(cdpp_window **window)
{
    cdpp_window *loose = *window;
    if (!loose || !loose->polygon)
        return CDPP_OK;
    double lower[2] = {INFINITY, INFINITY}, upper[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < loose->polygon->trapezoids.count; i++) {
        const struct trapezoid *piece = &loose->polygon->trapezoids.items[i];
        lower[0] = lesser(lower[0], lesser(piece->left[0], piece->left[1]));
        upper[0] = greater(upper[0], greater(piece->right[0], piece->right[1]));
        lower[1] = lesser(lower[1], piece->y[0]);
        upper[1] = greater(upper[1], piece->y[1]);
    }
    cdpp_status status = dpp_window_clip(loose, lower, upper, window);
    cdpp_window_free(loose);
    return status;
}

/* Among sides that are equal to rounding it takes the first, whatever the units. */
static size_t longest_side(const cdpp_window *window)
{
    size_t axis = 0;
    for (size_t k = 1; k < window->dimension; k++)
        axis = window_side(window, k) > window_side(window, axis) * (1 + 1e-6) ? k : axis;
    return axis;
}

static cdpp_status choose_cut(const cdpp_window *window, struct cut *cut)
{
    size_t axis = longest_side(window);
    double side = window_side(window, axis), narrowest = INFINITY;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        double at = window->lower[axis] + places[i] * side;
        cdpp_window *seam;
        TRY(slice(window, axis, at - seam_reach * side, at + seam_reach * side, &seam));
        double volume = seam ? seam->volume : 0;
        cdpp_window_free(seam);
        if (i == 0 || volume < clearly_narrower * narrowest) {
            narrowest = volume;
            *cut = (struct cut){axis, at};
        }
    }
    return CDPP_OK;
}

/* The points that lie below the cut, or those that do not. */
static struct pattern take_side(const struct pattern *whole, struct cut cut, bool below,
                                cdpp_window *window, struct arena *arena)
{
    size_t d = window->dimension, count = 0;
    double *points = NEW(arena, double, whole->count *d);
    for (size_t i = 0; points && i < whole->count; i++)
        if ((whole->points[i * d + cut.axis] < cut.at) == below)
            memcpy(points + d * count++, whole->points + i * d, d * sizeof *points);
    return (struct pattern){window, points, count};
}

cdpp_status dpp_halves_cut(struct patterns patterns, const struct group *group, struct arena *arena,
                           struct halves *halves)
{
    const cdpp_window *window = group->window;
    struct cut cut = {0};
    *halves = (struct halves){0};
    TRY(choose_cut(window, &cut));
    TRY(slice(window, cut.axis, window->lower[cut.axis], cut.at, &halves->windows[0]));
    TRY(slice(window, cut.axis, cut.at, window->upper[cut.axis], &halves->windows[1]));
    TRY(trim(&halves->windows[0]));
    TRY(trim(&halves->windows[1]));

    /* Rounded coordinates often lie on a cut, and must not change sides with the units. */
    cut.at -= 1e-9 * window_side(window, cut.axis);
    if (!halves->windows[0] || !halves->windows[1])
        cut.at = halves->windows[0] ? INFINITY : -INFINITY;
    struct pattern *items = NEW(arena, struct pattern, 2 * group->count);
    TRY(arena->status);
    size_t count = 0;
    for (size_t side = 0; side < 2; side++)
        for (size_t m = 0; halves->windows[side] && m < group->count; m++)
            items[count++] = take_side(&patterns.items[group->members[m]], cut, side == 0,
                                       halves->windows[side], arena);
    halves->patterns = (struct patterns){items, count};
    return arena->status;
}

void dpp_halves_release(struct halves *halves)
{
    cdpp_window_free(halves->windows[0]);
    cdpp_window_free(halves->windows[1]);
}
