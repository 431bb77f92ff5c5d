/* Boxes, in the ways that people write their bounds. */
#ifndef CLI_READ_SHAPE_BOX_H
#define CLI_READ_SHAPE_BOX_H

#include "read/shape/geometry.h"
#include "read/table/table.h"

/* Whether a text is numbers on one line, or numbers that each have a name such as xmin. */
bool is_box(const char *text);

/* Reads such a text. `name` is what to call it in a message. */
bool box_parse(const char *text, const char *name, cdpp_window **window);

/* Whether a table has columns such as xmin, xmax, ymin and ymax, and none for x. */
bool has_bounds(const struct table *table);

/* Reads such a table: its only row into `*window`, or else each row as a rectangle of `border`. */
bool box_table(const struct table *table, const struct table_format *format, struct border *border,
               cdpp_window **window);

/* What the numbers of a box would mean if they were two corners, where they were read as
 * x0,x1,y0,y1; NULL if they could not be. The caller frees it. */
cdpp_window *box_as_corners(const cdpp_window *box);

#endif
