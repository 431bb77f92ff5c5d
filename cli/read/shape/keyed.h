/* What one --window gives: a window for all patterns; or, if it is a table that has columns of the
 * patterns' key, one for each value of those columns. */
#ifndef CLI_READ_SHAPE_KEYED_H
#define CLI_READ_SHAPE_KEYED_H

#include "read/table/key.h"

struct keyed_window {
    char *label;      /* for messages */
    struct row *rows; /* of the table of windows */
    size_t row_count, row_capacity;
    cdpp_window *window;
    bool used;
};

/* Start it as {0}. */
struct windows {
    cdpp_window *shared; /* or else: */
    struct keyed_window *items;
    size_t count, capacity;
    const char *name;       /* of the file */
    char *columns[MAX_KEY]; /* as the table of points names them */
    size_t column_count;
    json_t *exact, *folded; /* an item's number, by its cells */
};

/* A table of points, with its key. */
struct keyed_table {
    const struct table *table;
    struct key key;
};

/* Deals the rows of a table of windows among items, which have no window yet. There are none unless
 * the table has a column of the key. */
void windows_deal(struct windows *windows, const struct table *table,
                  const struct keyed_table *points);

/* Any one of them, or NULL. */
const cdpp_window *windows_first(const struct windows *windows);

/* Sets `matches[i]` to the window of pattern i, borrowed, or fails if it has none. */
bool windows_match(struct windows *windows, const struct table *table, const struct points *points,
                   const cdpp_window **matches);

/* A window with no point in it is data, so it is not passed over in silence. */
void warn_of_unused_windows(const struct windows *windows);

void windows_free(struct windows *windows);

#endif
