#include "read/source.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/bounds.h"
#include "read/gzip.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
    enum file_form form;
} signatures[] = {{BYTES("\0\0\x27\x0A"), FORM_SHAPEFILE},
                  {BYTES("SQLite format 3\0"), FORM_GEOPACKAGE},
                  {BYTES("PK\3\4"), FORM_ZIP},
                  {BYTES("II*\0"), FORM_TIFF},
                  {BYTES("MM\0*"), FORM_TIFF},
                  {BYTES("II+\0"), FORM_TIFF},
                  {BYTES("MM\0+"), FORM_TIFF},
                  {BYTES("\x89PNG"), FORM_PNG}};

static enum file_form form_of(const char *bytes, size_t size)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++)
        if (size >= signatures[i].size &&
            memcmp(bytes, signatures[i].bytes, signatures[i].size) == 0)
            return signatures[i].form;
    return FORM_TEXT;
}

const char *source_kind(const struct source *source)
{
    static const char *const kinds[] = {[FORM_TEXT] = "text",
                                        [FORM_SHAPEFILE] = "a shapefile",
                                        [FORM_GEOPACKAGE] = "a GeoPackage or another database",
                                        [FORM_ZIP] = "a workbook or a ZIP archive",
                                        [FORM_TIFF] = "a TIFF image",
                                        [FORM_PNG] = "a PNG image"};
    return kinds[source->form];
}

bool is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool contents_map(const char *path, struct contents *contents)
{
    struct stat status;
    int file = open(path, O_RDONLY);
    bool mapped = file >= 0 && fstat(file, &status) == 0;
    if (mapped && status.st_size > 0) {
        size_t size = (size_t)status.st_size;
        /* A private mapping that may be written counts as memory, of which a large image could
         * need more than there is. */
        int access = size <= MAX_FILE_BYTES ? PROT_READ | PROT_WRITE : PROT_READ;
        void *bytes = mmap(NULL, size, access, MAP_PRIVATE, file, 0);
        mapped = bytes != MAP_FAILED;
        if (mapped)
            *contents = (struct contents){bytes, size, true};
    }
    if (!mapped)
        set_failure("cannot read %s: %s", path, strerror(errno));
    if (file >= 0)
        close(file);
    return mapped;
}

void contents_free(struct contents *contents)
{
    if (contents->mapped)
        munmap(contents->bytes, contents->size);
    else
        free(contents->bytes);
    *contents = (struct contents){0};
}

char *source_path(const char *given)
{
    char *path = copy_text(given, strlen(given)), *colon;
    if (access(path, F_OK) == 0)
        return path;
    while ((colon = strrchr(path, ':'))) {
        *colon = '\0';
        if (strcmp(path, "-") == 0 || is_regular(path))
            return path;
    }
    memcpy(path, given, strlen(given) + 1);
    return path;
}

/* Without taking anything from a pipe. */
static bool is_mappable(const char *path)
{
    char head[16];
    FILE *stream = strcmp(path, "-") != 0 && is_regular(path) ? fopen(path, "rb") : NULL;
    if (!stream)
        return false;
    size_t size = fread(head, 1, sizeof head, stream);
    fclose(stream);
    return form_of(head, size) != FORM_TEXT;
}

static bool load(struct source *source, const char *advice)
{
    struct stat status;
    if (strcmp(source->path, "-") != 0 && stat(source->path, &status) == 0 &&
        S_ISDIR(status.st_mode))
        return fail("cannot read %s: %s. Give a file in it; or, if it is a geodatabase, convert it "
                    "to a GeoPackage with ogr2ogr",
                    source->path, strerror(EISDIR));
    if (is_mappable(source->path))
        return contents_map(source->path, &source->contents);
    struct text raw = {0};
    bool read = read_bytes(source->path, MAX_FILE_BYTES, advice, &raw) &&
                (!is_gzip(&raw) || gunzip(&raw, MAX_FILE_BYTES, advice));
    source->contents = (struct contents){raw.bytes, raw.size, false};
    if (!raw.bytes && (strstr(source->path, "://") || strncmp(source->path, "/vsi", 4) == 0))
        return fail("%s. Only local files are read", failure());
    return read;
}

/* An index starts as its shapefile does, and a .dbf with its version. */
static bool is_lesser_part(const struct source *source)
{
    const char *extension = strrchr(source->path, '.');
    return extension && is_among(".dbf|.shx|.sbn|.sbx", extension, strlen(extension)) &&
           source->contents.size > 0 && (unsigned char)source->contents.bytes[0] < '\t';
}

bool source_open(const char *given, const char *advice, struct source *source)
{
    *source = (struct source){.name = file_name(given), .path = source_path(given)};
    if (given[strlen(source->path)])
        source->part = given + strlen(source->path) + 1;
    if (!load(source, advice))
        return false;
    if (is_lesser_part(source))
        return fail("%s is a part of a shapefile: give the .shp", source->name);
    source->form = form_of(source->contents.bytes, source->contents.size);
    return source->form != FORM_TEXT || !source->part ||
           fail("cannot open %s: %s is text, which has no layers, sheets or bands", given,
                file_name(source->path));
}

void source_close(struct source *source)
{
    contents_free(&source->contents);
    free(source->path);
    *source = (struct source){0};
}

bool source_text(struct source *source, const char *encoding, struct text *text)
{
    bool decoded =
        text_decode(source->name, source->contents.bytes, source->contents.size, encoding, text);
    contents_free(&source->contents);
    return decoded;
}
