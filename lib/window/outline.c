/* Making a polygon from a caller's rings: tidying them, checking them, and telling holes from
 * parts. */
#include "window/polygon.h"

#include "support/check.h"

#include <math.h>

/* Leaves out repeated vertices, a closing one among them. */
static cdpp_status add_ring(const double *coordinates, size_t count, struct rings *rings)
{
    struct vertex *ring = rings->vertices + rings_size(*rings);
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        ring[size] = (struct vertex){{coordinates[2 * i], coordinates[2 * i + 1]}};
        size += size == 0 || !same_vertex(ring[size], ring[size - 1]);
    }
    size -= size > 1 && same_vertex(ring[0], ring[size - 1]);
    if (size < 3)
        return FAIL(CDPP_ERROR_WINDOW,
                    "ring %zu of the window has no area: it has %zu distinct %s, and needs three",
                    rings->count + 1, size, size == 1 ? "vertex" : "vertices");
    rings->starts[rings->count + 1] = rings_size(*rings) + size;
    rings->count++;
    return CDPP_OK;
}

static cdpp_status gather_rings(const double *vertices, const size_t *ring_sizes, size_t ring_count,
                                struct arena *scratch, struct rings *rings)
{
    size_t total = 0;
    for (size_t i = 0; i < ring_count && total <= DPP_MAX_VERTICES; i++)
        total += min_size(ring_sizes[i], DPP_MAX_VERTICES + 1);
    if (total > DPP_MAX_VERTICES)
        return FAIL(CDPP_ERROR_LIMIT,
                    "the window has more than %d vertices, which is the limit: simplify it",
                    DPP_MAX_VERTICES);
    TRY(dpp_check_finite("vertices", vertices, total, 2));
    *rings = dpp_rings_new(scratch, total, ring_count);
    TRY(scratch->status);
    for (size_t i = 0; i < ring_count; vertices += 2 * ring_sizes[i++])
        TRY(add_ring(vertices, ring_sizes[i], rings));
    struct bounds box = dpp_rings_bounds(*rings);
    if (box.lower[0] == box.upper[0] || box.lower[1] == box.upper[1])
        return FAIL(CDPP_ERROR_WINDOW, "the window has no area: its vertices lie on one line");
    return CDPP_OK;
}

/* Whether the window lies beside an edge: on its left for side 1, and on its right for -1. */
static bool lies_beside(const struct polygon *polygon, struct vertex a, struct vertex b, int side)
{
    double dx = b.at[0] - a.at[0], dy = b.at[1] - a.at[1];
    double step = side * polygon->slack / hypot(dx, dy);
    struct vertex beside = {{a.at[0] + 0.45 * dx - step * dy, a.at[1] + 0.45 * dy + step * dx}};
    return dpp_edges_enclose(&polygon->edges, beside);
}

/* Whether the ring is back at its first vertex, before its end, with some area behind it. */
static bool closes_early(const struct polygon *polygon, size_t ring)
{
    const struct vertex *first = polygon->rings.vertices + polygon->rings.starts[ring];
    const struct vertex *end = polygon->rings.vertices + polygon->rings.starts[ring + 1];
    double area = 0;
    for (const struct vertex *at = first + 1; at < end && !same_vertex(*at, *first); at++) {
        area += turn_of(*first, at[-1], *at) / 2;
        if (at + 1 < end && same_vertex(at[1], *first))
            return fabs(area) > polygon->slack * dpp_ring_perimeter(polygon->rings, ring);
    }
    return false;
}

/* Two laps cancel, and leave edges with the window on neither side. A hole may share some of the
 * border, but one that has only a closing edge of its own is a second lap that stopped short. */
static cdpp_status refuse_lap(const struct polygon *polygon, size_t ring)
{
    struct rings rings = polygon->rings;
    size_t bordering = 0, unmatched = 0, twin = SIZE_MAX;
    for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1] && bordering <= 1; i++) {
        struct edge edge = {rings.vertices[i], vertex_after(rings, ring, i), ring};
        bool borders = lies_beside(polygon, edge.from, edge.to, 1) ||
                       lies_beside(polygon, edge.from, edge.to, -1);
        size_t other = borders ? SIZE_MAX : dpp_edges_twin(&polygon->edges, edge);
        bordering += borders;
        unmatched += other == SIZE_MAX;
        twin = min_size(twin, other);
    }
    const double *at = rings.vertices[rings.starts[ring]].at;
    if (bordering == 0 && closes_early(polygon, ring))
        return FAIL(CDPP_ERROR_WINDOW,
                    "ring %zu of the window is traced twice from (%.10g, %.10g), and two laps "
                    "enclose no area: give one",
                    ring + 1, at[0], at[1]);
    if (unmatched <= 1)
        return FAIL(
            CDPP_ERROR_WINDOW,
            "ring %zu of the window traces ring %zu again from (%.10g, %.10g), and two laps "
            "enclose no area: give one",
            ring + 1, twin + 1, at[0], at[1]);
    return CDPP_OK;
}

