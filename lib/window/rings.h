/* Closed rings in the plane. They enclose the points that an odd number of them surround. */
#ifndef DPP_WINDOW_RINGS_H
#define DPP_WINDOW_RINGS_H

#include "support/arena.h"

struct vertex {
    double at[2];
};

/* Ring i runs from starts[i] up to starts[i + 1], and does not repeat its first vertex. */
struct rings {
    struct vertex *vertices;
    size_t *starts;
    size_t count;
};

struct bounds {
    double lower[2], upper[2];
};

static inline size_t rings_size(struct rings rings)
{
    return rings.starts[rings.count];
}

/* The vertex that follows vertex i of a ring. */
static inline struct vertex vertex_after(struct rings rings, size_t ring, size_t i)
{
    return rings.vertices[i + 1 < rings.starts[ring + 1] ? i + 1 : rings.starts[ring]];
}

static inline bool same_vertex(struct vertex a, struct vertex b)
{
    return a.at[0] == b.at[0] && a.at[1] == b.at[1];
}

/* Twice the area of a triangle; negative if it runs clockwise. */
static inline double turn_of(struct vertex a, struct vertex b, struct vertex c)
{
    return (b.at[0] - a.at[0]) * (c.at[1] - a.at[1]) - (b.at[1] - a.at[1]) * (c.at[0] - a.at[0]);
}

/* The other coordinate of the line through a and b, where it is at `level` along `axis`. */
static inline double crossing_of(struct vertex a, struct vertex b, size_t axis, double level)
{
    double fraction = (level - a.at[axis]) / (b.at[axis] - a.at[axis]);
    return a.at[!axis] + fraction * (b.at[!axis] - a.at[!axis]);
}

/* No ring yet, with room for that many. Check the arena's status before using it. */
struct rings dpp_rings_new(struct arena *arena, size_t vertices, size_t rings);

struct rings dpp_rings_clone(struct arena *arena, struct rings rings);

struct bounds dpp_rings_bounds(struct rings rings);

double dpp_ring_perimeter(struct rings rings, size_t ring);
double dpp_rings_perimeter(struct rings rings);

/* Negative if the ring runs clockwise. */
double dpp_ring_area(struct rings rings, size_t ring);

/* The part that lies above `level` along `axis`, or else below it. Its rings may double back along
 * the cut, which encloses nothing. */
cdpp_status dpp_rings_cut(struct rings rings, size_t axis, double level, bool above,
                          struct arena *arena, struct rings *part);

#endif
