/* Which rows of a table are wanted, and which pattern each belongs to. */
#ifndef CLI_READ_TABLE_GROUPS_H
#define CLI_READ_TABLE_GROUPS_H

#include "read/table/key.h"

struct group {
    size_t row;          /* its first in the table */
    bool labelled;       /* by a pattern column */
    size_t first, count; /* in `rows` */
    size_t rows_in_file; /* wanted or not */
};

struct groups {
    struct key key;
    struct group *groups;
    size_t count, capacity;
    size_t *rows;    /* those wanted, group after group */
    bool *taken;     /* for each column, whether it holds labels or is tested */
    char *unmatched; /* if the conditions selected no row, a sentence that says so */
};

/* Free `*groups` even after a failure. */
bool group_rows(const struct table *table, const struct point_request *request,
                struct groups *groups);
void groups_free(struct groups *groups);

#endif
