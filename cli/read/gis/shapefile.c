#include "read/gis/shapefile.h"

#include "base/memory.h"
#include "read/gis/gdal.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In bytes. A shape's header has its number, from 1, and its length. Its entry in the index has its
 * offset and that length, both in words. */
enum {
    FILE_LENGTH_AT = 24,
    FILE_HEADER = 100,
    SHAPE_HEADER = 8,
    INDEX_ENTRY = 8,
    WORD = 2,
    ROW_COUNT_AT = 4 /* in a .dbf */
};

void *shapefile_part(const char *folder, const char *layer, const char *suffix,
                     const char *in_capitals)
{
    size_t size = strlen(folder) + strlen(layer) + sizeof "/.shp";
    char *path = allocate(size, 1);
    void *file = NULL;
    for (int i = 0; !file && i < 2; i++) {
        snprintf(path, size, "%s/%s%s", folder, layer, i ? in_capitals : suffix);
        file = gdal.VSIFOpenL(path, "rb");
    }
    free(path);
    return file;
}

/* Four bytes as a number; 0 past the end. */
static uint64_t read_number(void *file, bool big_endian)
{
    unsigned char bytes[4];
    uint64_t number = 0;
    if (gdal.VSIFReadL(bytes, sizeof bytes, 1, file) == 1)
        for (size_t i = 0; i < sizeof bytes; i++)
            number = number << 8 | bytes[big_endian ? i : sizeof bytes - 1 - i];
    return number;
}

static uint64_t number_at(void *file, uint64_t offset, bool big_endian)
{
    return gdal.VSIFSeekL(file, offset, SEEK_SET) == 0 ? read_number(file, big_endian) : 0;
}

/* Returns how many shapes it lists, and sets where the furthest of them ends. */
static size_t read_index(void *index, uint64_t *end)
{
    uint64_t length = WORD * number_at(index, FILE_LENGTH_AT, true);
    size_t count = length < FILE_HEADER ? 0 : (length - FILE_HEADER) / INDEX_ENTRY;
    *end = FILE_HEADER;
    gdal.VSIFSeekL(index, FILE_HEADER, SEEK_SET);
    for (size_t i = 0; i < count; i++) {
        uint64_t start = WORD * read_number(index, true);
        uint64_t stop = start + SHAPE_HEADER + WORD * read_number(index, true);
        if (start == 0) /* a gap, or an index that is cut short: GDAL judges those */
            break;
        *end = stop > *end ? stop : *end;
    }
    return count;
}

static bool agree(const char *name, void *shapes, void *index, void *table)
{
    uint64_t end;
    size_t count = read_index(index, &end);
    /* An edit may leave unused bytes at the end, but they do not start as a further shape. */
    if (end < WORD * number_at(shapes, FILE_LENGTH_AT, true) &&
        number_at(shapes, end, true) == count + 1)
        return fail("%s has more shapes than the %zu that its .shx lists, so they are not of one "
                    "version: restore the .shx, or move it away and it will be done without",
                    name, count);
    size_t rows = table ? number_at(table, ROW_COUNT_AT, false) : count;
    return rows == count ||
           fail("%s has %zu shapes, but its .dbf has %zu rows, so they are not of one version: "
                "restore the .dbf, or move it away to read the shapes alone",
                name, count, rows);
}

bool shapefile_is_whole(const char *name, const char *folder, const char *layer)
{
    void *parts[] = {shapefile_part(folder, layer, ".shp", ".SHP"),
                     shapefile_part(folder, layer, ".shx", ".SHX"),
                     shapefile_part(folder, layer, ".dbf", ".DBF")};
    bool whole = !parts[0] || !parts[1] || agree(name, parts[0], parts[1], parts[2]);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i])
            gdal.VSIFCloseL(parts[i]);
    return whole;
}
