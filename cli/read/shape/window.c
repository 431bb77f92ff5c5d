#include "read/shape/window.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "read/gis/layer.h"
#include "read/shape/arcs.h"
#include "read/shape/box.h"
#include "read/shape/geojson.h"
#include "read/shape/mask.h"
#include "read/shape/unite.h"
#include "read/shape/vertices.h"
#include "read/shape/wkt.h"
#include "read/sidecar.h"
#include "read/systems.h"
#include "read/table/columns.h"
#include "read/table/names.h"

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

static bool add_geometries(const struct table *table, size_t column, struct border *border)
{
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column);
        struct geometry geometry = {0};
        bool added = is_missing(cell) || (wkt_read(cell, &geometry) &&
                                          border_add(border, &geometry, table->rows[row].place));
        geometry_free(&geometry);
        if (!added)
            return fail_at(table, row, "%s", failure());
    }
    return true;
}

/* A table gives either a box, or rings. */
static bool read_table(const struct table *table, const struct table_format *format,
                       struct border *border, cdpp_window **window)
{
    if (table->has_window)
        return succeeded(cdpp_window_create_box(2, table->lower, table->upper, window)) ||
               fail("%s: %s", table->name, failure());
    for (size_t column = 0; column < table->width; column++)
        if (column_holds(table, column, is_wkt))
            return add_geometries(table, column, border);
    return has_bounds(table) ? box_table(table, format, border, window)
                             : border_from_vertices(table, format, border);
}

static bool window_within(const struct border *border, struct claim claim, cdpp_window **window)
{
    const char *name = claim.file;
    if (border->shape.count == 0 && border->others > 0)
        return fail("%s, %s %zu: this is a point or an open line, where a polygon was expected",
                    name, border->place, border->first_other);
    if (border->shape.count == 0)
        return fail("%s: there is no polygon to make a window of", name);
    if (border->others > 0)
        warn_user(
            "%s: points and lines have no area, and those of %zu geometr%s, from %s %zu, were "
            "left out of the window",
            name, border->others, border->others == 1 ? "y" : "ies", border->place,
            border->first_other);
    claim.srid = border->srid;
    claim.naming = border->naming;
    return unite_rings(&border->shape, name, border->place, window) && place_window(claim, window);
}

static bool grid_window(const struct text *text, cdpp_window **window)
{
    struct raster raster;
    bool read = ascii_grid_parse(text, &raster) && mask_window(text->name, &raster, window);
    free(raster.cells);
    return read;
}

bool window_parse(const struct text *text, const struct table_format *format, cdpp_window **window)
{
    *window = NULL;
    const char *content = skip_comments(text->bytes);
    if (!*content)
        return fail("%s is empty, and a window was expected", text->name);
    if (is_circle(content))
        return circle_parse(content, text->name, window);
    if (is_ascii_grid(text))
        return grid_window(text, window);
    if (is_box(content))
        return box_parse(content, text->name, window);

    struct border border = {.place = "line"};
    struct table table = {0};
    bool read = is_json(text) ? geojson_border(text, &border)
                              : table_parse(text, format, &table) &&
                                    read_table(&table, format, &border, window);
    read = read && (*window || window_within(&border, (struct claim){.file = text->name}, window));
    table_free(&table);
    shape_free(&border.shape);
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
static bool text_window(struct source *source, const struct table_format *format,
                        cdpp_window **window)
{
    bool unicode = is_utf8(source->contents.bytes, source->contents.size);
    struct text text;
    char *wkt = NULL;
    bool read = source_text(source, unicode ? NULL : format->encoding, &text) &&
                window_parse(&text, format, window);
    if (read && is_ascii_grid(&text))
        read = read_prj(source, &wkt) &&
               place_window((struct claim){source->name, .wkt = wkt}, window);
    free(wkt);
    text_free(&text);
    return read;
}

static bool layer_window(struct source *source, const struct table_format *format,
                         cdpp_window **window)
{
    struct layer layer;
    struct border border = {.place = "row"};
    struct table table = {0};
    bool read = layer_open(source, NULL, OGR_POLYGONS, &layer) &&
                (layer.has_geometry ? layer_border(&layer, &border)
                                    : layer_table(&layer, format, &table) &&
                                          read_table(&table, format, &border, window));
    struct claim claim = {source->name, .wkt = layer.wkt, .from_gis = layer.has_geometry};
    read = read && (*window || window_within(&border, claim, window));
    table_free(&table);
    shape_free(&border.shape);
    layer_close(&layer);
    return read;
}

static bool file_window(const char *path, const struct table_format *format, cdpp_window **window)
{
    struct source source;
    bool read = source_open(path, "simplify the window", &source) &&
                (is_image(&source)          ? image_window(&source, window)
                 : source.form == FORM_TEXT ? text_window(&source, format, window)
                                            : layer_window(&source, format, window));
    source_close(&source);
    return read;
}

bool window_read(const char *source, const struct table_format *format, cdpp_window **window)
{
    *window = NULL;
    if (is_bounds(source)) {
        char name[100];
        snprintf(name, sizeof name, "--window %.80s%s", source, strlen(source) > 80 ? "..." : "");
        return (is_circle(source) ? circle_parse : box_parse)(source, name, window);
    }
    if (!is_wkt(source))
        return file_window(source, format, window);
    struct text text;
    bool read = text_decode("--window", source, strlen(source), NULL, &text) &&
                window_parse(&text, format, window);
    text_free(&text);
    return read;
}
