/* Text into rows and cells, at a known separator. */
#ifndef CLI_READ_TABLE_SPLIT_H
#define CLI_READ_TABLE_SPLIT_H

#include "read/table/table.h"

/* Adds the rows that are not blank, at `table->separator`, until `most_rows` of them are not
 * comments. A comment is split too, without its mark: it may be the header. */
bool split_rows(const struct text *text, size_t most_rows, struct table *table);

/* The separator that a first line such as "sep=;" declares to Excel, or 0. */
char declared_separator(const struct text *text);

#endif
