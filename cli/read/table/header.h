/* Where a table starts, among its titles, comments and rows of units. */
#ifndef CLI_READ_TABLE_HEADER_H
#define CLI_READ_TABLE_HEADER_H

#include "read/table/table.h"

enum {
    HEAD_ROWS = 300 /* how far to look, comments aside */
};

struct start {
    size_t header; /* its row, or SIZE_MAX */
    size_t body;   /* the first row of data, or the number of rows */
    bool named;    /* the header names the coordinates */
};

/* Sets the table's header and width, and leaves its rows as they are. `columns` is NULL, or the
 * names that the user expects, between commas. */
struct start find_start(struct table *table, const char *columns);

/* Whether a cell holds a number or a geometry. */
bool is_value(const char *cell);

/* How many values a row holds; a geometry counts as two. */
size_t count_values(const struct table *table, const struct row *row);

/* A row's width without its last empty cells. */
size_t filled_width(const struct table *table, const struct row *row);

#endif
