#include "window/window.h"

#include "support/check.h"
#include "window/polygon.h"

#include <math.h>

static const double shortest_side = 1e-150, longest_side = 1e150;

double dpp_rounding_slack(double lower, double upper)
{
    return 1e-9 * (upper - lower) + 1e-14 * fmax(fabs(lower), fabs(upper));
}

cdpp_window *dpp_window_new(size_t dimension)
{
    cdpp_window *window = dpp_arena_object(sizeof *window);
    if (window) {
        atomic_init(&window->holders, 1);
        window->dimension = dimension;
    }
    return window;
}

cdpp_status dpp_window_bound(cdpp_window *window, const double *lower, const double *upper)
{
    for (size_t k = 0; k < window->dimension; k++) {
        double side = upper[k] - lower[k];
        if (!(side > 0))
            return FAIL(CDPP_ERROR_WINDOW,
                        "the window has no extent on axis %zu: it runs from %.15g to %.15g", k + 1,
                        lower[k], upper[k]);
        if (side < shortest_side || side > longest_side)
            return FAIL(CDPP_ERROR_WINDOW,
                        "the window is %g long on axis %zu, and must be from %g to %g: change the "
                        "units",
                        side, k + 1, shortest_side, longest_side);
        window->lower[k] = lower[k];
        window->upper[k] = upper[k];
    }
    return CDPP_OK;
}

cdpp_status dpp_window_finish(cdpp_window **window, cdpp_status status)
{
    if (status != CDPP_OK) {
        cdpp_window_free(*window);
        *window = NULL;
    }
    return status;
}

cdpp_window *dpp_window_retain(const cdpp_window *window)
{
    cdpp_window *shared = (cdpp_window *)window; /* only the count changes */
    atomic_fetch_add(&shared->holders, 1);
    return shared;
}

void cdpp_window_free(cdpp_window *window)
{
    if (window && atomic_fetch_sub(&window->holders, 1) == 1)
        dpp_arena_free(&window->arena);
}

size_t cdpp_window_dimension(const cdpp_window *window)
{
    return window ? window->dimension : 0;
}

double cdpp_window_volume(const cdpp_window *window)
{
    return window ? window->volume : NAN;
}

const double *cdpp_window_lower(const cdpp_window *window)
{
    return window ? window->lower : NULL;
}

const double *cdpp_window_upper(const cdpp_window *window)
{
    return window ? window->upper : NULL;
}

double dpp_window_fill(const cdpp_window *window)
{
    return window->polygon ? window->volume / window_side(window, 0) / window_side(window, 1) : 1;
}

double dpp_window_diameter(const cdpp_window *window)
{
    return sqrt(squared_distance(window->lower, window->upper, window->dimension));
}

bool dpp_window_equal(const cdpp_window *a, const cdpp_window *b)
{
    if (a == b)
        return true;
    if (a->dimension != b->dimension)
        return false;
    for (size_t k = 0; k < a->dimension; k++) {
        double slack = dpp_rounding_slack(a->lower[k], a->upper[k]);
        if (fabs(a->lower[k] - b->lower[k]) > slack || fabs(a->upper[k] - b->upper[k]) > slack)
            return false;
    }
    if (!a->polygon && !b->polygon)
        return true;
    return fabs(a->volume - b->volume) <= 1e-7 * a->volume &&
           (!a->polygon || dpp_polygon_lies_in(a->polygon, b)) &&
           (!b->polygon || dpp_polygon_lies_in(b->polygon, a));
}

double dpp_window_depth(const cdpp_window *window, const double *point)
{
    if (window->polygon)
        return dpp_edges_distance(&window->polygon->edges, (struct vertex){{point[0], point[1]}},
                                  INFINITY);
    double depth = INFINITY;
    for (size_t k = 0; k < window->dimension; k++)
        depth = lesser(depth, lesser(point[k] - window->lower[k], window->upper[k] - point[k]));
    return greater(depth, 0);
}

bool dpp_window_holds(const cdpp_window *window, const double *point)
{
    if (window->polygon)
        return dpp_polygon_holds(window->polygon, point);
    for (size_t k = 0; k < window->dimension; k++) {
        double lower = window->lower[k], upper = window->upper[k];
        if (point[k] >= lower && point[k] <= upper)
            continue;
        double slack = dpp_rounding_slack(lower, upper);
        if (!(point[k] >= lower - slack && point[k] <= upper + slack))
            return false;
    }
    return true;
}

cdpp_status cdpp_window_contains(const cdpp_window *window, const double *points, size_t count,
                                 int *inside)
{
    REQUIRE(window);
    TRY(dpp_check_array("inside", inside, count, 1));
    TRY(dpp_check_finite("points", points, count, window->dimension));
    for (size_t i = 0; i < count; i++)
        inside[i] = dpp_window_holds(window, points + i * window->dimension);
    return CDPP_OK;
}

void dpp_window_draw(const cdpp_window *window, cdpp_rng *rng, double *point)
{
    if (window->polygon) {
        dpp_polygon_draw(window->polygon, rng, point);
        return;
    }
    for (size_t k = 0; k < window->dimension; k++)
        point[k] = window->lower[k] + cdpp_rng_uniform(rng) * window_side(window, k);
}
