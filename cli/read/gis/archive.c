#include "read/gis/archive.h"

#include "base/memory.h"
#include "read/bounds.h"
#include "read/gis/gdal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcasecmp(text + strlen(text) - strlen(end), end) == 0;
}

/* The caller frees it. */
static char *member_path(const char *archive, const char *member)
{
    size_t size = strlen(archive) + strlen(member) + sizeof "/vsizip/{}/";
    char *path = allocate(size, 1);
    snprintf(path, size, "/vsizip/{%s}%s%s", archive, *member ? "/" : "", member);
    return path;
}

/* By unpacking it, since the size that it declares may be false. */
static bool add_size(const char *name, const char *path, size_t *total)
{
    char block[1 << 16];
    void *file = gdal.VSIFOpenL(path, "rb");
    for (size_t got = 1; file && got > 0 && *total <= MAX_FILE_BYTES; *total += got)
        got = gdal.VSIFReadL(block, 1, sizeof block, file);
    if (file)
        gdal.VSIFCloseL(file);
    return *total <= MAX_FILE_BYTES ||
           fail("%s unpacks to more than the limit of %d MiB: keep only what is needed", name,
                MAX_FILE_BYTES / MIB);
}

static bool note_shapefile(const char *name, const char *path, struct archive *archive)
{
    char *folder = copy_text(path, (size_t)(strrchr(path, '/') - path));
    bool alone = !archive->shapefiles || strcmp(archive->shapefiles, folder) == 0;
    free(archive->shapefiles);
    archive->shapefiles = folder;
    return alone || fail("%s has shapefiles in several folders: unpack it, and give one", name);
}

bool archive_survey(const char *name, const char *path, struct archive *archive)
{
    *archive = (struct archive){0};
    char *root = member_path(path, ""), **members = gdal.VSIReadDirRecursive(root);
    bool sound = members || fail("%s starts as a workbook or a ZIP archive does, but is damaged "
                                 "or cut short",
                                 name);
    bool is_workbook = false;
    size_t total = 0;
    for (char **member = members; sound && *member; member++) {
        if (ends_with(*member, "/"))
            continue;
        char *inner = member_path(path, *member);
        bool is_shapefile = ends_with(*member, ".shp") && !strstr(*member, "__MACOSX/");
        sound = add_size(name, inner, &total) &&
                (!is_shapefile || note_shapefile(name, inner, archive));
        is_workbook |= strcasecmp(*member, "xl/workbook.xml") == 0;
        archive->has_cpg |= ends_with(*member, ".cpg");
        free(inner);
    }
    gdal.CSLDestroy(members);
    free(root);
    return sound && (is_workbook || archive->shapefiles ||
                     fail("%s is a ZIP archive with no shapefile, and no xlsx workbook: unpack it, "
                          "or save the table as xlsx or CSV",
                          name));
}
