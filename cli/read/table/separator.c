#include "read/table/separator.h"

#include "base/memory.h"
#include "read/shape/wkt.h"
#include "read/table/header.h"
#include "read/table/split.h"

#include <string.h>

/* What the top of the file looks like when it is split at one separator. */
struct trial {
    char separator;
    bool named;       /* a header names the coordinates */
    size_t explained; /* the characters, but spaces, of the values in rows of the right width */
    size_t merit;
    size_t tidy; /* the values, up to two, in most rows under a header of their own width */
};

static void weigh_rows(const struct table *table, size_t body, struct trial *trial)
{
    size_t rows = 0, with_value = 0, with_pair = 0;
    for (const struct row *row = table->rows + body; row && row < table->rows + table->row_count;
         row++) {
        rows += !row->comment;
        if (row->comment || (trial->separator == ' ' ? row->width != table->width
                                                     : filled_width(table, row) > table->width))
            continue;
        size_t values = 0, words = 0; /* "50 500" may be a number, or the ends of two */
        for (size_t i = 0; i < row->width; i++) {
            const char *cell = row_cell(table, row, i);
            if (!is_value(cell))
                continue;
            for (const char *at = cell; *at; at++)
                trial->explained += *at != ' ';
            values++;
            words += is_wkt(cell) ? 2 : !strchr(cell, ' ');
        }
        with_value += row->width >= 2 && values >= 1;
        with_pair += row->width >= 2 && words >= 2;
    }
    if (table->has_header && table->header.width >= 2)
        trial->tidy = (size_t)(2 * with_value > rows) + (2 * with_pair > rows);
}

static struct trial try_separator(const struct text *text, const char *columns, char separator)
{
    struct table table = {.name = text->name, .place = "line", .separator = separator};
    split_rows(text, HEAD_ROWS, &table); /* after a fault, the rows before it still count */
    struct start start = find_start(&table, columns);
    struct trial trial = {.separator = separator, .named = start.named};
    if (start.body < table.row_count)
        weigh_rows(&table, start.body, &trial);
    trial.merit = 2 * trial.explained;
    /* 1,5 is two numbers, unless a header says not. */
    if (!start.named && table.width == 1 && trial.explained > 0)
        trial.merit = is_wkt(table_cell(&table, start.body, 0)) ? trial.explained : 1;
    table_free(&table);
    return trial;
}

/* Cutting "Atlas X mm" into words also reveals an X. That counts for nothing against a tidy table
 * if it explains no row, or if spaces do the cutting and find few more numbers. */
static bool is_outdone(const struct trial *trial, const struct trial *rival)
{
    return (rival->tidy > 0 && trial->explained == 0) ||
           (rival->tidy == 2 && rival != trial && trial->separator == ' ' &&
            trial->explained < 2 * rival->explained);
}

char find_separator(const struct text *text, const char *columns)
{
    static const char separators[] = {'\t', ',', ';', '|', ' '};
    struct trial trials[COUNT_OF(separators)], best = {.separator = ','};
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        trials[i] = try_separator(text, columns, separators[i]);
    for (const struct trial *trial = trials; trial < trials + COUNT_OF(trials); trial++) {
        bool outdone = false;
        for (size_t i = 0; i < COUNT_OF(trials); i++)
            outdone |= is_outdone(trial, &trials[i]);
        if (!outdone && (trial->named != best.named ? trial->named : trial->merit > best.merit))
            best = *trial;
    }
    return best.separator;
}
