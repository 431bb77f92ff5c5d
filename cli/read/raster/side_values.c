/* What the files beside a raster in text say of its values. GDAL keeps in an .aux.xml whatever the
 * format has no place for. The three numbers needed are found without it, as text never needs it.
 */
#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "read/raster/raster.h"
#include "read/sidecar.h"
#include "read/table/names.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Leaves `*value` as it is if the first band has no such element. */
static bool read_element(const struct text *xml, const char *name, double *value)
{
    char tag[32];
    snprintf(tag, sizeof tag, "<%s", name);
    const char *band = xml->bytes ? strstr(xml->bytes, "<PAMRasterBand") : NULL;
    const char *end = band ? strstr(band, "</PAMRasterBand") : NULL;
    const char *at = end ? strstr(band, tag) : NULL;
    if (!at || at > end || !(at = strchr(at, '>')))
        return true;
    size_t length = strcspn(++at, "<");
    trim(&at, &length);
    char *number = copy_text(at, length);
    bool read = parse_plain(number, value) || is_missing(number) ||
                fail("%s: its %s is \"%.40s\", which is not a number", xml->name, name, number);
    free(number);
    return read;
}

bool apply_side_values(const struct source *source, const struct no_data *no_data,
                       struct raster *raster)
{
    char *path = find_sidecar(source, "+.aux.xml");
    struct text xml = {0};
    double scale = 1, offset = 0, marker = NAN;
    bool read = (!path || text_read(path, NULL, &xml)) && read_element(&xml, "Scale", &scale) &&
                read_element(&xml, "Offset", &offset) && read_element(&xml, "NoDataValue", &marker);
    text_free(&xml);
    free(path);
    size_t count = 1;
    for (size_t k = 0; k < raster->dimension; k++)
        count *= raster->sizes[k];
    for (double *cell = raster->cells; read && cell < raster->cells + count; cell++)
        *cell = is_marker(*cell, marker) ? NAN : cell_value(*cell, scale, offset, no_data);
    if (read && has_sidecar(source, "+.msk"))
        warn_user("%s has a mask beside it, in a .msk, which is read only with an image: convert "
                  "the raster to GeoTIFF with gdal_translate",
                  source->name);
    return read;
}
