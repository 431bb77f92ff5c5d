#include "read/gis/dbf.h"

#include "base/memory.h"
#include "read/gis/gdal.h"
#include "read/gis/shapefile.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In bytes, as in dBASE III. A block for the file is followed by one for each field. A record
 * starts with a flag that deletes it. */
enum {
    BLOCK = 32,
    HEADER_SIZE_AT = 8,
    RECORD_SIZE_AT = 10,
    TYPE_AT = 11,
    WIDTH_AT = 16,
    DECIMALS_AT = 17,
    END_OF_FIELDS = 0x0D,
    WIDEST_INTEGER = 18 /* that GDAL reads as one */
};

struct dbf dbf_open(const char *folder, const char *layer)
{
    struct dbf dbf = {.file = shapefile_part(folder, layer, ".dbf", ".DBF")};
    unsigned char block[BLOCK];
    if (!dbf.file || gdal.VSIFReadL(block, BLOCK, 1, dbf.file) != 1)
        return dbf;
    dbf.header_size = block[HEADER_SIZE_AT] + 256U * block[HEADER_SIZE_AT + 1];
    dbf.record_size = block[RECORD_SIZE_AT] + 256U * block[RECORD_SIZE_AT + 1];
    dbf.fields = allocate(dbf.header_size / BLOCK, sizeof *dbf.fields);
    for (size_t offset = 1; dbf.field_count + 1 < dbf.header_size / BLOCK;
         offset += block[WIDTH_AT]) {
        if (gdal.VSIFReadL(block, BLOCK, 1, dbf.file) != 1 || block[0] == END_OF_FIELDS)
            break;
        dbf.fields[dbf.field_count++] = (struct dbf_field){
            offset, block[WIDTH_AT], .is_logical = block[TYPE_AT] == 'L',
            .is_long = (block[TYPE_AT] == 'N' || block[TYPE_AT] == 'F') &&
                       block[WIDTH_AT] > WIDEST_INTEGER && block[DECIMALS_AT] == 0};
    }
    return dbf;
}

void dbf_close(struct dbf *dbf)
{
    if (dbf->file)
        gdal.VSIFCloseL(dbf->file);
    free(dbf->fields);
    *dbf = (struct dbf){0};
}

const char *dbf_cell(const struct dbf *dbf, size_t record, size_t field, char text[DBF_CELL_SIZE])
{
    const struct dbf_field *own = field < dbf->field_count ? &dbf->fields[field] : NULL;
    if (!own || !(own->is_logical || own->is_long) ||
        gdal.VSIFSeekL(dbf->file, dbf->header_size + record * dbf->record_size + own->offset,
                       SEEK_SET) != 0)
        return NULL;
    text[gdal.VSIFReadL(text, 1, own->width, dbf->file)] = '\0';
    text += strspn(text, " ");
    text[strcspn(text, " ")] = '\0';
    if (own->is_logical)
        return strspn(text, "TtYy1") ? "true" : strspn(text, "FfNn0") ? "false" : "";
    const char *digits = text + (*text == '-');
    return *digits && !digits[strspn(digits, "0123456789")] ? text : NULL;
}
