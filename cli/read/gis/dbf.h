/* The cells of a shapefile's .dbf that GDAL does not give as they are. It rounds whole numbers of
 * 19 digits or more to doubles, and its releases differ in what they make of a logical. */
#ifndef CLI_READ_GIS_DBF_H
#define CLI_READ_GIS_DBF_H

#include <stdbool.h>
#include <stddef.h>

enum {
    DBF_CELL_SIZE = 256
};

struct dbf_field {
    size_t offset, width; /* in a record */
    bool is_logical, is_long;
};

/* {0} has no fields. */
struct dbf {
    void *file;
    size_t header_size, record_size;
    struct dbf_field *fields;
    size_t field_count;
};

/* `folder` and `layer` are as GDAL knows them. */
struct dbf dbf_open(const char *folder, const char *layer);
void dbf_close(struct dbf *dbf);

/* "true", "false", "" for a logical that is unknown, or every digit of a long number. NULL for any
 * other cell, which GDAL reads well. The result may lie in `text`. */
const char *dbf_cell(const struct dbf *dbf, size_t record, size_t field, char text[DBF_CELL_SIZE]);

#endif
