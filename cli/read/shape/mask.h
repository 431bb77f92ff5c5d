/* A window from a grid, whose cells are inside unless they are zero or have no value. */
#ifndef CLI_READ_SHAPE_MASK_H
#define CLI_READ_SHAPE_MASK_H

#include "read/raster/raster.h"
#include "read/source.h"

/* `name` is that of the grid's file. */
bool mask_window(const char *name, const struct raster *raster, cdpp_window **window);

/* From a TIFF or a PNG, in the run's coordinate system. */
bool image_window(struct source *source, const struct no_data *no_data, cdpp_window **window);

#endif