/* Whether the window lies on the ring's left. Its edges vote by length, since another ring may
 * touch it, and a spike has the same on both sides. */
static bool is_on_left(const struct polygon *polygon, size_t ring)
{
    const size_t most_voters = 64;
    struct rings rings = polygon->rings;
    size_t first = rings.starts[ring], end = rings.starts[ring + 1];
    double votes = 0;
    for (size_t i = first; i < end; i += 1 + (end - first) / most_voters) {
        struct vertex a = rings.vertices[i], b = vertex_after(rings, ring, i);
        votes += sqrt(squared_distance(a.at, b.at, 2)) *
                 (lies_beside(polygon, a, b, 1) - lies_beside(polygon, a, b, -1));
    }
    /* With the window on both sides it is a part among others that it touches all round. */
    return votes != 0 ? votes > 0 : dpp_ring_area(rings, ring) > 0;
}

static void reverse_ring(struct rings rings, size_t ring)
{
    for (size_t i = rings.starts[ring], j = rings.starts[ring + 1] - 1; i < j; i++, j--) {
        struct vertex held = rings.vertices[i];
        rings.vertices[i] = rings.vertices[j];
        rings.vertices[j] = held;
    }
}

/* Rings can also cross where they share a vertex. Their areas then do not add up to the window's.
 */
static cdpp_status orient_rings(const cdpp_window *window)
{
    const struct polygon *polygon = window->polygon;
    double sum = 0, allowance = 0;
    for (size_t ring = 0; ring < polygon->rings.count; ring++) {
        if (!is_on_left(polygon, ring))
            reverse_ring(polygon->rings, ring);
        sum += dpp_ring_area(polygon->rings, ring);
        allowance += polygon->slack * dpp_ring_perimeter(polygon->rings, ring);
    }
    if (!(window->volume > allowance))
        return FAIL(CDPP_ERROR_WINDOW,
                    "the window has no area: its vertices lie on a line, or its holes fill it");
    if (fabs(sum - window->volume) > allowance)
        return FAIL(CDPP_ERROR_WINDOW, "a ring of the window crosses itself, or another, at a "
                                       "vertex: list its vertices in order along the border");
    return CDPP_OK;
}

static cdpp_status build(const double *vertices, const size_t *ring_sizes, size_t ring_count,
                         bool saved, struct arena *scratch, cdpp_window *window)
{
    struct rings rings;
    TRY(gather_rings(vertices, ring_sizes, ring_count, scratch, &rings));
    TRY(dpp_polygon_outline(window, rings));
    TRY(dpp_edges_refuse_crossing(&window->polygon->edges, window->polygon->slack / 16));
    for (size_t ring = rings.count; !saved && ring-- > 0;)
        TRY(refuse_lap(window->polygon, ring));
    TRY(dpp_polygon_fill(window));
    return orient_rings(window);
}

cdpp_status dpp_polygon_create(const double *vertices, const size_t *ring_sizes, size_t ring_count,
                               bool saved, cdpp_window **window)
{
    if (ring_count == 0)
        return FAIL(CDPP_ERROR_WINDOW, "the window has no area: it has no ring");
    if (ring_count > DPP_MAX_VERTICES)
        return FAIL(CDPP_ERROR_LIMIT,
                    "the window has %zu rings, and the limit is %d vertices: simplify it",
                    ring_count, DPP_MAX_VERTICES);
    *window = dpp_window_new(2);
    if (!*window)
        return CDPP_ERROR_MEMORY;
    struct arena scratch = {0};
    return dpp_window_finish(window,
                             dpp_arena_finish(&scratch, build(vertices, ring_sizes, ring_count,
                                                              saved, &scratch, *window)));
}

cdpp_status cdpp_window_create_polygon(const double *vertices, const size_t *ring_sizes,
                                       size_t ring_count, cdpp_window **window)
{
    REQUIRE_OUTPUT(window);
    if (ring_count > 0) {
        REQUIRE(vertices);
        REQUIRE(ring_sizes);
    }
    return dpp_polygon_create(vertices, ring_sizes, ring_count, false, window);
}
