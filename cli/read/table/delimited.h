/* Tables whose cells lie between separators. */
#ifndef CLI_READ_TABLE_DELIMITED_H
#define CLI_READ_TABLE_DELIMITED_H

#include "read/table/table.h"

/* Fills an empty table, and leaves only data in its rows. */
bool delimited_table(const struct text *text, const struct table_format *format,
                     struct table *table);

/* The second half of that, for a table that holds every row of its file. */
bool find_data(struct table *table, const struct table_format *format);

#endif
