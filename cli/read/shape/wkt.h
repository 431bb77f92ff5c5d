/* Well-known text. GEOS reads neither its curves nor its measures before release 3.13. */
#ifndef CLI_READ_SHAPE_WKT_H
#define CLI_READ_SHAPE_WKT_H

#include "read/shape/geometry.h"
#include "read/table/table.h"

/* Whether a geometry's type, and its bracket or EMPTY, start the text. */
bool is_wkt(const char *text);

/* Whether a file is nothing but geometries, one after another. */
bool is_wkt_list(const struct text *text);

/* Makes such a file a table with a geometry in each row. */
bool wkt_table(const struct text *text, struct table *table);

/* Reads a text that is one geometry. A closed line counts as a polygon. Free `*geometry` even after
 * a failure. */
bool wkt_read(const char *text, struct geometry *geometry);

#endif
