#include "window/rings.h"

#include "support/numbers.h"
#include "window/neighbours.h"

#include <string.h>

struct rings dpp_rings_new(struct arena *arena, size_t vertices, size_t rings)
{
    return (struct rings){NEW(arena, struct vertex, vertices), NEW(arena, size_t, rings + 1), 0};
}

struct rings dpp_rings_clone(struct arena *arena, struct rings rings)
{
    return (struct rings){COPY(arena, struct vertex, rings.vertices, rings_size(rings)),
                          COPY(arena, size_t, rings.starts, rings.count + 1), rings.count};
}

struct bounds dpp_rings_bounds(struct rings rings)
{
    struct bounds bounds;
    dpp_bounding_box((const double *)rings.vertices, rings_size(rings), 2, bounds.lower,
                     bounds.upper);
    return bounds;
}

double dpp_ring_perimeter(struct rings rings, size_t ring)
{
    double sum = 0;
    for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++)
        sum += sqrt(squared_distance(rings.vertices[i].at, vertex_after(rings, ring, i).at, 2));
    return sum;
}

double dpp_rings_perimeter(struct rings rings)
{
    double sum = 0;
    for (size_t ring = 0; ring < rings.count; ring++)
        sum += dpp_ring_perimeter(rings, ring);
    return sum;
}

/* A fan from the first vertex, so that a distant origin costs no digits. */
double dpp_ring_area(struct rings rings, size_t ring)
{
    size_t first = rings.starts[ring];
    double sum = 0;
    for (size_t i = first + 2; i < rings.starts[ring + 1]; i++)
        sum += turn_of(rings.vertices[first], rings.vertices[i - 1], rings.vertices[i]);
    return sum / 2;
}

static bool in_line(struct vertex a, struct vertex b, struct vertex c)
{
    return (a.at[0] == b.at[0] && b.at[0] == c.at[0]) || (a.at[1] == b.at[1] && b.at[1] == c.at[1]);
}

/* Leaves out the middle of three vertices on one line of an axis. Cuts make many such, and without
 * them a cell that the border misses is a plain rectangle. */
static size_t extend(struct vertex *ring, size_t size, struct vertex next)
{
    while (size >= 2 && in_line(ring[size - 2], ring[size - 1], next))
        size--;
    ring[size] = next;
    return size + 1;
}

/* The same, where the ring's ends meet. */
static size_t close_ring(struct vertex *ring, size_t size)
{
    size_t first = 0;
    while (size - first >= 3) {
        if (in_line(ring[size - 2], ring[size - 1], ring[first]))
            size--;
        else if (in_line(ring[size - 1], ring[first], ring[first + 1]))
            first++;
        else
            break;
    }
    memmove(ring, ring + first, (size - first) * sizeof *ring);
    return size - first;
}

/* Sutherland and Hodgman's clipping. */
cdpp_status dpp_rings_cut(struct rings rings, size_t axis, double level, bool above,
                          struct arena *arena, struct rings *part)
{
    *part = dpp_rings_new(arena, rings_size(rings) * 3 / 2, rings.count);
    TRY(arena->status);
    for (size_t ring = 0; ring < rings.count; ring++) {
        struct vertex *kept = part->vertices + rings_size(*part);
        size_t size = 0;
        for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++) {
            struct vertex from = rings.vertices[i], to = vertex_after(rings, ring, i), cut;
            if ((from.at[axis] > level) == above)
                size = extend(kept, size, from);
            if ((from.at[axis] > level) == (to.at[axis] > level))
                continue;
            cut.at[axis] = level;
            cut.at[!axis] = crossing_of(from, to, axis, level);
            size = extend(kept, size, cut);
        }
        size = close_ring(kept, size);
        if (size >= 3) {
            part->starts[part->count + 1] = rings_size(*part) + size;
            part->count++;
        }
    }
    return CDPP_OK;
}
