/* Patterns that are laid over each other seem denser, and repel less, than any one of them. */
#ifndef CLI_READ_TABLE_POOLING_H
#define CLI_READ_TABLE_POOLING_H

#include "read/table/columns.h"
#include "read/table/key.h"

/* Points as they were read from a table. */
struct pooling {
    const struct table *table;
    const struct key *key;
    const struct columns *columns;
    const struct points *points;
    const size_t *rows; /* of each point */
    bool has_window;
};

/* Warns of the columns, beyond the key, that seem to tell patterns apart. */
bool warn_of_pooling(const struct pooling *pooling);

#endif
