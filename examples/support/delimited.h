/* Tables whose cells lie between separators. */
#ifndef SUPPORT_DELIMITED_H
#define SUPPORT_DELIMITED_H

#include "table.h"

/* Fills an empty table, and leaves only data in its rows. */
bool delimited_table(const struct text *text, const struct table_format *format,
                     struct table *table);

#endif
