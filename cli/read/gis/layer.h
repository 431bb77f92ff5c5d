/* One layer of a shapefile or a GeoPackage, or one sheet of a workbook. */
#ifndef CLI_READ_GIS_LAYER_H
#define CLI_READ_GIS_LAYER_H

#include "read/gis/dataset.h"
#include "read/gis/ogr_geometry.h"
#include "read/table/table.h"

struct layer {
    struct dataset dataset;
    void *handle;
    bool has_geometry;
    char *wkt; /* its coordinate system, or NULL */
};

/* Opens the layer that the source names; or else its only one, or its only one of the `wanted`
 * content. Close `*layer` even after a failure. */
bool layer_open(struct source *source, const char *encoding, enum ogr_content wanted,
                struct layer *layer);
void layer_close(struct layer *layer);

/* GDAL's path of the folder that holds its parts; NULL if the layer is no shapefile. */
const char *shapefile_folder(const struct layer *layer);

/* Visits each of GDAL's features, with its number from 1. */
bool layer_visit(const struct layer *layer, bool (*visit)(void *user, void *feature, size_t number),
                 void *user);

/* Adds the layer's polygons to the border. */
bool layer_border(const struct layer *layer, struct border *border);

/* Makes a table of it: as of GeoJSON if it has geometry, and as of delimited text if it is a sheet.
 * Free `*table` even after a failure. */
bool layer_table(const struct layer *layer, const struct table_format *format, struct table *table);

/* Adds a cell. GDAL writes 2020/01/31, and people ask for 2020-01-31. */
bool add_date(struct table *table, const char *date);

/* The sheet's part of that. */
bool sheet_table(const struct layer *layer, const struct table_format *format, struct table *table);

#endif
