#include "read/table/delimited.h"

#include "base/words.h"
#include "read/table/header.h"
#include "read/table/separator.h"
#include "read/table/split.h"

#include <string.h>

/* Says so if what lies above the table may be part of it. */
static void check_preamble(const struct table *table, struct start start)
{
    for (size_t i = table->has_header ? start.header : start.body; i-- > 0;) {
        const struct row *row = &table->rows[i];
        if (row->comment)
            continue;
        if (!table->has_header)
            warn_user("%s, %s %u was read as a title: it has too few cells to be the header",
                      table->name, table->place, row->place);
        else if (count_values(table, row) >= 2 && row->width == table->width)
            warn_user("%s, %s %u holds numbers, but is above the header and was left out",
                      table->name, table->place, row->place);
        else
            continue;
        return;
    }
}

static void keep_data(struct table *table, size_t body)
{
    size_t kept = 0, doubtful = 0;
    uint32_t first_doubtful = 0;
    for (size_t i = 0; i < table->row_count; i++) {
        const struct row *row = &table->rows[i];
        if (i >= body && !row->comment)
            table->rows[kept++] = *row;
        else if (row->comment && row->place > table->header.place && row->width == table->width &&
                 count_values(table, row) >= 2 && doubtful++ == 0)
            first_doubtful = row->place;
    }
    table->row_count = kept;
    if (doubtful > 0)
        warn_user("%s: %zu comment%s that could be data, from line %u, left out; if a label "
                  "starts with #, put it in quotes",
                  table->name, doubtful, plural(doubtful), first_doubtful);
}

/* A row of another width may have its cells under the wrong names. */
static bool check_widths(const struct table *table)
{
    size_t needed = table->has_header ? table->unnamed + filled_width(table, &table->header) : 0;
    bool warned = false;
    for (size_t i = 0; i < table->row_count; i++) {
        const struct row *row = &table->rows[i];
        if (filled_width(table, row) > table->width ||
            (table->separator == ' ' && row->width < table->width))
            return fail_at(table, i, "this row has %u cell%s, but the %s has %zu%s", row->width,
                           plural(row->width), table->has_header ? "header" : "first", table->width,
                           table->separator == ',' ? "; a cell that holds a comma, a decimal one "
                                                     "too, needs quotes"
                                                   : "");
        if (row->width < needed && !warned) {
            warn_user("%s, line %u has fewer cells than the header; its last were read as empty",
                      table->name, row->place);
            warned = true;
        }
    }
    return true;
}

/* A spreadsheet's totals, and those of ImageJ's Summarize, would pass for points. */
static bool check_footer(const struct table *table)
{
    size_t footer = table->row_count > 4 ? table->row_count - 4 : 1;
    for (size_t i = footer; i < table->row_count; i++) {
        for (size_t column = 0; column < 2; column++) {
            const char *cell = table_cell(table, i, column);
            bool alone = is_among("total|totals|sum|mean|average", cell, strlen(cell));
            for (size_t j = 0; alone && j < table->row_count; j++)
                alone = j == i || strcmp(cell, table_cell(table, j, column)) != 0;
            if (alone)
                return fail_at(table, i,
                               "\"%s\" starts a summary, which is not a point: delete "
                               "the summary's rows",
                               cell);
        }
    }
    return true;
}

bool find_data(struct table *table, const struct table_format *format)
{
    struct start start = find_start(table, format->columns);
    if (table->width == 0)
        return fail("%s is empty; a pattern with no points still needs a header, such as x,y",
                    table->name);
    check_preamble(table, start);
    keep_data(table, start.body);
    return check_widths(table) && check_footer(table);
}

bool delimited_table(const struct text *text, const struct table_format *format,
                     struct table *table)
{
    table->separator = format->separator;
    if (!table->separator)
        table->separator = declared_separator(text);
    if (!table->separator)
        table->separator = find_separator(text, format->columns);
    if (!split_rows(text, SIZE_MAX, table))
        return false;
    if (table->stray_quote)
        warn_user("%s, line %u: a quote opens a cell and is not closed on its line; it was read as "
                  "text, since the lines are rows as they stand",
                  text->name, table->stray_quote);
    return find_data(table, format);
}
