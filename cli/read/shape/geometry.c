#include "read/shape/geometry.h"

bool border_add(struct border *border, const struct geometry *geometry, size_t place)
{
    const struct shape *outlines = &geometry->outlines;
    if (geometry->points.count + geometry->lines > 0 && border->others++ == 0)
        border->first_other = place;
    if (geometry->srid)
        border->srid = geometry->srid;
    border->shape.place = place;
    for (size_t i = 0; i < outlines->ring_count; i++) {
        const struct ring *ring = &outlines->rings[i];
        shape_add_ring(&border->shape, ring->role);
        for (size_t j = 0; j < ring->count; j++)
            if (!shape_add_vertex(&border->shape, ring_vertex(outlines, ring, j)))
                return false;
    }
    return true;
}

void geometry_end_line(struct geometry *geometry)
{
    struct shape *shape = &geometry->outlines;
    struct ring line = shape->rings[shape->ring_count - 1];
    if (line.count >= 3 &&
        same_place(shape->vertices[line.first], shape->vertices[shape->count - 1]))
        return;
    geometry->lines += line.count > 0;
    shape->count = line.first;
    shape->ring_count--;
}

void geometry_free(struct geometry *geometry)
{
    shape_free(&geometry->points);
    shape_free(&geometry->outlines);
    *geometry = (struct geometry){0};
}
