/* The grid of a TIFF or a PNG image, and where it lies. */
#ifndef CLI_READ_GIS_IMAGE_H
#define CLI_READ_GIS_IMAGE_H

#include "read/gis/dataset.h"
#include "read/raster/raster.h"

struct image {
    struct dataset dataset;
    size_t sizes[2]; /* columns and rows */
    /* The corner of column i and row j is at origin + i * steps[0] + j * steps[1]. */
    double origin[2], steps[2][2];
    char *wkt; /* its coordinate system, or NULL */
};

/* Close `*image` even after a failure. */
bool image_open(struct source *source, struct image *image);
void image_close(struct image *image);

/* Whether its rows run along x, and its columns along y. */
bool is_upright(const struct image *image);

/* Some of an image's cells: `count` columns and rows, from `first`. */
struct crop {
    size_t first[2], count[2];
};

/* Where a crop lies, as a raster with no cells yet. If the image is not upright, that is in columns
 * and rows. */
struct raster image_grid(const struct image *image, struct crop crop);

/* Fills in that raster's cells. In a mask, a colour stands for its brightest channel. */
bool image_cells(const struct image *image, struct crop crop, bool is_mask,
                 const struct no_data *no_data, struct raster *raster);

#endif
