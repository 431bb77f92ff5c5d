/* One geometry of WKT, GeoJSON or a GIS file, whatever its type. Start it as {0}. */
#ifndef CLI_READ_SHAPE_GEOMETRY_H
#define CLI_READ_SHAPE_GEOMETRY_H

#include "read/degrees.h"
#include "read/shape/shape.h"

struct geometry {
    struct shape points;
    struct shape outlines; /* the rings of its polygons */
    size_t lines;          /* how many it has that enclose nothing */
    long srid;             /* its EPSG code, or 0 */
};

/* The polygons that a file has given so far for a window, and what else it held. */
struct border {
    struct shape shape;
    const char *place; /* "line" or "feature" */
    size_t others;     /* geometries with points or lines, which were left out */
    size_t first_other;
    long srid;
    enum degree_naming naming; /* of a table's columns */
};

/* Adds the polygons of the geometry at that line or feature. */
bool border_add(struct border *border, const struct geometry *geometry, size_t place);

/* Ends a line that stands alone, and was added as the last ring of the outlines. It stays one if it
 * is closed, and is otherwise only counted. */
void geometry_end_line(struct geometry *geometry);

void geometry_free(struct geometry *geometry);

#endif
