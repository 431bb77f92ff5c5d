#include "window/polygon.h"

#include <math.h>

cdpp_status dpp_polygon_outline(cdpp_window *window, struct rings rings)
{
    struct bounds bounds = dpp_rings_bounds(rings);
    TRY(dpp_window_bound(window, bounds.lower, bounds.upper));
    struct polygon *polygon = window->polygon = NEW(&window->arena, struct polygon, 1);
    TRY(window->arena.status);
    for (size_t k = 0; k < 2; k++)
        polygon->slack = fmax(polygon->slack, dpp_rounding_slack(bounds.lower[k], bounds.upper[k]));
    polygon->rings = dpp_rings_clone(&window->arena, rings);
    return dpp_edges_create(rings, &window->arena, &polygon->edges);
}

static cdpp_status fill(cdpp_window *window, struct arena *scratch)
{
    struct polygon *polygon = window->polygon;
    struct trapezoids list = {0};
    TRY(dpp_trapezoids_add(polygon->rings, scratch, &list));
    polygon->trapezoids = (struct trapezoids){
        COPY(&window->arena, struct trapezoid, list.items, list.count), list.count, list.count};
    polygon->running_areas = NEW(&window->arena, double, list.count);
    TRY(window->arena.status);
    for (size_t i = 0; i < list.count; i++)
        polygon->running_areas[i] = window->volume += area_of(&list.items[i]);
    return dpp_smallest_rectangle(polygon->rings, scratch, &polygon->snug);
}

cdpp_status dpp_polygon_fill(cdpp_window *window)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, fill(window, &scratch));
}

cdpp_status dpp_polygon_from(struct rings rings, cdpp_window **window)
{
    struct bounds box = dpp_rings_bounds(rings);
    double whole = (box.upper[0] - box.lower[0]) * (box.upper[1] - box.lower[1]);
    *window = NULL;
    if (rings.count == 0 || !(whole > 0))
        return CDPP_OK;
    *window = dpp_window_new(2);
    if (!*window)
        return CDPP_ERROR_MEMORY;
    TRY(dpp_window_finish(window, dpp_polygon_outline(*window, rings)));
    TRY(dpp_window_finish(window, dpp_polygon_fill(*window)));
    double fraction = (*window)->volume / whole;
    if (fraction > 1e-12 && fraction < 1 - 1e-7)
        return CDPP_OK;
    cdpp_window_free(*window);
    *window = NULL;
    return fraction > 0.5 ? cdpp_window_create_box(2, box.lower, box.upper, window) : CDPP_OK;
}

bool dpp_polygon_holds(const struct polygon *polygon, const double *point)
{
    struct vertex place = {{point[0], point[1]}};
    return dpp_edges_enclose(&polygon->edges, place) ||
           dpp_edges_distance(&polygon->edges, place, polygon->slack) < polygon->slack;
}

bool dpp_polygon_lies_in(const struct polygon *polygon, const cdpp_window *window)
{
    for (size_t i = 0; i < polygon->edges.count; i++) {
        const double *from = polygon->edges.items[i].from.at, *to = polygon->edges.items[i].to.at;
        double middle[2] = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
        if (!dpp_window_holds(window, from) || !dpp_window_holds(window, middle))
            return false;
    }
    return true;
}

/* The height has a density like the width: a mixture of a rising and a falling triangle. */
void dpp_polygon_draw(const struct polygon *polygon, cdpp_rng *rng, double *point)
{
    size_t last = polygon->trapezoids.count - 1;
    double area = cdpp_rng_uniform(rng) * polygon->running_areas[last];
    const struct trapezoid *piece =
        &polygon->trapezoids.items[count_below(polygon->running_areas, last, area)];
    double up = sqrt(cdpp_rng_uniform(rng));
    if (cdpp_rng_uniform(rng) * 2 * width_of(piece, 0.5) < width_of(piece, 0))
        up = 1 - up;
    point[0] = between(piece->left, up) + cdpp_rng_uniform(rng) * width_of(piece, up);
    point[1] = between(piece->y, up);
}

size_t cdpp_window_ring_count(const cdpp_window *window)
{
    return window && window->polygon ? window->polygon->rings.count : 0;
}

size_t cdpp_window_ring_size(const cdpp_window *window, size_t ring)
{
    if (ring >= cdpp_window_ring_count(window))
        return 0;
    return window->polygon->rings.starts[ring + 1] - window->polygon->rings.starts[ring];
}

const double *cdpp_window_ring(const cdpp_window *window, size_t ring)
{
    if (ring >= cdpp_window_ring_count(window))
        return NULL;
    return (const double *)(window->polygon->rings.vertices + window->polygon->rings.starts[ring]);
}
