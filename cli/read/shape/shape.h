/* Points, or the rings of polygons, as a file gives them. Start a shape as {0}. */
#ifndef CLI_READ_SHAPE_SHAPE_H
#define CLI_READ_SHAPE_SHAPE_H

#include "base/message.h"

struct vertex {
    double x, y, z; /* z is NaN where there is none */
};

enum role {
    SHELL,
    HOLE, /* of the last shell */
    BARE  /* a hole if it lies in another ring; then all the shape's rings are bare */
};

struct ring {
    size_t first, count;
    enum role role;
    size_t place; /* its line, or its feature */
};

struct shape {
    struct vertex *vertices;
    size_t count, capacity;
    struct ring *rings;
    size_t ring_count, ring_capacity;
    size_t place; /* of the rings that are added next */
};

static inline bool same_place(struct vertex one, struct vertex other)
{
    return one.x == other.x && one.y == other.y;
}

/* Twice the area of a triangle; negative if it runs clockwise. */
static inline double turn(struct vertex a, struct vertex b, struct vertex c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Vertex i of a ring, counted round and round. */
static inline struct vertex ring_vertex(const struct shape *shape, const struct ring *ring,
                                        size_t i)
{
    return shape->vertices[ring->first + i % ring->count];
}

/* Starts a ring, which the vertices added next belong to. */
void shape_add_ring(struct shape *shape, enum role role);

bool shape_add_vertex(struct shape *shape, struct vertex vertex);

/* By the shoelace formula: negative if the ring runs clockwise. */
double ring_area(const struct shape *shape, const struct ring *ring);

/* The centroid of the shells less the holes, of which one has a vertex. Returns their area. */
double shape_centroid(const struct shape *shape, struct vertex *centroid);

/* The window inside the rings. */
bool shape_window(const struct shape *shape, cdpp_window **window);

void shape_free(struct shape *shape);

#endif
