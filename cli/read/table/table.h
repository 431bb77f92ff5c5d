/* A table of text, as people save one: any common separator, with or without a header, and with
 * titles, comments and blank rows left out. */
#ifndef CLI_READ_TABLE_TABLE_H
#define CLI_READ_TABLE_TABLE_H

#include "read/raster/no_data.h"
#include "read/source.h"

#define NO_COLUMN SIZE_MAX

/* What the user has said of the format. Whatever is zero is found from the file. */
struct table_format {
    const char *encoding;
    const char *columns; /* the coordinates' names or numbers, between commas */
    char separator;      /* ' ' for runs of blanks, '\n' for a single column */
    char decimal;
    bool has_options;        /* the command line describes this file, so messages may advise that */
    bool has_decimal_option; /* it gives the decimal mark, as it does for a window too */
    struct no_data no_data;  /* for a raster or a mask */
};

struct row {
    uint32_t first, width; /* its cells */
    uint32_t place;        /* its line, or its feature */
    bool comment, quoted;  /* how its first cell begins */
};

struct table {
    const char *name;  /* of the file */
    const char *place; /* "line", "row" or "feature" */
    char separator;
    bool from_geometry; /* the first three columns are a geometry's x, y and z */
    bool has_outlines;  /* and the last is the area of an outline, whose centroid those are */
    long srid;          /* as in degrees.h */
    char *wkt;          /* the coordinate system of a GIS file, or NULL */
    bool from_gis;      /* the geometries are such a file's */
    bool has_window;    /* the file gives the box from `lower` to `upper` */
    double lower[2], upper[2];
    uint32_t stray_quote; /* the first line where a quote that seems to open a cell is text; or 0 */
    bool has_header;
    size_t unnamed; /* 1 if the header leaves out a first column of row names, as R's does */
    size_t width;
    struct row header, *rows;
    size_t row_count, row_capacity;
    uint32_t *cells; /* offsets into `strings` */
    size_t cell_count, cell_capacity, cells_in_rows;
    char *strings;
    size_t string_size, string_capacity;
};

/* Reads delimited text, WKT, GeoJSON or ppinit's points. Free `*table` even after a failure. */
bool table_parse(const struct text *text, const struct table_format *format, struct table *table);
void table_free(struct table *table);

/* The same, or a layer or a sheet: from a source, or from what source_open() takes. */
bool table_from_source(struct source *source, const struct table_format *format,
                       struct table *table);
bool table_read(const char *path, const struct table_format *format, struct table *table);

/* Trimmed text, which is "" for what a row or the header lacks. */
const char *row_cell(const struct table *table, const struct row *row, size_t column);
const char *table_cell(const struct table *table, size_t row, size_t column);
const char *table_column_name(const struct table *table, size_t column);

/* A cell as the file spells it: with its own accents, and with the spaces inside its quotes. */
const char *table_spelling(const struct table *table, size_t row, size_t column);

/* Finds the column of that name, in any case, or else of that number from 1. */
bool table_find_column(const struct table *table, const char *name, size_t *column);

/* The first column whose name is among "one|two|three", in any case; or NO_COLUMN. */
size_t table_column_among(const struct table *table, const char *names);

/* The columns' names, or their first values where there is no header. */
struct listing table_columns(const struct table *table);

/* Building: a row is the cells that have been added since the last one. */
bool table_add_cell(struct table *table, const char *text, size_t length);
bool table_add_string(struct table *table, const char *text, size_t length); /* from quotes */
bool table_add_text(struct table *table, const char *text);
bool table_add_number(struct table *table, double value, char decimal); /* NaN is empty */
bool table_add_row(struct table *table, struct row row);
bool table_add_header(struct table *table);
void table_drop_cells(struct table *table);

/* As fail(), with the file and the row's place in front. */
#define fail_at(table, row, ...) (set_failure(__VA_ARGS__), place_failure(table, row), false)
void place_failure(const struct table *table, size_t row);

#endif
