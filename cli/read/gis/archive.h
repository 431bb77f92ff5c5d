/* What a ZIP archive holds: a workbook, or shapefiles. */
#ifndef CLI_READ_GIS_ARCHIVE_H
#define CLI_READ_GIS_ARCHIVE_H

#include "read/source.h"

/* Fails if it holds neither, is damaged, or unpacks to more than a file may have. `path` is GDAL's.
 * `*shapefiles` gets GDAL's path of their folder, or NULL for a workbook. Free it even after a
 * failure. */
bool archive_survey(const struct source *source, const char *path, char **shapefiles);

#endif
