/* A layer's features as a table, so that they are selected and grouped as any other. */
#include "base/memory.h"
#include "read/gis/dbf.h"
#include "read/gis/layer.h"
#include "read/sidecar.h"
#include "read/table/feature_rows.h"

#include <stdio.h>
#include <string.h>

struct builder {
    const struct layer *layer;
    struct table *table;
    void *definition;
    const char *key; /* the name of a GeoPackage's column of ids, or "" */
    char decimal;
    const char *encoding; /* of text that is not UTF-8, or NULL */
    struct dbf dbf;
    void *feature; /* the one in hand */
    bool miscoded; /* some text was not UTF-8 */
};

/* GDAL gives the bytes of a .dbf that declares no encoding, or UTF-8, as they are. */
static bool add_label(struct builder *builder, const char *label)
{
    if (is_utf8(label, strlen(label)))
        return table_add_string(builder->table, label, strlen(label));
    builder->miscoded = !builder->encoding;
    struct text text = {0};
    size_t stray;
    bool added = (builder->encoding ? text_decode(builder->table->name, label, strlen(label),
                                                  builder->encoding, &text)
                                    : decode_utf8(label, strlen(label), &text, &stray)) &&
                 table_add_string(builder->table, text.bytes, text.size);
    text_free(&text);
    return added;
}

bool add_date(struct table *table, const char *date)
{
    char text[64];
    snprintf(text, sizeof text, "%s", date);
    for (char *slash = text; (slash = strchr(slash, '/'));)
        *slash = '-';
    return table_add_text(table, text);
}

static bool add_attribute(struct builder *builder, int i)
{
    void *field = gdal.OGR_FD_GetFieldDefn(builder->definition, i), *feature = builder->feature;
    int type = gdal.OGR_Fld_GetType(field);
    char room[DBF_CELL_SIZE];
    const char *exact =
        dbf_cell(&builder->dbf, (size_t)gdal.OGR_F_GetFID(feature), (size_t)i, room);
    if (exact)
        return table_add_text(builder->table, exact);
    if (type == OFTBinary || !gdal.OGR_F_IsFieldSetAndNotNull(feature, i))
        return table_add_text(builder->table, "");
    if (type == OFTReal)
        return table_add_number(builder->table, gdal.OGR_F_GetFieldAsDouble(feature, i),
                                builder->decimal);
    const char *text = gdal.OGR_F_GetFieldAsString(feature, i);
    if (gdal.OGR_Fld_GetSubType(field) == OFSTBoolean)
        return table_add_text(builder->table, *text == '0' ? "false" : "true");
    return type == OFTDate || type == OFTDateTime ? add_date(builder->table, text)
                                                  : add_label(builder, text);
}

static bool add_attributes(void *user)
{
    struct builder *builder = user;
    for (int i = 0; i < gdal.OGR_FD_GetFieldCount(builder->definition); i++)
        if (!add_attribute(builder, i))
            return false;
    char id[24];
    snprintf(id, sizeof id, "%lld", gdal.OGR_F_GetFID(builder->feature));
    return !*builder->key || table_add_text(builder->table, id);
}

static bool add_names(void *user)
{
    struct builder *builder = user;
    for (int i = 0; i < gdal.OGR_FD_GetFieldCount(builder->definition); i++)
        if (!add_label(builder,
                       gdal.OGR_Fld_GetNameRef(gdal.OGR_FD_GetFieldDefn(builder->definition, i))))
            return false;
    return !*builder->key || add_label(builder, builder->key);
}

static bool read_geometry(const struct builder *builder, void *feature, size_t number,
                          struct geometry *geometry)
{
    *geometry = (struct geometry){0};
    return ogr_geometry_add(gdal.OGR_F_GetGeometryRef(feature), geometry) ||
           fail("%s, feature %zu: %s", builder->table->name, number, failure());
}

static bool note_outlines(void *user, void *feature, size_t number)
{
    struct builder *builder = user;
    struct geometry geometry;
    bool read = read_geometry(builder, feature, number, &geometry);
    builder->table->has_outlines |= geometry.outlines.count + geometry.lines > 0;
    geometry_free(&geometry);
    return read;
}

static bool add_feature(void *user, void *feature, size_t number)
{
    struct builder *builder = user;
    builder->feature = feature;
    if (!builder->layer->has_geometry)
        return add_attributes(builder) &&
               table_add_row(builder->table, (struct row){.place = (uint32_t)number});
    void *handle = gdal.OGR_F_GetGeometryRef(feature);
    const char *type = handle ? ogr_type_name(gdal.OGR_G_GetGeometryType(handle)) : "";
    struct geometry geometry;
    bool added = read_geometry(builder, feature, number, &geometry) &&
                 add_feature_rows(builder->table, number, type, &geometry,
                                  (struct properties){add_attributes, builder});
    geometry_free(&geometry);
    return added;
}

static bool add_header(struct builder *builder)
{
    const struct layer *layer = builder->layer;
    struct table *table = builder->table;
    if (!layer->has_geometry)
        return add_names(builder) && table_add_header(table);
    table->from_geometry = table->from_gis = true;
    table->wkt = layer->wkt ? copy_text(layer->wkt, strlen(layer->wkt)) : NULL;
    return (ogr_type_content(gdal.OGR_L_GetGeomType(layer->handle)) == OGR_POINTS ||
            layer_visit(layer, note_outlines, builder)) &&
           add_feature_header(table, (struct properties){add_names, builder});
}

bool layer_table(const struct layer *layer, const struct table_format *format, struct table *table)
{
    *table = (struct table){.name = layer->dataset.source->name,
                            .place = layer->has_geometry ? "feature" : "row"};
    if (layer->dataset.is_workbook)
        return sheet_table(layer, format, table);
    if (layer->dataset.source->form == FORM_SHAPEFILE &&
        !has_sidecar(layer->dataset.source, ".dbf"))
        warn_user("%s has no .dbf beside it, and so no attributes", table->name);
    struct builder builder = {layer,
                              table,
                              gdal.OGR_L_GetLayerDefn(layer->handle),
                              .key = "",
                              .decimal = format->decimal,
                              .encoding = format->encoding};
    if (layer->has_geometry) {
        builder.key = gdal.OGR_L_GetFIDColumn(layer->handle);
        builder.decimal = '.';
    }
    if (shapefile_folder(layer))
        builder.dbf = dbf_open(shapefile_folder(layer), gdal.OGR_L_GetName(layer->handle));
    bool read = add_header(&builder) && layer_visit(layer, add_feature, &builder);
    dbf_close(&builder.dbf);
    if (read && builder.miscoded)
        warn_user("%s: text that is not UTF-8 was read as Windows-1252; if names or labels look "
                  "wrong, give --encoding",
                  table->name);
    return read;
}
