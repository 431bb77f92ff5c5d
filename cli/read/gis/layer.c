#include "read/gis/layer.h"

#include "base/memory.h"
#include "read/bounds.h"
#include "read/gis/shapefile.h"
#include "read/table/header.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* How well a layer suits, for choosing one where none is named. */
enum merit {
    EMPTY_SHEET,
    NO_GEOMETRY,
    OTHER_CONTENT,
    WANTED_CONTENT
};

/* A sheet of notes has no number. */
static enum merit merit_of_sheet(void *handle)
{
    int width = gdal.OGR_FD_GetFieldCount(gdal.OGR_L_GetLayerDefn(handle));
    bool has_value = false;
    void *row;
    for (size_t seen = 0;
         !has_value && seen < HEAD_ROWS && (row = gdal.OGR_L_GetNextFeature(handle)); seen++) {
        for (int i = 0; i < width; i++)
            has_value |= is_value(gdal.OGR_F_GetFieldAsString(row, i));
        gdal.OGR_F_Destroy(row);
    }
    return has_value ? WANTED_CONTENT : width > 0 ? OTHER_CONTENT : EMPTY_SHEET;
}

static enum merit merit_of(const struct dataset *dataset, void *handle, enum ogr_content wanted)
{
    if (dataset->is_workbook)
        return merit_of_sheet(handle);
    unsigned type = gdal.OGR_L_GetGeomType(handle);
    if (type == wkbNone)
        return NO_GEOMETRY;
    enum ogr_content content = ogr_type_content(type);
    return content == wanted || content == OGR_ANYTHING ? WANTED_CONTENT : OTHER_CONTENT;
}

/* Keeps the names of the layers that suit best, and returns how many they are. */
static size_t keep_best(struct layer *layer, enum ogr_content wanted, const char **names,
                        size_t count)
{
    enum merit best = EMPTY_SHEET;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        void *handle = gdal.GDALDatasetGetLayer(layer->dataset.handle, (int)i);
        enum merit merit = merit_of(&layer->dataset, handle, wanted);
        if (merit < best)
            continue;
        kept = merit > best ? 0 : kept;
        best = merit;
        names[kept++] = names[i];
        layer->handle = handle;
    }
    return kept;
}

static bool choose(struct layer *layer, enum ogr_content wanted)
{
    const struct source *source = layer->dataset.source;
    const char *what = layer->dataset.is_workbook ? "sheet" : "layer";
    size_t count = (size_t)gdal.GDALDatasetGetLayerCount(layer->dataset.handle), index = 0;
    if (count == 0)
        return fail("%s has no %s that can be read%s", source->name, what,
                    source->form == FORM_ZIP ? ": if a shapefile in it lacks its .shx, unpack it"
                                             : "");
    if (source->part && source->form == FORM_SHAPEFILE)
        return fail("cannot open %s: a shapefile has one layer, so give its name alone",
                    source->name);
    const char **names = allocate(count, sizeof *names);
    for (size_t i = 0; i < count; i++)
        names[i] = gdal.OGR_L_GetName(gdal.GDALDatasetGetLayer(layer->dataset.handle, (int)i));
    bool chosen;
    if (source->part) {
        chosen = find_part(source, what, names, count, &index);
        layer->handle = chosen ? gdal.GDALDatasetGetLayer(layer->dataset.handle, (int)index) : NULL;
    } else {
        count = keep_best(layer, wanted, names, count);
        chosen = count == 1 || ask_for_part(source, what, names, count);
    }
    free(names);
    return chosen;
}

/* GDAL would pass over one that iconv does not know. */
static bool is_known(const char *encoding)
{
    struct text text;
    bool known = text_decode("", "", 0, encoding, &text);
    text_free(&text);
    return known;
}

