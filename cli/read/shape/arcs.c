#include "read/shape/arcs.h"

#include <math.h>

#define FULL_TURN 6.283185307179586

enum {
    SIDES = 360 /* of a whole circle, whose area they exceed by pi^2 / (3 SIDES^2) = 0.0025% */
};

/* Three points that turn by less than this many radians are in line, but for rounding. */
static const double straight = 1e-7;

/* The corners where the tangents at equal steps of the angle meet. */
static bool add_corners(struct shape *shape, struct vertex centre, double radius, double start,
                        double sweep)
{
    size_t steps = (size_t)fmin(fmax(1, ceil(fabs(sweep) / FULL_TURN * SIDES)), SIDES);
    double step = sweep / (double)steps, reach = radius / cos(step / 2);
    for (size_t i = 0; i < steps; i++) {
        double angle = start + ((double)i + 0.5) * step;
        struct vertex corner = {centre.x + reach * cos(angle), centre.y + reach * sin(angle), NAN};
        if (!shape_add_vertex(shape, corner))
            return false;
    }
    return true;
}

bool add_circle(struct shape *shape, struct vertex centre, double radius)
{
    shape_add_ring(shape, SHELL);
    return add_corners(shape, centre, radius, 0, FULL_TURN);
}

bool add_arc(struct shape *shape, struct vertex from, struct vertex via, struct vertex to)
{
    double ax = via.x - from.x, ay = via.y - from.y, bx = to.x - from.x, by = to.y - from.y;
    double a = hypot(ax, ay), b = hypot(bx, by), bend = turn(from, via, to);
    if (b > 0 && !(fabs(bend) > straight * a * b))
        return shape_add_vertex(shape, via) && shape_add_vertex(shape, to);

    /* The centre, from `from`. */
    double x = b > 0 ? (by * a * a - ay * b * b) / (2 * bend) : ax / 2;
    double y = b > 0 ? (ax * b * b - bx * a * a) / (2 * bend) : ay / 2;
    double start = atan2(-y, -x), sweep = b > 0 ? atan2(by - y, bx - x) - start : FULL_TURN;
    if (sweep * bend < 0)
        sweep += copysign(FULL_TURN, bend);
    struct vertex centre = {from.x + x, from.y + y, NAN};
    return add_corners(shape, centre, hypot(x, y), start, sweep) && shape_add_vertex(shape, to);
}
