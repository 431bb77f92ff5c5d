/* A polygonal window, in the forms that its uses need. */
#ifndef DPP_WINDOW_POLYGON_H
#define DPP_WINDOW_POLYGON_H

#include "window/edges.h"
#include "window/hull.h"
#include "window/trapezoids.h"
#include "window/window.h"

enum {
    DPP_MAX_VERTICES = 1000000
};

struct polygon {
    struct rings rings;
    struct edges edges;
    struct rectangle snug;
    struct trapezoids trapezoids;
    double *running_areas; /* up to the end of each trapezoid */
    double slack;          /* how far rounding may have moved a point */
};

/* As cdpp_window_create_polygon(). A `saved` window may have two laps: its model was fitted so. */
cdpp_status dpp_polygon_create(const double *vertices, const size_t *ring_sizes, size_t ring_count,
                               bool saved, cdpp_window **window);

/* The first half of making a window: its bounding box, its own copy of the rings, and their edges.
 */
cdpp_status dpp_polygon_outline(cdpp_window *window, struct rings rings);

/* The second half, for rings that do not cross. The volume may be zero. */
cdpp_status dpp_polygon_fill(cdpp_window *window);

/* A window from the library's own rings, unchecked: NULL if they enclose nothing, and a box if they
 * enclose one. */
cdpp_status dpp_polygon_from(struct rings rings, cdpp_window **window);

bool dpp_polygon_holds(const struct polygon *polygon, const double *point);

/* Whether `window` holds the ends and the middle of each edge. */
bool dpp_polygon_lies_in(const struct polygon *polygon, const cdpp_window *window);

void dpp_polygon_draw(const struct polygon *polygon, cdpp_rng *rng, double *point);

#endif
