/* GDAL's geometries as the readers' own, number by number: its WKT would round them. */
#ifndef CLI_READ_GIS_OGR_GEOMETRY_H
#define CLI_READ_GIS_OGR_GEOMETRY_H

#include "read/shape/geometry.h"

enum ogr_content {
    OGR_ANYTHING,
    OGR_POINTS,
    OGR_LINES,
    OGR_POLYGONS
};

/* What a type of geometry holds, and its name as in GeoJSON. */
enum ogr_content ogr_type_content(unsigned type);
const char *ogr_type_name(unsigned type);

/* Adds a geometry, which may be NULL. As in WKT, a closed line counts as a polygon. */
bool ogr_geometry_add(void *handle, struct geometry *geometry);

#endif
