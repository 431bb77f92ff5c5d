/* Coordinate systems, as GDAL knows them. x is always the easting or the longitude, whatever order
 * a system declares, since that is how GIS files store it. Heights are left alone. */
#ifndef CLI_READ_GIS_SYSTEM_H
#define CLI_READ_GIS_SYSTEM_H

#include "read/extent.h"

#include <stdbool.h>

struct system {
    void *handle; /* NULL for none */
    bool geographic;
    char code[40];  /* "EPSG:32632", or "" */
    char name[200]; /* with its code */
};

/* Whether the text is an authority's code, such as EPSG:32632. */
bool is_system_code(const char *text);

/* From such a code, from WKT, or from the keywords of an old .prj; false if it is not understood. A
 * system that is declared as undefined, or has no place on the globe, is none. GDAL must be loaded.
 */
bool system_create(const char *definition, struct system *system);

/* The same from a number of EPSG's, or else of ESRI's. */
bool system_from_srid(long srid, struct system *system);
void system_free(struct system *system);

/* The definition of one of GDAL's handles, which the caller frees; NULL for none. */
char *system_wkt(void *handle);

/* Whether the extent's coordinates mean the same places in both, to a millimetre. That holds
 * however each is spelt, and whatever it is called. */
bool same_system(const struct system *from, const struct system *to, struct extent extent);

/* Loosely, since a grid of the whole globe overhangs it, and some systems count in grads. */
static inline bool is_off_globe(const double point[2])
{
    return fabs(point[0]) > 400 || fabs(point[1]) > 100;
}

/* Converts `count` points, each `stride` numbers after the last. Returns how many of them came
 * before one that could not be converted. */
size_t convert_points(const struct system *from, const struct system *to, double *points,
                      size_t stride, size_t count);

#endif
