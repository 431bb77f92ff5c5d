/* Telling longitude and latitude from projected coordinates. */
#ifndef CLI_READ_DEGREES_H
#define CLI_READ_DEGREES_H

#include "read/extent.h"
#include "read/table/table.h"

/* What a file says of its coordinates: an EPSG code, or one of these. */
enum {
    SRID_UNKNOWN = 0,
    SRID_LOCAL = -1,    /* pixels, or a system with no code */
    SRID_UNSTATED = -2, /* GeoJSON's standard then asks for degrees, but many files hold metres */
    SRID_NAD27 = 4267,
    SRID_NAD83 = 4269,
    SRID_WGS84 = 4326
};

/* What the names of a table's columns say of its coordinates. */
enum degree_naming {
    NAMED_OTHERWISE,
    NAMED_AS_DEGREES,        /* some of them */
    NAMED_LONGITUDE_LATITUDE /* the first two, in that order */
};

enum degree_naming naming_of(const struct table *table, const size_t *axes, size_t dimension);

/* The code in a name such as "EPSG:4326" or "urn:ogc:def:crs:OGC:1.3:CRS84". */
long srid_named(const char *name);

/* Whether a file that may be in degrees has the extent for it. */
bool likely_degrees(long srid, struct extent extent);

/* Warns if the file says that it is in degrees, or is likely to be. */
void warn_of_degrees(const char *name, long srid, struct extent extent);

#endif
