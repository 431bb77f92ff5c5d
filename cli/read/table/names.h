/* What the name of a column, or a word in a cell, means. */
#ifndef CLI_READ_TABLE_NAMES_H
#define CLI_READ_TABLE_NAMES_H

#include <stdbool.h>

struct meaning {
    int axis;        /* 0, 1 or 2 for x, y or z; -1 if the name is not a coordinate's */
    bool bare;       /* it holds nothing else but a unit: "x (m)", and not "Centroid X" */
    bool geographic; /* longitude or latitude */
};

struct meaning column_meaning(const char *name);

/* 0 if a word of the name is longitude, as in "nest_lon"; 1 for latitude; or else -1. */
int geographic_axis(const char *name);

/* Whether the name is one that a program gives to column `number`, from 1: "V1", "x2", or
 * pandas's "0". */
bool is_numbered_name(const char *name, unsigned number);

/* "m", "(µm)", a type such as "numeric" or "<dbl>", or the dashes that rule off a header. */
bool is_unit(const char *cell);

/* What stands in a row of units for a column that has none. */
bool is_dash_or_blank(const char *cell);

/* Whether a column of that name would tell patterns apart: "ImageNumber", "sample_id". */
bool names_replicates(const char *name);

/* "", "NA", "nan", "#N/A" and the like. */
bool is_missing(const char *cell);

#endif
