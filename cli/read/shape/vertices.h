/* A window's rings from a table of their vertices. */
#ifndef CLI_READ_SHAPE_VERTICES_H
#define CLI_READ_SHAPE_VERTICES_H

#include "read/shape/geometry.h"
#include "read/table/table.h"

bool border_from_vertices(const struct table *table, const struct table_format *format,
                          struct border *border);

#endif
