/* Selecting rows by COLUMN=VALUE. A row must have one of the values given for each column. */
#ifndef CLI_READ_TABLE_CONDITIONS_H
#define CLI_READ_TABLE_CONDITIONS_H

#include "read/points.h"

struct conditions {
    size_t count;
    size_t columns[MAX_CONDITIONS];
    char *values[MAX_CONDITIONS];
    bool warned; /* of a value that nearly matches */
};

/* Free `*conditions` even after a failure. */
bool conditions_create(const struct table *table, const struct point_request *request,
                       struct conditions *conditions);
void conditions_free(struct conditions *conditions);

/* Whether a row passes the test on the column of condition `which`. */
bool condition_holds(struct conditions *conditions, size_t which, const struct table *table,
                     size_t row);

/* A sentence, which the caller frees, on why no row was selected. */
char *explain_no_match(struct conditions *conditions, const struct table *table);

#endif
