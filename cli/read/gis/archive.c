#include "read/gis/archive.h"

#include "base/memory.h"
#include "base/number.h"
#include "read/bounds.h"
#include "read/gis/gdal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>

enum {
    CHECKSUM_AT = 16 /* in an entry of the central directory */
};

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

struct member_survey {
    const char *name;
    double *checksums; /* those that the archive lists, rising */
    size_t count, capacity;
    size_t total; /* the bytes unpacked so far */
};

/* Each entry of the central directory has its member's CRC-32, in every variant of the format.
 * Packed bytes that look like an entry only add a number to the list. */
static void list_checksums(struct contents contents, struct member_survey *survey)
{
    const unsigned char *bytes = (const unsigned char *)contents.bytes;
    for (size_t at = 0; at + CHECKSUM_AT + 4 <= contents.size; at++) {
        if (memcmp(bytes + at, "PK\1\2", 4) != 0)
            continue;
        double checksum = 0;
        for (size_t i = 4; i-- > 0;)
            checksum = 256 * checksum + bytes[at + CHECKSUM_AT + i];
        survey->checksums =
            reserve(survey->checksums, &survey->capacity, survey->count + 1, sizeof checksum);
        survey->checksums[survey->count++] = checksum;
    }
    if (survey->count > 0)
        qsort(survey->checksums, survey->count, sizeof *survey->checksums, compare_numbers);
}

/* By unpacking it: the size that it declares may be false, and GDAL checks no member that is stored
 * as it is. */
static bool check_member(struct member_survey *survey, const char *member, const char *path)
{
    Bytef block[1 << 16];
    void *file = gdal.VSIFOpenL(path, "rb");
    if (!file)
        return true;
    uLong sum = 0;
    for (size_t got = 1; got > 0 && survey->total <= MAX_FILE_BYTES; survey->total += got) {
        got = gdal.VSIFReadL(block, 1, sizeof block, file);
        sum = crc32(sum, block, (uInt)got);
    }
    gdal.VSIFCloseL(file);
    if (survey->total > MAX_FILE_BYTES)
        return fail("%s unpacks to more than the limit of %d MiB: keep only what is needed",
                    survey->name, MAX_FILE_BYTES / MIB);
    double checksum = (double)sum;
    return (survey->count > 0 && bsearch(&checksum, survey->checksums, survey->count,
                                         sizeof checksum, compare_numbers)) ||
           fail("%s is damaged, for %.200s in it fails its checksum: copy it again", survey->name,
                member);
}

static bool note_shapefile(const char *name, const char *path, char **shapefiles)
{
    char *folder = copy_text(path, (size_t)(strrchr(path, '/') - path));
    bool alone = !*shapefiles || strcmp(*shapefiles, folder) == 0;
    free(*shapefiles);
    *shapefiles = folder;
    return alone || fail("%s has shapefiles in several folders: unpack it, and give one", name);
}

bool archive_survey(const struct source *source, const char *path, char **shapefiles)
{
    const char *name = source->name;
    *shapefiles = NULL;
    char *root = member_path(path, ""), **members = gdal.VSIReadDirRecursive(root);
    bool sound = members || fail("%s starts as a workbook or a ZIP archive does, but is damaged "
                                 "or cut short",
                                 name);
    bool is_workbook = false;
    struct member_survey survey = {.name = name};
    list_checksums(source->contents, &survey);
    for (char **member = members; sound && *member; member++) {
        if (ends_with(*member, "/"))
            continue;
        char *inner = member_path(path, *member);
        bool is_shapefile = ends_with(*member, ".shp") && !strstr(*member, "__MACOSX/");
        sound = check_member(&survey, *member, inner) &&
                (!is_shapefile || note_shapefile(name, inner, shapefiles));
        is_workbook |= strcasecmp(*member, "xl/workbook.xml") == 0;
        free(inner);
    }
    gdal.CSLDestroy(members);
    free(survey.checksums);
    free(root);
    return sound && (is_workbook || *shapefiles ||
                     fail("%s is a ZIP archive with no shapefile, and no xlsx workbook: unpack it, "
                          "or save the table as xlsx or CSV",
                          name));
}
