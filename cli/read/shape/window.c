#include "read/shape/window.h"

#include "base/memory.h"
#include "base/number.h"
#include "read/gis/layer.h"
#include "read/shape/arcs.h"
#include "read/shape/borders.h"
#include "read/shape/box.h"
#include "read/shape/geojson.h"
#include "read/shape/mask.h"
#include "read/shape/wkt.h"
#include "read/sidecar.h"
#include "read/systems.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define CIRCLE "circle:"

static bool is_circle(const char *text)
{
    return strncasecmp(text, CIRCLE, strlen(CIRCLE)) == 0;
}

static bool circle_parse(const char *text, const char *name, cdpp_window **window)
{
    double numbers[3];
    if (parse_list(text + strlen(CIRCLE), numbers, 3) != 3 || !(numbers[2] > 0))
        return fail("%s: a circle is circle:X,Y,R, with a radius R above zero", name);
    struct shape shape = {0};
    bool made = add_circle(&shape, (struct vertex){numbers[0], numbers[1], NAN}, numbers[2]) &&
                shape_window(&shape, window);
    shape_free(&shape);
    return made || fail("%s: %s", name, failure());
}

/* What is being read, and where it goes. */
struct reading {
    const struct source *source; /* NULL for text that was typed */
    const struct table_format *format;
    const struct keyed_table *points; /* or NULL */
    struct windows *windows;
};

static bool grid_window(const struct reading *reading, const struct text *text)
{
    const struct source *source = reading->source;
    cdpp_window **window = &reading->windows->shared;
    struct raster raster;
    char *wkt = NULL;
    bool read = ascii_grid_parse(text, &raster) &&
                (!source || (apply_side_values(source, &reading->format->no_data, &raster) &&
                             read_prj(source, &wkt))) &&
                mask_window(text->name, &raster, window) &&
                place_window((struct claim){text->name, .wkt = wkt}, window);
    free(raster.cells);
    free(wkt);
    return read;
}

static bool has_key(const struct reading *reading)
{
    return reading->points && reading->points->key.count > 0;
}

static bool json_windows(const struct reading *reading, const struct text *text, struct claim claim)
{
    struct border border = {0};
    struct table properties = {.name = text->name};
    bool read =
        geojson_border(text, &border) && (!has_key(reading) || geojson_table(text, &properties));
    if (read && has_key(reading))
        windows_deal(reading->windows, &properties, reading->points);
    read = read && windows_within(&border, claim, reading->windows);
    table_free(&properties);
    shape_free(&border.shape);
    return read;
}

static bool text_windows(const struct reading *reading, const struct text *text)
{
    cdpp_window **window = &reading->windows->shared;
    struct claim claim = {text->name, .typed = !reading->source};
    const char *content = skip_comments(text->bytes);
    if (!*content)
        return fail("%s is empty, and a window was expected", text->name);
    if (is_circle(content))
        return circle_parse(content, text->name, window) && place_figure(claim, window);
    if (is_ascii_grid(text))
        return grid_window(reading, text);
    if (is_box(content))
        return box_parse(content, text->name, window) && place_figure(claim, window);
    if (is_json(text))
        return json_windows(reading, text, claim);
    struct table table;
    bool read = table_parse(text, reading->format, &table);
    if (read)
        windows_deal(reading->windows, &table, reading->points);
    read = read && windows_of_table(&table, reading->format, claim, reading->windows);
    table_free(&table);
    return read;
}

bool window_parse(const struct text *text, const struct table_format *format, cdpp_window **window)
{
    struct windows windows = {0};
    bool read = text_windows(&(struct reading){.format = format, .windows = &windows}, text);
    *window = windows.shared;
    return read;
}

bool is_bounds(const char *source)
{
    char *path = source_path(source);
    bool is_file = strcmp(path, "-") == 0 || access(path, F_OK) == 0;
    free(path);
    return !is_file &&
           (is_circle(source) || is_box(source) || !source[strspn(source, "0123456789+-.,eE ;")] ||
            (strchr("0123456789+-.", *source) && strchr(source, ',') && !strchr(source, '/')));
}

/* --encoding is meant for the points, and may not hold for a window that is plainly UTF-8. */
static bool decoded_windows(const struct reading *reading, struct source *source)
{
    bool unicode = is_utf8(source->contents.bytes, source->contents.size);
    struct text text;
    bool read = source_text(source, unicode ? NULL : reading->format->encoding, &text) &&
                text_windows(reading, &text);
    text_free(&text);
    return read;
}

static bool layer_windows(const struct reading *reading, struct source *source)
{
    const struct table_format *format = reading->format;
    struct layer layer;
    struct border border = {0};
    struct table table = {0};
    bool read = layer_open(source, format->encoding, OGR_POLYGONS, &layer) &&
                ((layer.has_geometry && !has_key(reading)) || layer_table(&layer, format, &table));
    if (read)
        windows_deal(reading->windows, &table, reading->points);
    struct claim claim = {source->name, .wkt = layer.wkt, .from_gis = layer.has_geometry};
    read = read && (layer.has_geometry ? layer_border(&layer, &border) &&
                                             windows_within(&border, claim, reading->windows)
                                       : windows_of_table(&table, format, claim, reading->windows));
    table_free(&table);
    shape_free(&border.shape);
    layer_close(&layer);
    return read;
}

static bool file_windows(struct reading reading, const char *path)
{
    struct source source;
    reading.source = &source;
    bool read = source_open(path, "simplify the window", &source) &&
                (is_image(&source)
                     ? image_window(&source, &reading.format->no_data, &reading.windows->shared)
                 : source.form == FORM_TEXT ? decoded_windows(&reading, &source)
                                            : layer_windows(&reading, &source));
    source_close(&source);
    return read;
}

bool windows_read(const char *source, const struct table_format *format,
                  const struct keyed_table *points, struct windows *windows)
{
    *windows = (struct windows){0};
    struct reading reading = {NULL, format, points, windows};
    if (is_bounds(source)) {
        char name[100];
        snprintf(name, sizeof name, "--window %.80s%s", source, strlen(source) > 80 ? "..." : "");
        return (is_circle(source) ? circle_parse : box_parse)(source, name, &windows->shared);
    }
    if (!is_wkt(source))
        return file_windows(reading, source);
    struct text text;
    bool read = text_decode("--window", source, strlen(source), NULL, &text) &&
                text_windows(&reading, &text);
    text_free(&text);
    return read;
}

bool window_read(const char *source, const struct table_format *format, cdpp_window **window)
{
    struct windows windows;
    bool read = windows_read(source, format, NULL, &windows);
    *window = windows.shared;
    return read;
}
