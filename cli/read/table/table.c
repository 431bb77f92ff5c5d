#include "read/table/table.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "read/bounds.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void table_free(struct table *table)
{
    free(table->wkt);
    free(table->rows);
    free(table->cells);
    free(table->strings);
    *table = (struct table){0};
}

const char *row_cell(const struct table *table, const struct row *row, size_t column)
{
    return column < row->width ? table->strings + table->cells[row->first + column] : "";
}

const char *table_cell(const struct table *table, size_t row, size_t column)
{
    return row_cell(table, &table->rows[row], column);
}

const char *table_spelling(const struct table *table, size_t row, size_t column)
{
    if (column >= table->rows[row].width)
        return "";
    size_t cell = table->rows[row].first + column;
    size_t end = cell + 1 < table->cell_count ? table->cells[cell + 1] : table->string_size;
    const char *text = table_cell(table, row, column), *after = text + strlen(text) + 1;
    return after < table->strings + end ? after : text;
}

const char *table_column_name(const struct table *table, size_t column)
{
    return column < table->unnamed ? "" : row_cell(table, &table->header, column - table->unnamed);
}

struct listing table_columns(const struct table *table)
{
    struct listing listing = {0};
    for (size_t column = 0; column < table->width; column++)
        listing_add(&listing, table->has_header || table->row_count == 0
                                  ? table_column_name(table, column)
                                  : table_cell(table, 0, column));
    return listing;
}

static size_t count_named(const struct table *table, const char *name, bool exactly, size_t *column)
{
    size_t count = 0;
    for (size_t i = 0; i < table->width; i++) {
        const char *own = table_column_name(table, i);
        if (*own && (exactly ? strcmp(own, name) == 0 : alike(own, name))) {
            *column = i;
            count++;
        }
    }
    return count;
}

bool table_find_column(const struct table *table, const char *name, size_t *column)
{
    size_t count = count_named(table, name, true, column);
    count = count ? count : count_named(table, name, false, column);
    if (count > 0)
        return count == 1 || fail("%s has %zu columns named \"%s\": give the number of one, from "
                                  "1. Its columns are %s",
                                  table->name, count, name, table_columns(table).text);
    char *end;
    *column = strtoul(name, &end, 10) - 1;
    if (!*end && *column < table->width)
        return true;
    return fail("%s has no column \"%s\". %s %s", table->name, name,
                table->has_header ? "Its columns are" : "It has no header, and starts",
                table_columns(table).text);
}

size_t table_column_among(const struct table *table, const char *names)
{
    for (size_t column = 0; column < table->width; column++) {
        const char *name = table_column_name(table, column);
        if (is_among(names, name, strlen(name)))
            return column;
    }
    return NO_COLUMN;
}

static void add_bytes(struct table *table, const char *text, size_t length)
{
    size_t start = table->string_size;
    table->string_size += length + 1;
    table->strings = reserve(table->strings, &table->string_capacity, table->string_size, 1);
    memcpy(table->strings + start, text, length);
    table->strings[start + length] = '\0';
}

/* Where the spelling differs from the text that is compared, it is kept right after that. */
bool table_add_string(struct table *table, const char *text, size_t length)
{
    if (table->cell_count >= MAX_CELLS || table->string_size + 4 * length + 2 >= UINT32_MAX)
        return fail("%s passes the limit of %d cells, or 4 GiB of them: keep only the columns "
                    "needed",
                    table->name, MAX_CELLS);
    table->cells =
        reserve(table->cells, &table->cell_capacity, table->cell_count + 1, sizeof *table->cells);
    table->cells[table->cell_count++] = (uint32_t)table->string_size;

    const char *plain = text;
    size_t size = length;
    trim(&plain, &size);
    char *normal = composed(plain, size);
    if (normal)
        size = strlen(plain = normal);
    add_bytes(table, plain, size);
    if (size != length || (normal && memcmp(normal, text, length) != 0))
        add_bytes(table, text, length);
    free(normal);
    return true;
}

bool table_add_cell(struct table *table, const char *text, size_t length)
{
    trim(&text, &length);
    return table_add_string(table, text, length);
}

bool table_add_text(struct table *table, const char *text)
{
    return table_add_cell(table, text, strlen(text));
}

bool table_add_number(struct table *table, double value, char decimal)
{
    char text[NUMBER_SIZE] = "";
    char *point = isnan(value) ? NULL : strchr(format_number(value, text), '.');
    if (point && decimal)
        *point = decimal;
    return table_add_text(table, text);
}

void table_drop_cells(struct table *table)
{
    if (table->cell_count > table->cells_in_rows)
        table->string_size = table->cells[table->cells_in_rows];
    table->cell_count = table->cells_in_rows;
}

bool table_add_header(struct table *table)
{
    if (!table_add_row(table, (struct row){0}))
        return false;
    table->header = table->rows[--table->row_count];
    table->width = table->header.width;
    table->has_header = true;
    return true;
}

bool table_add_row(struct table *table, struct row row)
{
    if (table->row_count >= MAX_POINTS)
        return fail("%s passes the limit of %d rows: split it into several files", table->name,
                    MAX_POINTS);
    row.first = (uint32_t)table->cells_in_rows;
    row.width = (uint32_t)(table->cell_count - table->cells_in_rows);
    table->cells_in_rows = table->cell_count;
    table->rows = reserve(table->rows, &table->row_capacity, table->row_count + 1, sizeof row);
    table->rows[table->row_count++] = row;
    return true;
}

void place_failure(const struct table *table, size_t row)
{
    set_failure("%s, %s %u: %s", table->name, table->place, table->rows[row].place, failure());
}
