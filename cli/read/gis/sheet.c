/* A workbook's sheet as a table. Its cells come as text, so a number that was stored as text is a
 * number too, and titles, units and totals are found as in a file of delimited text. */
#include "base/number.h"
#include "read/gis/layer.h"
#include "read/table/delimited.h"

#include <ctype.h>
#include <string.h>

enum {
    SHOWN_DIGITS = 15 /* by a spreadsheet, which saves 1.1 as 1.1000000000000001 */
};

struct builder {
    struct table *table;
    int width;
    char decimal;
};

/* As GDAL spells a cell that is formatted as one, with or without the time. */
static bool is_date(const char *cell)
{
    static const char shape[] = "0000/00/00 00:00:00.000";
    size_t i = 0;
    while (shape[i] && (shape[i] == '0' ? isdigit((unsigned char)cell[i]) : cell[i] == shape[i]))
        i++;
    return !cell[i] && i >= strlen("0000/00/00");
}

/* A number that was stored as one has a point, whatever the mark of those that are text. */
static bool add_cell(const struct builder *builder, const char *cell)
{
    if (is_date(cell))
        return add_date(builder->table, cell);
    double value;
    bool respell =
        strchr(cell, '.') && (builder->decimal == ',' || strlen(cell) > SHOWN_DIGITS + 1);
    return respell && parse_plain(cell, &value)
               ? table_add_number(builder->table, value, builder->decimal)
               : table_add_text(builder->table, cell);
}

static bool add_row(void *user, void *feature, size_t number)
{
    const struct builder *builder = user;
    struct table *table = builder->table;
    bool blank = true;
    for (int i = 0; i < builder->width; i++) {
        if (!add_cell(builder, gdal.OGR_F_GetFieldAsString(feature, i)))
            return false;
        blank &= !table->strings[table->cells[table->cell_count - 1]];
    }
    if (blank)
        table_drop_cells(table);
    return blank || table_add_row(table, (struct row){.place = (uint32_t)number});
}

bool sheet_table(const struct layer *layer, const struct table_format *format, struct table *table)
{
    struct builder builder = {
        table, gdal.OGR_FD_GetFieldCount(gdal.OGR_L_GetLayerDefn(layer->handle)), format->decimal};
    return layer_visit(layer, add_row, &builder) && find_data(table, format);
}
