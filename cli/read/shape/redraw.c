#include "read/shape/redraw.h"

#include "base/memory.h"
#include "read/shape/unite.h"

#include <math.h>
#include <stdlib.h>

/* Pieces to the window's diagonal. A projection bends an edge of 100 km by some 200 m, and a piece
 * of it by that over the square of this number: a few millimetres. */
static const double pieces_across = 256;

/* `longest` is the most that an edge may be. */
static bool add_ring(struct shape *shape, const double *vertices, size_t count, double longest)
{
    shape->place = shape->ring_count + 1;
    shape_add_ring(shape, BARE);
    for (size_t i = 0; i < count; i++) {
        const double *from = vertices + 2 * i, *to = vertices + 2 * ((i + 1) % count);
        double dx = to[0] - from[0], dy = to[1] - from[1];
        size_t pieces = 1 + (size_t)(hypot(dx, dy) / longest);
        for (size_t j = 0; j < pieces; j++) {
            double along = (double)j / (double)pieces;
            if (!shape_add_vertex(shape,
                                  (struct vertex){from[0] + along * dx, from[1] + along * dy, NAN}))
                return false;
        }
    }
    return true;
}

static bool add_rings(struct shape *shape, const cdpp_window *window, bool bends)
{
    const double *a = cdpp_window_lower(window), *b = cdpp_window_upper(window);
    double longest = bends ? hypot(b[0] - a[0], b[1] - a[1]) / pieces_across : INFINITY;
    if (cdpp_window_ring_count(window) == 0)
        return add_ring(shape, (double[]){a[0], a[1], b[0], a[1], b[0], b[1], a[0], b[1]}, 4,
                        longest);
    for (size_t i = 0; i < cdpp_window_ring_count(window); i++)
        if (!add_ring(shape, cdpp_window_ring(window, i), cdpp_window_ring_size(window, i),
                      longest))
            return false;
    return true;
}

static bool move_shape(struct shape *shape, struct motion motion)
{
    double *plane = allocate(shape->count, 2 * sizeof *plane);
    for (size_t i = 0; i < shape->count; i++) {
        plane[2 * i] = shape->vertices[i].x;
        plane[2 * i + 1] = shape->vertices[i].y;
    }
    bool moved = motion.move(motion.user, plane, shape->count);
    for (size_t i = 0; i < shape->count; i++)
        shape->vertices[i] = (struct vertex){plane[2 * i], plane[2 * i + 1], NAN};
    free(plane);
    return moved;
}

bool redraw_window(const char *name, struct motion motion, cdpp_window **window)
{
    struct shape shape = {0};
    bool moved = (add_rings(&shape, *window, motion.bends) && move_shape(&shape, motion)) ||
                 fail("%s: %s", name, failure());
    cdpp_window_free(*window);
    *window = NULL;
    /* Rings that touched may now cross by a hair. */
    moved = moved && (shape_window(&shape, window) || unite_rings(&shape, name, "ring", window));
    shape_free(&shape);
    return moved;
}
