/* A covariate's raster, from an image, an ESRI ASCII grid, or a table of cell centres and values.
 */
#ifndef CLI_READ_RASTER_RASTER_H
#define CLI_READ_RASTER_RASTER_H

#include "read/extent.h"
#include "read/table/table.h"

/* As cdpp_raster_create takes it. */
struct raster {
    size_t dimension, sizes[3];
    double lower[3], upper[3];
    double *cells;
};

/* A table is read in that dimension, and a column called `name` holds its values. Of a large image,
 * only what covers `needed` is read. The caller frees the cells, even after a failure. */
bool raster_read(const char *path, const char *name, size_t dimension, struct extent needed,
                 const struct no_data *no_data, struct raster *raster);
bool raster_parse(const struct text *text, const char *name, size_t dimension,
                  struct raster *raster);

/* Brings the cells of a raster that is no image to their scale, and takes out the markers. */
bool apply_side_values(const struct source *source, const struct no_data *no_data,
                       struct raster *raster);

/* The two forms of text. */
bool is_ascii_grid(const struct text *text);
bool ascii_grid_parse(const struct text *text, struct raster *raster);
bool raster_from_table(const struct table *table, const char *name, size_t dimension,
                       struct raster *raster);

#endif
