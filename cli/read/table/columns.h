/* Which columns of a table hold the coordinates, and how their numbers are written. */
#ifndef CLI_READ_TABLE_COLUMNS_H
#define CLI_READ_TABLE_COLUMNS_H

#include "read/points.h"

struct columns {
    size_t dimension;
    size_t axes[MAX_DIMENSION];
    size_t wkt; /* the column of geometries that stands for them all, or NO_COLUMN */
    char decimal;
    bool dropped_altitude; /* of a GIS file, although it varies */
};

/* `taken` says which columns have another use. Where there is a doubt it fails with a list. */
bool choose_columns(const struct table *table, const struct point_request *request,
                    const bool *taken, struct columns *columns);

/* Whether most of the first cells of a column that are not missing pass the test. */
bool column_holds(const struct table *table, size_t column, bool (*test)(const char *cell));

/* Sets `decimal` to the one given, or else to the one that the coordinates show. */
bool choose_decimal(const struct table *table, const struct table_format *format,
                    struct columns *columns);

/* Reads a number, or fails with the cell's place. */
bool read_number(const struct table *table, size_t row, size_t column, char decimal, double *value);

#endif
