/* The values in an image's cells: which band holds them, and what its numbers stand for. */
#include "base/memory.h"
#include "base/number.h"
#include "read/bounds.h"
#include "read/gis/image.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHANNELS = 3
};

struct bands {
    const struct image *image;
    bool is_mask;
    const struct no_data *no_data;
    void *alpha;           /* or NULL */
    void *items[CHANNELS]; /* one band; or red, green and blue */
    size_t count;
    void *palette; /* if a cell's value is the brightness of its entry there */
};

/* Fails with the bands' names, or sets the one that the source names. A band with no name has its
 * number. */
static bool choose_by_name(struct bands *bands)
{
    const struct dataset *dataset = &bands->image->dataset;
    size_t count = (size_t)gdal.GDALGetRasterCount(dataset->handle), index = 0;
    const char **names = allocate(count, sizeof *names);
    char(*numbers)[NUMBER_SIZE] = allocate(count, sizeof *numbers);
    for (size_t i = 0; i < count; i++) {
        names[i] = gdal.GDALGetDescription(gdal.GDALGetRasterBand(dataset->handle, (int)i + 1));
        if (!*names[i])
            names[i] = format_number((double)i + 1, numbers[i]);
    }
    bool chosen = dataset->source->part ? find_part(dataset->source, "band", names, count, &index)
                                        : ask_for_part(dataset->source, "band", names, count);
    bands->items[0] = chosen ? gdal.GDALGetRasterBand(dataset->handle, (int)index + 1) : NULL;
    bands->count = 1;
    free(names);
    free(numbers);
    return chosen;
}

static bool choose(struct bands *bands)
{
    const struct dataset *dataset = &bands->image->dataset;
    int count = gdal.GDALGetRasterCount(dataset->handle);
    if (count == 0)
        return fail("%s has no band", dataset->source->name);
    void *last = gdal.GDALGetRasterBand(dataset->handle, count);
    count -= count > 1 && gdal.GDALGetRasterColorInterpretation(last) == GCI_AlphaBand;
    void *first = gdal.GDALGetRasterBand(dataset->handle, 1);
    bool colour = count == CHANNELS && gdal.GDALGetRasterColorInterpretation(first) == GCI_RedBand;
    if (dataset->source->part || (count > 1 && !colour))
        return choose_by_name(bands);
    for (int i = 0; i < count; i++)
        bands->items[bands->count++] = gdal.GDALGetRasterBand(dataset->handle, i + 1);
    return true;
}

static bool is_grey(void *palette)
{
    for (int i = 0; i < gdal.GDALGetColorEntryCount(palette); i++) {
        const struct colour_entry *entry = gdal.GDALGetColorEntry(palette, i);
        if (entry->red != entry->green || entry->red != entry->blue)
            return false;
    }
    return true;
}

/* A TIFF's palette colours its values. A PNG's is a way to pack a picture, in any order. */
static void choose_palette(struct bands *bands)
{
    const struct source *source = bands->image->dataset.source;
    void *palette = gdal.GDALGetRasterColorTable(bands->items[0]);
    if (palette && !bands->is_mask && !is_grey(palette))
        warn_user(
            "%s has a palette of colours, and their numbers were taken as a quantity; if they "
            "are classes, give a raster of 0 and 1 for each but the first",
            source->name);
    else if (source->form == FORM_PNG)
        bands->palette = palette;
}

static void choose_alpha(struct bands *bands)
{
    void *handle = bands->image->dataset.handle;
    for (int i = 1; i <= gdal.GDALGetRasterCount(handle); i++) {
        void *band = gdal.GDALGetRasterBand(handle, i);
        if (band != bands->items[0] && gdal.GDALGetRasterColorInterpretation(band) == GCI_AlphaBand)
            bands->alpha = band;
    }
}

static double brightness(void *palette, double index)
{
    const struct colour_entry *entry = gdal.GDALGetColorEntry(palette, (int)index);
    return entry && entry->alpha > 0 ? fmax(entry->red, fmax(entry->green, entry->blue)) : NAN;
}

/* Before release 3.7, GDAL gives a signed byte as an unsigned one. */
static void restore_signs(void *band, double *values, size_t count)
{
    const char *type = gdal.GDALGetMetadataItem(band, "PIXELTYPE", "IMAGE_STRUCTURE");
    if (!type || strcmp(type, "SIGNEDBYTE") != 0)
        return;
    for (size_t i = 0; i < count; i++)
        values[i] -= values[i] > INT8_MAX ? UINT8_MAX + 1 : 0;
}

static bool read_band(const struct bands *bands, void *band, struct crop crop, size_t row,
                      double *values)
{
    int x = (int)crop.first[0], y = (int)(crop.first[1] + row), width = (int)crop.count[0];
    return !gdal.GDALRasterIO(band, GF_Read, x, y, width, 1, values, width, 1, GDT_Float64, 0, 0) ||
           (dataset_is_sound(&bands->image->dataset) &&
            fail("%s is damaged at row %d", bands->image->dataset.source->name, y + 1));
}

