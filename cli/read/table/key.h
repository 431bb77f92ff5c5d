/* The columns that together say which pattern a row belongs to. */
#ifndef CLI_READ_TABLE_KEY_H
#define CLI_READ_TABLE_KEY_H

#include "read/points.h"

#include <jansson.h>

enum {
    MAX_KEY = MAX_PATTERN_COLUMNS + 1
};

struct key {
    size_t columns[MAX_KEY], count;
    size_t labels; /* so many are pattern columns, and the group column follows */
    bool complete; /* the user has said that no other column tells patterns apart */
};

bool find_key(const struct table *table, const struct point_request *request, struct key *key);
bool key_has(const struct key *key, size_t column);

/* The cells of a row in `count` columns, each read by `cell`, with `joint` between them. The caller
 * frees it. */
char *join_cells(const struct table *table, size_t row, const size_t *columns, size_t count,
                 const char *(*cell)(const struct table *, size_t, size_t), const char *joint);

/* A joint that is in no cell, since it is not UTF-8. */
#define UNIQUE_JOINT "\xFF"

/* The number that `text` has in a JSON object, which serves as a hash table. A new text gets
 * `fresh`. */
size_t look_up(json_t *numbers, const char *text, size_t fresh);

#endif
