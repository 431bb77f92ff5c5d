/* Where a cell of delimited text starts and ends. Telling a stray quote from one that opens a cell
 * means looking ahead and going back, which a streaming parser of CSV cannot do. */
#ifndef CLI_READ_TABLE_CELLS_H
#define CLI_READ_TABLE_CELLS_H

#include <stdbool.h>
#include <stddef.h>

/* How a quote is written within quotes. Two of them stand for one in every dialect. */
enum escapes {
    DOUBLED,
    BACKSLASH,      /* \" as in R's write.table, where any other backslash is plain */
    BACKSLASH_BOTH, /* \" and \\ as in MySQL and Python */
    ESCAPE_COUNT
};

struct dialect {
    char separator; /* ' ' for runs of blanks, '\n' for a single column */
    enum escapes escapes;
};

struct cell {
    const char *start, *end; /* without the quotes around it */
    const char *next;        /* the next cell; or, after the last, the end of the line */
    bool last;
    bool quoted;
    bool unclosed; /* it starts with a quote that nothing closes, and was taken as it stands */
    bool odd;      /* it has a quote that the dialect does not allow there */
};

/* The cell at `at`. Its quotes may hold line breaks unless `one_line`. */
struct cell scan_cell(struct dialect dialect, const char *at, bool one_line);

/* Writes a quoted cell's text, which is no longer than the cell, and returns its length. */
size_t unescape(struct dialect dialect, struct cell cell, char *text);

#endif
