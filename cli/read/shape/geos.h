/* GEOS, and shapes in its terms. After an error a geometry is NULL, and failure() says why. The
 * functions here pass a NULL on. */
#ifndef CLI_READ_SHAPE_GEOS_H
#define CLI_READ_SHAPE_GEOS_H

#include "read/shape/shape.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* The program's one context. */
GEOSContextHandle_t geos(void);

void geos_free(GEOSGeometry *geometry);

/* A closed line along a ring of three vertices or more, and the polygon inside it. */
GEOSGeometry *geos_line(const struct shape *shape, const struct ring *ring);
GEOSGeometry *geos_polygon(const struct shape *shape, const struct ring *ring);

/* Zero for NULL. */
double geos_area(const GEOSGeometry *geometry);

/* Sets `*point` to a point of the geometry, which is inside it if it has an area, unless it is
 * empty. */
bool geos_point(const GEOSGeometry *geometry, struct vertex *point);

/* Geometries that wait to be united. Start a pile as {0}. */
struct pile {
    GEOSGeometry **items;
    size_t count, capacity;
    bool spoilt; /* one was NULL */
};

/* Takes the geometry over. */
void pile_add(struct pile *pile, GEOSGeometry *geometry);

/* The union, which leaves the pile empty. */
GEOSGeometry *pile_unite(struct pile *pile);

/* What is left of `whole` without `part`. Takes both over. */
GEOSGeometry *geos_subtract(GEOSGeometry *whole, GEOSGeometry *part);

/* Adds the rings of the geometry's polygons to the shape. */
bool geos_add_rings(const GEOSGeometry *geometry, struct shape *shape);

#endif
