/* The files of ppinit, in R's package spatial: a count, a title, "x0 x1 y0 y1 scale", and then
 * pairs of coordinates, any number to a line. The scale divides them all. */
#ifndef CLI_READ_TABLE_PPINIT_H
#define CLI_READ_TABLE_PPINIT_H

#include "read/table/table.h"

bool is_ppinit(const struct text *text);

/* Fills an empty table with x and y, and sets its window. */
bool ppinit_table(const struct text *text, struct table *table);

#endif
