/* What a ZIP archive holds: a workbook, or shapefiles. */
#ifndef CLI_READ_GIS_ARCHIVE_H
#define CLI_READ_GIS_ARCHIVE_H

#include <stdbool.h>

struct archive {
    char *shapefiles; /* GDAL's path of their folder; NULL in a workbook */
    bool has_cpg;
};

/* Fails if it holds neither, or unpacks to more than a file may have. `path` is GDAL's. Free
 * `shapefiles` even after a failure. */
bool archive_survey(const char *name, const char *path, struct archive *archive);

#endif
