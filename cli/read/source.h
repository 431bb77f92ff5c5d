/* A file that the user has named: its bytes, and its form. */
#ifndef CLI_READ_SOURCE_H
#define CLI_READ_SOURCE_H

#include "read/text.h"

enum file_form {
    FORM_TEXT,
    FORM_SHAPEFILE,
    FORM_GEOPACKAGE,
    FORM_ZIP, /* a workbook, or shapefiles */
    FORM_TIFF,
    FORM_PNG
};

/* Bytes that were read, or mapped so that only the pages in use are. Changing them does not change
 * the file. */
struct contents {
    char *bytes;
    size_t size;
    bool mapped;
};

struct source {
    const char *name; /* for messages; borrowed */
    char *path;
    const char *part; /* the layer, sheet or band that FILE:PART names, or NULL; borrowed */
    enum file_form form;
    struct contents contents; /* unpacked, if they were gzipped */
};

/* `given` is FILE, FILE:PART, or "-" for standard input. The advice is for text that passes the
 * limit. Close `*source` even after a failure. */
bool source_open(const char *given, const char *advice, struct source *source);
void source_close(struct source *source);

/* The FILE of FILE:PART, which the caller frees. A file whose own name has a colon comes first. */
char *source_path(const char *given);

static inline bool is_image(const struct source *source)
{
    return source->form == FORM_TIFF || source->form == FORM_PNG;
}

/* Such as "a shapefile". */
const char *source_kind(const struct source *source);

/* Decodes the bytes, and lets them go. Free `*text` even after a failure. */
bool source_text(struct source *source, const char *encoding, struct text *text);

bool is_regular(const char *path);

/* For a regular file. */
bool contents_map(const char *path, struct contents *contents);
void contents_free(struct contents *contents);

#endif
