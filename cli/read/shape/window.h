/* Windows: a box's bounds, a circle, WKT, GeoJSON, a table of vertices, a GIS file or a mask. */
#ifndef CLI_READ_SHAPE_WINDOW_H
#define CLI_READ_SHAPE_WINDOW_H

#include "read/shape/keyed.h"

/* `source` is x0,x1[,y0,y1...], circle:X,Y,R, WKT, or the path of a file. The format's encoding is
 * for a file that is not Unicode. The caller frees `*window`, even after a failure. */
bool window_read(const char *source, const struct table_format *format, cdpp_window **window);
bool window_parse(const struct text *text, const struct table_format *format, cdpp_window **window);

/* As window_read(), for the patterns of a table of points, which may be NULL. Free `*windows` even
 * after a failure. */
bool windows_read(const char *source, const struct table_format *format,
                  const struct keyed_table *points, struct windows *windows);

/* Whether `source` is meant as the numbers of a box or a circle, be they right or wrong. */
bool is_bounds(const char *source);

#endif
