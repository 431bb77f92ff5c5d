/* A table from a file of any form. */
#include "read/gis/layer.h"
#include "read/shape/geojson.h"
#include "read/shape/wkt.h"
#include "read/table/delimited.h"
#include "read/table/ppinit.h"

bool table_parse(const struct text *text, const struct table_format *format, struct table *table)
{
    *table = (struct table){.name = text->name, .place = "line"};
    if (is_json(text))
        return geojson_table(text, table);
    if (is_ppinit(text))
        return ppinit_table(text, table);
    return is_wkt_list(text) ? wkt_table(text, table) : delimited_table(text, format, table);
}

bool table_from_source(struct source *source, const struct table_format *format,
                       struct table *table)
{
    *table = (struct table){0};
    if (is_image(source))
        return fail("%s is %s, where points were expected; an image serves as a --window or a "
                    "--covariate",
                    source->name, source_kind(source));
    struct text text = {0};
    struct layer layer = {0};
    bool read =
        source->form == FORM_TEXT
            ? source_text(source, format->encoding, &text) && table_parse(&text, format, table)
            : layer_open(source, format->encoding, OGR_POINTS, &layer) &&
                  layer_table(&layer, format, table);
    text_free(&text);
    layer_close(&layer);
    return read;
}

bool table_read(const char *path, const struct table_format *format, struct table *table)
{
    *table = (struct table){0};
    struct source source;
    bool read = source_open(path, "keep only the columns and rows needed", &source) &&
                table_from_source(&source, format, table);
    source_close(&source);
    return read;
}
