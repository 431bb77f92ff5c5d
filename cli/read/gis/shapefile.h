/* Whether the parts of a shapefile belong together. GDAL stops at the end of the shortest, and says
 * nothing of the shapes that are then lost. */
#ifndef CLI_READ_GIS_SHAPEFILE_H
#define CLI_READ_GIS_SHAPEFILE_H

#include <stdbool.h>

/* `folder` and `layer` are as GDAL knows them, and `name` is for messages. */
bool shapefile_is_whole(const char *name, const char *folder, const char *layer);

/* Opens one part for GDAL's VSIFReadL(); NULL if there is none. */
void *shapefile_part(const char *folder, const char *layer, const char *suffix,
                     const char *in_capitals);

#endif
