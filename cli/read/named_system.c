#include "read/named_system.h"

#include "base/memory.h"
#include "read/gis/image.h"
#include "read/gis/layer.h"
#include "read/sidecar.h"

#include <stdlib.h>
#include <string.h>

/* A grid has its system beside it. Other text must be the definition, whatever its name. */
static bool read_from_text(struct source *source, char **definition)
{
    struct text text;
    bool read = source_text(source, NULL, &text);
    if (read && is_ascii_grid(&text))
        read = read_prj(source, definition);
    else if (read)
        *definition = copy_text(text.bytes, text.size);
    text_free(&text);
    return read;
}

static bool read_from_gis(struct source *source, char **definition)
{
    struct image image = {0};
    struct layer layer = {0};
    bool read = is_image(source) ? image_open(source, &image)
                                 : layer_open(source, NULL, OGR_ANYTHING, &layer);
    const char *wkt = image.wkt ? image.wkt : layer.wkt;
    *definition = wkt ? copy_text(wkt, strlen(wkt)) : NULL;
    image_close(&image);
    layer_close(&layer);
    return read;
}

/* The system stays none if the file states none. */
static bool read_system(const char *path, struct system *system)
{
    struct source source;
    char *definition = NULL;
    bool read = source_open(path, "give a .prj", &source) &&
                (source.form == FORM_TEXT ? read_from_text : read_from_gis)(&source, &definition);
    if (read && definition)
        system_create(definition, system);
    source_close(&source);
    free(definition);
    return read;
}

bool system_named(const char *flag, const char *choice, struct system *system)
{
    *system = (struct system){0};
    if (!load_gdal())
        return fail("--%s %s", flag, failure());
    bool read = true;
    if (*choice && !choice[strspn(choice, "0123456789")])
        system_from_srid(strtol(choice, NULL, 10), system);
    else if (is_system_code(choice))
        system_create(choice, system);
    else
        read = read_system(choice, system);
    return system->handle ||
           fail("--%s takes a code such as EPSG:32632, or a .prj or a GIS file that states a "
                "system%s; "
                "but %s%s",
                flag, strcmp(flag, "crs") == 0 ? ", or none" : "", read ? choice : failure(),
                read ? " gives no system that GDAL knows" : "");
}
