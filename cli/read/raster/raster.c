#include "read/raster/raster.h"

#include "read/gis/image.h"
#include "read/sidecar.h"
#include "read/systems.h"

#include <math.h>
#include <stdlib.h>

/* A model holds its rasters, at eight bytes a cell. Up to this size an image is kept whole, so that
 * the model serves in other windows too. */
static const double most_kept_whole = 4e6;

/* In cells: a cell on the border may take its value from a neighbour. */
static const double margin = 2;

bool raster_parse(const struct text *text, const char *name, size_t dimension,
                  struct raster *raster)
{
    *raster = (struct raster){0};
    if (!*skip_comments(text->bytes))
        return fail("%s is empty, and a covariate's raster was expected", text->name);
    if (is_ascii_grid(text))
        return ascii_grid_parse(text, raster);
    struct table table;
    bool read = table_parse(text, &(struct table_format){0}, &table) &&
                raster_from_table(&table, name, dimension, raster);
    table_free(&table);
    return read;
}

/* At least one cell, so that the library can say that it does not cover the window. */
static struct crop crop_around(const struct image *image, struct extent needed)
{
    struct crop crop;
    for (size_t k = 0; k < 2; k++) {
        double a = (needed.lower[k] - image->origin[k]) / image->steps[k][k];
        double b = (needed.upper[k] - image->origin[k]) / image->steps[k][k];
        double size = (double)image->sizes[k];
        double first = fmin(fmax(floor(fmin(a, b)) - margin, 0), size - 1);
        double end = fmax(fmin(ceil(fmax(a, b)) + margin, size), first + 1);
        crop.first[k] = (size_t)first;
        crop.count[k] = (size_t)(end - first);
    }
    return crop;
}

static bool read_cells(const struct image *image, struct extent needed,
                       const struct no_data *no_data, struct raster *raster)
{
    const char *name = image->dataset.source->name;
    if (!is_upright(image))
        return fail("%s is rotated or sheared, and a covariate is not resampled: put it on an "
                    "upright grid with gdalwarp",
                    name);
    struct crop crop = {.count = {image->sizes[0], image->sizes[1]}};
    *raster = image_grid(image, crop);
    if (!place_raster((struct claim){name, .wkt = image->wkt, .from_gis = true}, raster))
        return false;
    if ((double)image->sizes[0] * (double)image->sizes[1] > most_kept_whole)
        crop = crop_around(image, needed);
    *raster = image_grid(image, crop);
    if (!image_cells(image, crop, false, no_data, raster))
        return false;
    if (crop.count[0] < image->sizes[0] || crop.count[1] < image->sizes[1])
        warn_user(
            "%s has %zu by %zu cells, and only the %zu by %zu around the window were kept, so "
            "the model serves only there",
            name, image->sizes[0], image->sizes[1], crop.count[0], crop.count[1]);
    return true;
}

static bool read_image(struct source *source, struct extent needed, const struct no_data *no_data,
                       struct raster *raster)
{
    struct image image;
    bool read = image_open(source, &image) && read_cells(&image, needed, no_data, raster);
    image_close(&image);
    return read;
}

static bool read_text(struct source *source, const char *name, size_t dimension,
                      struct raster *raster)
{
    struct text text;
    char *wkt = NULL;
    bool read = source_text(source, NULL, &text) && raster_parse(&text, name, dimension, raster);
    if (read && is_ascii_grid(&text))
        read = read_prj(source, &wkt) &&
               place_raster((struct claim){source->name, .wkt = wkt}, raster);
    free(wkt);
    text_free(&text);
    return read;
}

static bool read_sheet(struct source *source, const char *name, size_t dimension,
                       struct raster *raster)
{
    struct table table;
    bool read = table_from_source(source, &(struct table_format){0}, &table) &&
                (!table.from_geometry ||
                 fail("%s holds features, where a raster was expected: gdal_rasterize makes a "
                      "GeoTIFF of them, and gdal_translate of a raster in a GeoPackage",
                      source->name)) &&
                raster_from_table(&table, name, dimension, raster);
    table_free(&table);
    return read;
}

bool raster_read(const char *path, const char *name, size_t dimension, struct extent needed,
                 const struct no_data *no_data, struct raster *raster)
{
    *raster = (struct raster){0};
    struct source source;
    bool read = source_open(path, "crop it, or save it as GeoTIFF", &source) &&
                (is_image(&source)          ? read_image(&source, needed, no_data, raster)
                 : source.form == FORM_TEXT ? read_text(&source, name, dimension, raster)
                                            : read_sheet(&source, name, dimension, raster)) &&
                (is_image(&source) || apply_side_values(&source, no_data, raster));
    source_close(&source);
    return read;
}
