#include "read/gis/dataset.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/gis/archive.h"
#include "read/gis/system.h"
#include "read/sidecar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define STEM "/file"

/* A pattern for find_sidecar(), and the suffix that GDAL sees. Of equals the later holds. */
struct sidecar {
    const char *pattern, *suffix;
};

static const struct format {
    const char *driver, *suffix;
    struct sidecar sidecars[MAX_SIDECARS];
} formats[] = {
    [FORM_SHAPEFILE] = {"ESRI Shapefile",
                        ".shp",
                        {{".shx", ".shx"}, {".dbf", ".dbf"}, {".prj", ".prj"}, {".cpg", ".cpg"}}},
    [FORM_GEOPACKAGE] = {"GPKG", ".gpkg", {{0}}},
    [FORM_ZIP] = {"XLSX", ".xlsx", {{0}}},
    [FORM_TIFF] = {"GTiff",
                   ".tif",
                   {{".wld", ".wld"},
                    {".tiffw", ".wld"},
                    {".tifw", ".wld"},
                    {".tfw", ".wld"},
                    {"+.aux.xml", ".tif.aux.xml"},
                    {"+.msk", ".tif.msk"}}},
    [FORM_PNG] = {"PNG",
                  ".png",
                  {{".wld", ".wld"},
                   {".pngw", ".wld"},
                   {".pgw", ".wld"},
                   {"+.aux.xml", ".png.aux.xml"},
                   {"+.msk", ".png.msk"}}}};

struct inner_path {
    char text[64];
};

static struct inner_path path_of(const struct dataset *dataset, const char *suffix)
{
    struct inner_path path;
    snprintf(path.text, sizeof path.text, "%s" STEM "%s", dataset->folder, suffix);
    return path;
}

static void show(const struct dataset *dataset, const char *suffix, struct contents contents)
{
    gdal.VSIFCloseL(allocated(gdal.VSIFileFromMemBuffer(path_of(dataset, suffix).text,
                                                        contents.bytes, contents.size, false)));
}

static bool show_sidecars(struct dataset *dataset, const struct sidecar *sidecar)
{
    bool shown = true;
    for (; shown && sidecar->pattern; sidecar++) {
        char *path = find_sidecar(dataset->source, sidecar->pattern);
        struct contents *contents = &dataset->sidecars[dataset->sidecar_count++];
        shown = !path || contents_map(path, contents);
        if (contents->size > 0)
            show(dataset, sidecar->suffix, *contents);
        free(path);
    }
    return shown;
}

/* While a database is being edited, its latest changes are in a file beside it. */
static bool is_settled(const struct source *source)
{
    return !has_sidecar(source, "+-wal") ||
           fail("%s may lack its latest changes, which are in %s-wal: close it in the program "
                "that is editing it, or open and close it in one",
                source->name, source->path);
}

static bool open_as(struct dataset *dataset, const char *driver, const char *path,
                    const char *encoding)
{
    const struct source *source = dataset->source;
    if (!gdal.GDALGetDriverByName(driver))
        return fail("%s is %s, and this GDAL was built without its driver \"%s\"", source->name,
                    source_kind(source), driver);
    char option[100];
    snprintf(option, sizeof option, "ENCODING=%s", encoding ? encoding : "");
    forget_gdal_error();
    dataset->is_workbook = strcmp(driver, formats[FORM_ZIP].driver) == 0;
    dataset->handle = gdal.GDALOpenEx(path, is_image(source) ? GDAL_OF_RASTER : GDAL_OF_VECTOR,
                                      (const char *[]){driver, NULL},
                                      (const char *[]){encoding ? option : NULL, NULL}, NULL);
    if (!dataset_is_sound(dataset))
        return false;
    if (!dataset->handle && source->form == FORM_GEOPACKAGE)
        return fail("%s holds no layer of features, and no table: if it holds a raster, convert "
                    "that to GeoTIFF with gdal_translate",
                    source->name);
    return dataset->handle ||
           fail("%s starts as %s does, but holds %s that can be read", source->name,
                source_kind(source), is_image(source) ? "no image" : "no layer or sheet");
}

static bool open_archive(struct dataset *dataset, const char *path, const char *encoding)
{
    char *shapefiles;
    bool opened =
        archive_survey(dataset->source, path, &shapefiles) &&
        (shapefiles ? open_as(dataset, formats[FORM_SHAPEFILE].driver, shapefiles, encoding)
                    : open_as(dataset, formats[FORM_ZIP].driver, path, NULL));
    free(shapefiles);
    return opened;
}

