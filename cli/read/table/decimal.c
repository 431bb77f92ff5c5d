/* Whether 1,234 is near one or near a thousand. A file has one answer, and must show it. */
#include "base/number.h"
#include "read/table/columns.h"
#include "read/table/names.h"

#include <string.h>

struct example {
    const char *cell; /* NULL if there is none */
    size_t row;
};

struct evidence {
    struct example point, comma; /* the first number with only that mark */
    bool decimal_comma;          /* some comma cannot be grouping thousands */
    char with_both;              /* the decimal mark of a number that has both */
};

static void weigh(struct evidence *evidence, const char *cell, size_t row)
{
    bool point = strchr(cell, '.'), comma = strchr(cell, ',');
    double value;
    if ((!comma && (!point || evidence->point.cell)) || !is_number(cell))
        return;
    bool as_english = parse_number(cell, '.', &value);
    if (point && comma) {
        evidence->with_both = as_english ? '.' : ',';
        return;
    }
    struct example *example = comma ? &evidence->comma : &evidence->point;
    if (!example->cell)
        *example = (struct example){cell, row};
    evidence->decimal_comma |= comma && !as_english;
}

bool choose_decimal(const struct table *table, const struct table_format *format,
                    struct columns *columns)
{
    struct evidence evidence = {.with_both = format->decimal};
    if (table->from_geometry || table->has_window) /* its numbers were written here */
        evidence.with_both = '.';
    for (size_t row = 0; row < table->row_count && !evidence.with_both; row++)
        for (size_t axis = 0; axis < columns->dimension; axis++)
            weigh(&evidence, table_cell(table, row, columns->axes[axis]), row);

    columns->decimal = evidence.with_both;
    if (columns->decimal)
        return true;
    columns->decimal = evidence.comma.cell ? ',' : '.';
    if (evidence.comma.cell && evidence.point.cell)
        return fail_at(table, evidence.comma.row,
                       "\"%.40s\" has a comma, but \"%.40s\" on %s %u has a point; make them "
                       "agree%s",
                       evidence.comma.cell, evidence.point.cell, table->place,
                       table->rows[evidence.point.row].place,
                       format->has_decimal_option
                           ? ", or give --decimal point or comma if the other groups thousands"
                           : "");
    /* Spreadsheets turn to semicolons exactly where the comma is the decimal mark. */
    if (evidence.comma.cell && !evidence.decimal_comma && table->separator != ';')
        return fail_at(table, evidence.comma.row,
                       "the comma in \"%.40s\" could mark decimals or thousands: %s",
                       evidence.comma.cell,
                       format->has_decimal_option ? "give --decimal comma or --decimal point"
                                                  : "write a decimal point, and no commas");
    return true;
}

bool read_number(const struct table *table, size_t row, size_t column, char decimal, double *value)
{
    const char *cell = table_cell(table, row, column), *name = table_column_name(table, column);
    if (parse_number(cell, decimal, value))
        return true;
    if (*name)
        set_failure("%.60s", name);
    else
        set_failure("column %zu", column + 1);
    if (!*cell)
        return fail_at(table, row, "%s is missing: fill it in, or delete the row", failure());
    if (strcmp(cell, name) == 0)
        return fail_at(table, row,
                       "the header is repeated: give joined files one by one, or "
                       "with one header and a pattern column");
    if (table->from_geometry && column == 0)
        return fail_at(
            table, row,
            "this is a line, of type \"%.40s\", where a point or an outline was expected", cell);
    if (is_number(cell))
        return fail_at(table, row, "%s is \"%.60s\", but the decimal mark is \"%c\"", failure(),
                       cell, decimal);
    return fail_at(table, row, "%s is \"%.60s\", which is not a %snumber: mend or delete the row",
                   failure(), cell, is_missing(cell) ? "finite " : "");
}
