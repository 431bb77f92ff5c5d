/* The smallest rectangle has a side along an edge of the convex hull. */
#include "window/hull.h"

#include "support/numbers.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_ANGLES = 256 /* a hull with more edges is round, and has many that are about as good */
};

static int by_x_then_y(const void *a, const void *b)
{
    const double *p = a, *q = b;
    return p[0] != q[0] ? compare_numbers(p, q) : compare_numbers(p + 1, q + 1);
}

/* Andrew's monotone chain. The hull ends on its first vertex again. */
static size_t find_hull(struct vertex *points, size_t count, struct vertex *hull)
{
    qsort(points, count, sizeof *points, by_x_then_y);
    size_t size = 0, fixed = 1;
    for (size_t i = 0; i + 1 < 2 * count; i++) {
        struct vertex next = points[i < count ? i : 2 * count - 2 - i];
        if (i == count)
            fixed = size;
        while (size > fixed && turn_of(hull[size - 2], hull[size - 1], next) <= 0)
            size--;
        hull[size++] = next;
    }
    return size;
}

static struct rectangle rectangle_at(const struct vertex *hull, size_t size, double angle)
{
    double c = cos(angle), s = sin(angle), low[2] = {0, 0}, high[2] = {0, 0};
    for (size_t i = 1; i < size; i++) {
        double x = hull[i].at[0] - hull[0].at[0], y = hull[i].at[1] - hull[0].at[1];
        double turned[2] = {c * x + s * y, c * y - s * x};
        for (size_t k = 0; k < 2; k++) {
            low[k] = lesser(low[k], turned[k]);
            high[k] = greater(high[k], turned[k]);
        }
    }
    double u = (low[0] + high[0]) / 2, v = (low[1] + high[1]) / 2;
    return (struct rectangle){{hull[0].at[0] + (c * u - s * v), hull[0].at[1] + (s * u + c * v)},
                              {high[0] - low[0], high[1] - low[1]},
                              c,
                              s};
}

cdpp_status dpp_smallest_rectangle(struct rings rings, struct arena *scratch,
                                   struct rectangle *rectangle)
{
    size_t count = rings_size(rings);
    struct vertex *points = COPY(scratch, struct vertex, rings.vertices, count);
    struct vertex *hull = NEW(scratch, struct vertex, 2 * count);
    TRY(scratch->status);
    size_t size = find_hull(points, count, hull);
    *rectangle = rectangle_at(hull, size, 0);
    for (size_t i = 0; i + 1 < size; i += 1 + size / MOST_ANGLES) {
        double angle = atan2(hull[i + 1].at[1] - hull[i].at[1], hull[i + 1].at[0] - hull[i].at[0]);
        struct rectangle other = rectangle_at(hull, size, remainder(angle, DPP_PI / 2));
        /* A tie goes to the earlier, so that rounding does not decide it. */
        if (other.sides[0] * other.sides[1] <
            (1 - 1e-6) * rectangle->sides[0] * rectangle->sides[1])
            *rectangle = other;
    }
    return CDPP_OK;
}