/* Takes out the values where `cover` is 0. */
static bool hide(const struct bands *bands, void *cover, struct crop crop, size_t row,
                 double *valid, double *values)
{
    if (!read_band(bands, cover, crop, row, valid))
        return false;
    for (size_t i = 0; i < crop.count[0]; i++)
        values[i] = valid[i] > 0 ? values[i] : NAN;
    return true;
}

/* NaN if it has none. A transparent colour counts only in all channels at once, as in the mask. */
static double marker_of(const struct bands *bands, void *band)
{
    int declared;
    double marker = gdal.GDALGetRasterNoDataValue(band, &declared);
    return declared && !gdal.GDALGetMetadataItem(bands->image->dataset.handle, "NODATA_VALUES", "")
               ? marker
               : NAN;
}

/* GDAL's mask is only the first of a stored mask, the no-data value and an alpha band, and the last
 * only for some types and numbers of bands (its RFC 15). Here each of them counts. */
static bool read_row(const struct bands *bands, void *band, struct crop crop, size_t row,
                     double *valid, double *values)
{
    if (!read_band(bands, band, crop, row, values) ||
        !hide(bands, gdal.GDALGetMaskBand(band), crop, row, valid, values) ||
        (bands->alpha && !hide(bands, bands->alpha, crop, row, valid, values)))
        return false;
    restore_signs(band, values, crop.count[0]);
    double scale = gdal.GDALGetRasterScale(band, NULL), marker = marker_of(bands, band);
    double offset = gdal.GDALGetRasterOffset(band, NULL);
    for (size_t i = 0; i < crop.count[0]; i++) {
        double value = isfinite(values[i]) && !is_marker(values[i], marker) ? values[i] : NAN;
        if (bands->palette && !isnan(value))
            value = brightness(bands->palette, value);
        values[i] = cell_value(value, scale, offset, bands->no_data);
    }
    return true;
}

/* A covariate in colour serves only if it is all grey. */
static bool add_channel(struct bands *bands, const double *channel, size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        if (!bands->is_mask && values[i] != channel[i] && !(isnan(values[i]) && isnan(channel[i])))
            return choose_by_name(bands);
        values[i] = fmax(values[i], channel[i]);
    }
    return true;
}

static void reverse(double *values, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        double held = values[i];
        values[i] = values[count - 1 - i];
        values[count - 1 - i] = held;
    }
}

/* In the file's order, which for a PNG is the only quick one. */
static bool read_rows(struct bands *bands, struct crop crop, double *cells)
{
    const struct image *image = bands->image;
    size_t width = crop.count[0], height = crop.count[1];
    bool leftward = is_upright(image) && image->steps[0][0] < 0;
    bool downward = is_upright(image) && image->steps[1][1] < 0;
    double *valid = allocate(width, sizeof *valid);
    double *channel = allocate(width, sizeof *channel);
    bool read = true;
    for (size_t row = 0; read && row < height; row++) {
        double *values = cells + (downward ? height - 1 - row : row) * width;
        read = read_row(bands, bands->items[0], crop, row, valid, values);
        for (size_t i = 1; read && i < bands->count; i++)
            read = read_row(bands, bands->items[i], crop, row, valid, channel) &&
                   add_channel(bands, channel, width, values);
        if (leftward)
            reverse(values, width);
    }
    free(valid);
    free(channel);
    return read;
}

bool image_cells(const struct image *image, struct crop crop, bool is_mask,
                 const struct no_data *no_data, struct raster *raster)
{
    const char *name = image->dataset.source->name;
    struct bands bands = {.image = image, .is_mask = is_mask, .no_data = no_data};
    if (!choose(&bands))
        return false;
    if (gdal.GDALDataTypeIsComplex(gdal.GDALGetRasterDataType(bands.items[0])))
        return fail("%s holds complex numbers, and real ones were expected", name);
    if ((double)crop.count[0] * (double)crop.count[1] > MAX_RASTER_CELLS)
        return fail("%s has %zu by %zu cells%s, and the limit is %d: coarsen it, as gdalwarp -tr "
                    "does",
                    name, crop.count[0], crop.count[1], is_mask ? "" : " around the window",
                    MAX_RASTER_CELLS);
    if (gdal.GDALGetMetadataItem(image->dataset.handle, "SUBDATASET_2_NAME", "SUBDATASETS"))
        warn_user("%s has several pages, as a stack has, and only the first was read: save the one "
                  "that is meant by itself",
                  name);
    choose_palette(&bands);
    choose_alpha(&bands);
    raster->cells = allocate(crop.count[0] * crop.count[1], sizeof *raster->cells);
    return read_rows(&bands, crop, raster->cells);
}
