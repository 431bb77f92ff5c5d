/* Point patterns from a table, from WKT, from GeoJSON or from a GIS file. */
#ifndef CLI_READ_POINTS_H
#define CLI_READ_POINTS_H

#include "read/table/table.h"

enum {
    MAX_DIMENSION = 64,
    MAX_CONDITIONS = 64,
    MAX_PATTERN_COLUMNS = 8
};

/* What the user has said of a file, and what its window implies. {0} leaves all to the reader. */
struct point_request {
    struct table_format format;
    const char *pattern_columns[MAX_PATTERN_COLUMNS]; /* until a NULL; "" says there is no other */
    const char *group_column;               /* rows that differ in it are never of one pattern */
    const char *conditions[MAX_CONDITIONS]; /* COLUMN=VALUE */
    size_t condition_count;
    size_t dimension;  /* of the window; 0 if there is none */
    bool in_polygon;   /* then a z column can only be a mark */
    bool one_pattern;  /* keeps the file's order, whatever a pattern column says */
    bool drop_missing; /* leaves out the rows that lack a coordinate */
    bool with_weights; /* reads a column named weight, if there is one */
};

struct pattern {
    char *label; /* NULL in a file with no pattern column */
    size_t first, count;
    char *cohort; /* its cell in the group column, or NULL */
    size_t row;   /* its first in the table */
};

/* The points lie pattern after pattern, and patterns are in order of first appearance. */
struct points {
    size_t dimension, count;
    double *coordinates;
    double *weights;   /* or NULL */
    size_t *places;    /* where each point is in the file... */
    const char *place; /* ...as a "line" or a "feature" */
    struct pattern *patterns;
    size_t pattern_count;
    char *axis_names[3]; /* NULL where a column has no name */
    char *unmatched;     /* if the conditions selected no row, a sentence that says so */
    cdpp_window *window; /* the file's own, or NULL */
    bool converted;      /* from another coordinate system */
};

/* Free `*points` even after a failure. The path is as for source_open(). */
bool points_read(const char *path, const struct point_request *request, struct points *points);
bool points_parse(const struct text *text, const struct point_request *request,
                  struct points *points);
bool points_from_table(const struct table *table, const struct point_request *request,
                       struct points *points);
void points_free(struct points *points);

#endif