const char *shapefile_folder(const struct layer *layer)
{
    const struct dataset *dataset = &layer->dataset;
    if (dataset->is_workbook || dataset->source->form == FORM_GEOPACKAGE)
        return NULL;
    return dataset->source->form == FORM_ZIP ? gdal.GDALGetDescription(dataset->handle)
                                             : dataset->folder;
}

static bool is_whole(const struct layer *layer)
{
    const char *folder = shapefile_folder(layer);
    return !folder || shapefile_is_whole(layer->dataset.source->name, folder,
                                         gdal.OGR_L_GetName(layer->handle));
}

/* The encoding to open a shapefile again with; NULL if GDAL could use its .cpg, or nothing better
 * is known. ArcGIS writes code pages as "ANSI 1250" and "OEM 866", which GDAL passes over. */
static const char *better_encoding(const struct layer *layer, const char *given, char page[16])
{
    if (!shapefile_folder(layer))
        return NULL;
    const char *used = gdal.GDALGetMetadataItem(layer->handle, "SOURCE_ENCODING", "SHAPEFILE");
    bool is_used = used && *used;
    const char *stated = gdal.GDALGetMetadataItem(layer->handle, "CPG_VALUE", "SHAPEFILE");
    if (stated && is_used)
        return NULL;
    if (given || !stated)
        return given;
    snprintf(page, 16, "CP%.5s", stated + strcspn(stated, "0123456789"));
    return is_known(page) ? page : NULL;
}

static bool open_layer(struct source *source, const char *encoding, enum ogr_content wanted,
                       struct layer *layer)
{
    return dataset_open(source, encoding, &layer->dataset) && choose(layer, wanted) &&
           is_whole(layer);
}

bool layer_open(struct source *source, const char *encoding, enum ogr_content wanted,
                struct layer *layer)
{
    *layer = (struct layer){0};
    if (!is_known(encoding) || !open_layer(source, NULL, wanted, layer))
        return false;
    char page[16];
    encoding = better_encoding(layer, encoding, page);
    if (encoding) {
        layer_close(layer);
        if (!open_layer(source, encoding, wanted, layer))
            return false;
    }
    if (!layer->dataset.is_workbook)
        forget_gdal_error(); /* of other layers, or of their systems */
    layer->has_geometry = gdal.OGR_L_GetGeomType(layer->handle) != wkbNone;
    return !layer->has_geometry ||
           dataset_system(&layer->dataset, gdal.OGR_L_GetSpatialRef(layer->handle), &layer->wkt);
}

void layer_close(struct layer *layer)
{
    dataset_close(&layer->dataset);
    free(layer->wkt);
    *layer = (struct layer){0};
}

bool layer_visit(const struct layer *layer, bool (*visit)(void *user, void *feature, size_t number),
                 void *user)
{
    gdal.OGR_L_ResetReading(layer->handle);
    for (size_t number = 1; number <= MAX_POINTS; number++) {
        void *feature = gdal.OGR_L_GetNextFeature(layer->handle);
        bool going =
            dataset_is_sound(&layer->dataset) && (!feature || visit(user, feature, number));
        if (feature)
            gdal.OGR_F_Destroy(feature);
        if (!going || !feature)
            return going;
    }
    return fail("%s passes the limit of %d rows: split it into several files",
                layer->dataset.source->name, MAX_POINTS);
}

struct outliner {
    const char *name;
    struct border *border;
};

static bool add_outline(void *user, void *feature, size_t number)
{
    const struct outliner *outliner = user;
    struct geometry geometry = {0};
    bool added = ogr_geometry_add(gdal.OGR_F_GetGeometryRef(feature), &geometry) &&
                 border_add(outliner->border, &geometry, number);
    geometry_free(&geometry);
    return added || fail("%s, feature %zu: %s", outliner->name, number, failure());
}

bool layer_border(const struct layer *layer, struct border *border)
{
    border->place = "feature";
    return layer_visit(layer, add_outline, &(struct outliner){layer->dataset.source->name, border});
}
