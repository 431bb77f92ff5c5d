#include "read/gis/image.h"

#include <math.h>
#include <stdlib.h>

/* In cells: how far a turn may move the last of them, and be only rounding. */
static const double most_drift = 1e-3;

static bool locate(struct image *image)
{
    const char *name = image->dataset.source->name;
    double t[6];
    if (gdal.GDALGetGeoTransform(image->dataset.handle, t) != 0) {
        if (gdal.GDALGetGCPCount(image->dataset.handle) > 0)
            return fail("%s is placed by control points: put it on a grid with gdalwarp", name);
        warn_user("%s is not georeferenced, so its coordinates are pixels, with y running down "
                  "from the top; a world file would place it",
                  name);
        image->steps[0][0] = image->steps[1][1] = 1;
        return true;
    }
    for (size_t k = 0; k < 2; k++) {
        image->origin[k] = t[3 * k];
        image->steps[0][k] = t[3 * k + 1];
        image->steps[1][k] = t[3 * k + 2];
    }
    return (isfinite(t[0] + t[3]) && isnormal(t[1] * t[5] - t[2] * t[4])) ||
           fail("%s is georeferenced so that its cells have no area, or no place", name);
}

bool image_open(struct source *source, struct image *image)
{
    *image = (struct image){0};
    if (!dataset_open(source, NULL, &image->dataset))
        return false;
    void *handle = image->dataset.handle;
    image->sizes[0] = (size_t)gdal.GDALGetRasterXSize(handle);
    image->sizes[1] = (size_t)gdal.GDALGetRasterYSize(handle);
    return locate(image) &&
           dataset_system(&image->dataset, gdal.GDALGetSpatialRef(handle), &image->wkt);
}

void image_close(struct image *image)
{
    dataset_close(&image->dataset);
    free(image->wkt);
    *image = (struct image){0};
}

bool is_upright(const struct image *image)
{
    for (size_t k = 0; k < 2; k++)
        if (fabs(image->steps[k][!k]) * (double)image->sizes[k] >
            most_drift * fabs(image->steps[!k][!k]))
            return false;
    return true;
}

struct raster image_grid(const struct image *image, struct crop crop)
{
    struct raster raster = {.dimension = 2};
    bool upright = is_upright(image);
    for (size_t k = 0; k < 2; k++) {
        double origin = upright ? image->origin[k] : 0, step = upright ? image->steps[k][k] : 1;
        double from = origin + step * (double)crop.first[k];
        double to = origin + step * (double)(crop.first[k] + crop.count[k]);
        raster.sizes[k] = crop.count[k];
        raster.lower[k] = fmin(from, to);
        raster.upper[k] = fmax(from, to);
    }
    return raster;
}
