/* Features as the rows of a table: x, y, z, and then their properties. In a table that has
 * outlines, the geometry's type and area come last. */
#ifndef CLI_READ_TABLE_FEATURE_ROWS_H
#define CLI_READ_TABLE_FEATURE_ROWS_H

#include "read/shape/geometry.h"
#include "read/table/table.h"

/* Adds a cell for each property: its name, or its value. */
struct properties {
    bool (*add)(void *user);
    void *user;
};

bool add_feature_header(struct table *table, struct properties names);

/* A row for each point, and one for the centroid of any outlines. A feature with neither has a row
 * with no coordinates. */
bool add_feature_rows(struct table *table, size_t number, const char *type,
                      const struct geometry *geometry, struct properties values);

#endif