/* GDAL would open that file, wherever it is, as it looks for the image's mask. */
static bool names_no_overviews(const struct dataset *dataset)
{
    return !gdal.GDALGetMetadataItem(dataset->handle, "OVERVIEW_FILE", "OVERVIEWS") ||
           fail("%s, or its .aux.xml, refers to another file as OVERVIEW_FILE, and no such "
                "reference is followed: remove it",
                dataset->source->name);
}

bool dataset_open(struct source *source, const char *encoding, struct dataset *dataset)
{
    static unsigned opened; /* GDAL remembers an archive by its path */
    *dataset = (struct dataset){.source = source};
    if (!load_gdal())
        return fail("%s is %s, which %s", source->name, source_kind(source), failure());
    snprintf(dataset->folder, sizeof dataset->folder, "/vsimem/cdpp%u", opened++);
    /* A shapefile's index that is lost is made again, in memory. */
    bool lacks_index = source->form == FORM_SHAPEFILE && !has_sidecar(source, ".shx");
    gdal.CPLSetConfigOption("SHAPE_RESTORE_SHX", lacks_index ? "YES" : "NO");

    const struct format *format = &formats[source->form];
    struct inner_path path = path_of(dataset, format->suffix);
    show(dataset, format->suffix, source->contents);
    if (!show_sidecars(dataset, format->sidecars))
        return false;
    switch (source->form) {
    case FORM_ZIP:
        return open_archive(dataset, path.text, encoding);
    case FORM_SHAPEFILE:
        return open_as(dataset, format->driver, path.text, encoding);
    case FORM_GEOPACKAGE:
        return is_settled(source) && open_as(dataset, format->driver, path.text, NULL);
    default:
        return open_as(dataset, format->driver, path.text, NULL) && names_no_overviews(dataset);
    }
}

void dataset_close(struct dataset *dataset)
{
    if (dataset->handle)
        gdal.GDALClose(dataset->handle);
    if (*dataset->folder)
        gdal.VSIRmdirRecursive(dataset->folder);
    for (size_t i = 0; i < dataset->sidecar_count; i++)
        contents_free(&dataset->sidecars[i]);
    *dataset = (struct dataset){0};
}

bool dataset_is_sound(const struct dataset *dataset)
{
    if (!gdal_error())
        return true;
    struct inner_path stem = path_of(dataset, "");
    char reason[MESSAGE_SIZE / 4], *at;
    snprintf(reason, sizeof reason, "%s", gdal_error());
    while ((at = strstr(reason, stem.text))) { /* that path means nothing to the user */
        const char *rest = at + strlen(stem.text);
        *at = '*';
        memmove(at + 1, rest, strlen(rest) + 1);
    }
    return fail("%s cannot be read as %s, and may be damaged. GDAL says: %s", dataset->source->name,
                source_kind(dataset->source), reason);
}

bool dataset_system(const struct dataset *dataset, void *found, char **wkt)
{
    *wkt = system_wkt(found);
    forget_gdal_error(); /* a system that is not understood spoils no coordinate */
    enum file_form form = dataset->source->form;
    return *wkt || form == FORM_GEOPACKAGE || form == FORM_ZIP || read_prj(dataset->source, wkt);
}

static struct listing list_names(const char *const *names, size_t count)
{
    struct listing listing = {0};
    for (size_t i = 0; i < count; i++)
        listing_add(&listing, names[i]);
    return listing;
}

bool find_part(const struct source *source, const char *what, const char *const *names,
               size_t count, size_t *index)
{
    for (*index = 0; *index < count; ++*index)
        if (strcmp(names[*index], source->part) == 0)
            return true;
    for (*index = 0; *index < count; ++*index)
        if (alike(names[*index], source->part))
            return true;
    char *end;
    *index = strtoul(source->part, &end, 10) - 1;
    return (!*end && *index < count) ||
           fail("%s has no %s \"%s\". It has %s", file_name(source->path), what, source->part,
                count ? list_names(names, count).text : "none");
}

bool ask_for_part(const struct source *source, const char *what, const char *const *names,
                  size_t count)
{
    return fail("%s has the %ss %s: choose one, as in \"%s:%s\"", source->name, what,
                list_names(names, count).text, source->path, names[0]);
}
