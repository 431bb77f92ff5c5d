#include "read/shape/shape.h"

#include "base/memory.h"
#include "read/bounds.h"

#include <math.h>
#include <stdlib.h>

void shape_add_ring(struct shape *shape, enum role role)
{
    shape->rings =
        reserve(shape->rings, &shape->ring_capacity, shape->ring_count + 1, sizeof *shape->rings);
    shape->rings[shape->ring_count++] =
        (struct ring){.first = shape->count, .role = role, .place = shape->place};
}

bool shape_add_vertex(struct shape *shape, struct vertex vertex)
{
    if (!isfinite(vertex.x) || !isfinite(vertex.y) || isinf(vertex.z))
        return fail("a coordinate is not a finite number");
    if (shape->ring_count > 0 && shape->count >= MAX_VERTICES)
        return fail("the window passes the limit of %d vertices: simplify it", MAX_VERTICES);
    if (shape->ring_count > 0)
        shape->rings[shape->ring_count - 1].count++;
    shape->vertices = reserve(shape->vertices, &shape->capacity, shape->count + 1, sizeof vertex);
    shape->vertices[shape->count++] = vertex;
    return true;
}

double ring_area(const struct shape *shape, const struct ring *ring)
{
    const struct vertex *at = shape->vertices;
    double sum = 0;
    for (size_t i = ring->first + 2; i < ring->first + ring->count; i++)
        sum += turn(at[ring->first], at[i - 1], at[i]);
    return sum / 2;
}

/* The middle of the bounding box, and its half sides. */
static struct vertex middle_of(const struct shape *shape, struct vertex *half)
{
    struct vertex lower = shape->vertices[0], upper = lower;
    for (const struct vertex *at = shape->vertices; at < shape->vertices + shape->count; at++) {
        lower = (struct vertex){fmin(lower.x, at->x), fmin(lower.y, at->y), NAN};
        upper = (struct vertex){fmax(upper.x, at->x), fmax(upper.y, at->y), NAN};
    }
    *half = (struct vertex){upper.x / 2 - lower.x / 2, upper.y / 2 - lower.y / 2, NAN};
    return (struct vertex){lower.x + half->x, lower.y + half->y, shape->vertices[0].z};
}

/* The mean of the centroids of a fan of triangles, weighted by signed area. Where the areas cancel,
 * as in a line or a bow tie, that is no place in the outline, and the middle stands in. */
double shape_centroid(const struct shape *shape, struct vertex *centroid)
{
    struct vertex half, middle = middle_of(shape, &half);
    double area = 0, x = 0, y = 0;
    for (const struct ring *ring = shape->rings; ring < shape->rings + shape->ring_count; ring++) {
        double sign = (ring_area(shape, ring) < 0) == (ring->role == HOLE) ? 1 : -1;
        for (size_t i = 0; i < ring->count; i++) {
            struct vertex a = ring_vertex(shape, ring, i), b = ring_vertex(shape, ring, i + 1);
            double weight = sign * turn(middle, a, b) / 2;
            area += weight;
            x += weight * (a.x + b.x - 2 * middle.x) / 3;
            y += weight * (a.y + b.y - 2 * middle.y) / 3;
        }
    }
    *centroid = middle;
    if (fabs(x) < area * half.x && fabs(y) < area * half.y)
        *centroid = (struct vertex){middle.x + x / area, middle.y + y / area, middle.z};
    return fmax(area, 0);
}

bool shape_window(const struct shape *shape, cdpp_window **window)
{
    double *plane = allocate(shape->count, 2 * sizeof *plane);
    size_t *sizes = allocate(shape->ring_count, sizeof *sizes);
    for (size_t i = 0; i < shape->count; i++) {
        plane[2 * i] = shape->vertices[i].x;
        plane[2 * i + 1] = shape->vertices[i].y;
    }
    for (size_t i = 0; i < shape->ring_count; i++)
        sizes[i] = shape->rings[i].count;
    bool made = succeeded(cdpp_window_create_polygon(plane, sizes, shape->ring_count, window));
    free(plane);
    free(sizes);
    return made;
}

void shape_free(struct shape *shape)
{
    free(shape->vertices);
    free(shape->rings);
    *shape = (struct shape){0};
}
