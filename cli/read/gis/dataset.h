/* A source as GDAL sees it. GDAL is never given the user's path, which it might take for a URL or a
 * connection, and beside which it might write. It gets a folder in memory that holds the file and
 * its known sidecars under plain names, and one driver to open them with. */
#ifndef CLI_READ_GIS_DATASET_H
#define CLI_READ_GIS_DATASET_H

#include "read/gis/gdal.h"
#include "read/source.h"

enum {
    MAX_SIDECARS = 8
};

struct dataset {
    const struct source *source;
    void *handle;
    bool is_workbook;
    char folder[40];
    struct contents sidecars[MAX_SIDECARS];
    size_t sidecar_count;
};

/* `encoding` is NULL, or that of a shapefile, whatever its .cpg says. Close `*dataset` even after a
 * failure. */
bool dataset_open(struct source *source, const char *encoding, struct dataset *dataset);
void dataset_close(struct dataset *dataset);

/* Fails, in GDAL's words, if it has met an error. */
bool dataset_is_sound(const struct dataset *dataset);

/* Sets `*wkt`, which the caller frees, from a system that GDAL found. If that is NULL, it is the
 * text of the .prj, or NULL. */
bool dataset_system(const struct dataset *dataset, void *found, char **wkt);

/* Finds the source's part among `count` names, or else as a number from 1. `what` is "layer",
 * "sheet" or "band". */
bool find_part(const struct source *source, const char *what, const char *const *names,
               size_t count, size_t *index);

/* Fails, with the advice to choose one of those names. */
bool ask_for_part(const struct source *source, const char *what, const char *const *names,
                  size_t count);

#endif
