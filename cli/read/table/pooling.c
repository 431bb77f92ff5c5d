#include "read/table/pooling.h"

#include "base/memory.h"
#include "read/table/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Of a wider table, such as one with a column for each gene, those whose cells change least
     * often from row to row. */
    MOST_CANDIDATES = 24,
    /* A column holds measurements once its values outnumber half the rows so far by this. */
    SPARE_VALUES = 2000
};

struct candidate {
    size_t column, changes;
};

struct suspects {
    struct candidate *items;
    size_t count;
    size_t *labels; /* as cdpp_labels_judge takes them */
    int verdicts[MOST_CANDIDATES];
};

static bool is_free(const struct pooling *pooling, size_t column)
{
    const struct table *table = pooling->table;
    const struct columns *columns = pooling->columns;
    for (size_t axis = 0; columns->wkt == NO_COLUMN && axis < columns->dimension; axis++)
        if (columns->axes[axis] == column)
            return false;
    bool of_geometry =
        (table->from_geometry && column < 3) || (table->has_outlines && column + 2 >= table->width);
    return column != columns->wkt && !of_geometry && !key_has(pooling->key, column);
}

static const char *cell_of(const struct pooling *pooling, size_t point, size_t column)
{
    return table_cell(pooling->table, pooling->rows[point], column);
}

static int compare_candidates(const void *one, const void *other)
{
    const struct candidate *a = one, *b = other;
    if (a->changes != b->changes)
        return a->changes < b->changes ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* The columns that vary, those that change least often first. */
static size_t list_candidates(const struct pooling *pooling, struct candidate *items)
{
    size_t width = pooling->table->width, count = 0;
    for (size_t column = 0; column < width; column++)
        if (is_free(pooling, column))
            items[count++].column = column;
    for (size_t i = 1; i < pooling->points->count; i++)
        for (struct candidate *item = items; item < items + count; item++)
            item->changes += strcmp(cell_of(pooling, i, item->column),
                                    cell_of(pooling, i - 1, item->column)) != 0;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (items[i].changes > 0)
            items[kept++] = items[i];
    qsort(items, kept, sizeof *items, compare_candidates);
    return kept;
}

/* Numbers the values of some columns together, from 0, and returns how many there are; or 0 if they
 * are measurements. `labels` may be NULL. */
static size_t number_values(const struct pooling *pooling, const size_t *columns, size_t count,
                            size_t *labels)
{
    json_t *numbers = allocated(json_object());
    size_t i = 0;
    for (; i < pooling->points->count && json_object_size(numbers) <= SPARE_VALUES + i / 2; i++) {
        char *cells =
            join_cells(pooling->table, pooling->rows[i], columns, count, table_cell, UNIQUE_JOINT);
        size_t label = look_up(numbers, cells, json_object_size(numbers));
        free(cells);
        if (labels)
            labels[i] = label;
    }
    size_t values = i == pooling->points->count ? json_object_size(numbers) : 0;
    json_decref(numbers);
    return values;
}

static bool judge(const struct pooling *pooling, struct suspects *suspects)
{
    const struct points *points = pooling->points;
    size_t listed = list_candidates(pooling, suspects->items), capacity = 0;
    for (size_t i = 0; i < listed && i < MOST_CANDIDATES; i++) {
        suspects->labels = reserve(suspects->labels, &capacity, suspects->count + 1,
                                   points->count * sizeof(size_t));
        if (number_values(pooling, &suspects->items[i].column, 1,
                          suspects->labels + suspects->count * points->count) > 0)
            suspects->items[suspects->count++] = suspects->items[i];
    }
    size_t *patterns = allocate(points->count, sizeof *patterns);
    for (const struct pattern *at = points->patterns; at < points->patterns + points->pattern_count;
         at++)
        for (size_t i = 0; i < at->count; i++)
            patterns[at->first + i] = at->first;
    bool judged =
        succeeded(cdpp_labels_judge(points->dimension, points->coordinates, points->count, patterns,
                                    suspects->labels, suspects->count, suspects->verdicts));
    free(patterns);
    return judged;
}

/* What --pattern-column takes: a column's name, or else its number. */
static const char *name_of(const struct table *table, size_t column, char number[24])
{
    snprintf(number, 24, "%zu", column + 1);
    return *table_column_name(table, column) ? table_column_name(table, column) : number;
}

static void add_flag(struct listing *flags, const struct table *table, size_t column)
{
    char number[24];
    size_t used = strlen(flags->text);
    snprintf(flags->text + used, sizeof flags->text - used, " --pattern-column '%.60s'",
             name_of(table, column, number));
}

/* `flags` holds those that name the patterns so far, and gains these columns'. */
static void warn_of_columns(const struct pooling *pooling, const size_t *columns, size_t count,
                            const char *finding, struct listing *flags)
{
    const struct table *table = pooling->table;
    struct listing names = {0}, before = *flags;
    char number[24], patterns[40] = "one pattern";
    for (size_t i = 0; i < count; i++) {
        listing_add(&names, name_of(table, columns[i], number));
        add_flag(flags, table, columns[i]);
    }
    if (pooling->points->pattern_count > 1)
        snprintf(patterns, sizeof patterns, "%zu patterns", pooling->points->pattern_count);
    warn_user("%s was read as %s, but its column%s %s %s %zu values%s%s%s. If they are separate "
              "patterns, give%s; if not,%s --pattern-column ''",
              table->name, patterns, plural(count), names.text, count > 1 ? "have" : "has",
              number_values(pooling, columns, count, NULL), count > 1 ? " together" : "",
              *finding ? ", and " : "", finding, flags->text, before.text);
}

/* A warning for each verdict, the surest first. Returns whether there was any. */
static bool warn_of_suspects(const struct pooling *pooling, const struct suspects *suspects,
                             struct listing *flags)
{
    bool warned = false;
    int least = pooling->has_window ? CDPP_LABELS_RUNS : CDPP_LABELS_PLOTS;
    for (int verdict = CDPP_LABELS_PATTERNS; verdict >= least; verdict--) {
        size_t columns[MOST_CANDIDATES], count = 0;
        for (size_t i = 0; i < suspects->count; i++)
            if (suspects->verdicts[i] == verdict)
                columns[count++] = suspects->items[i].column;
        if (count > 0)
            warn_of_columns(pooling, columns, count, cdpp_labels_finding((cdpp_labels)verdict),
                            flags);
        warned |= count > 0;
    }
    return warned;
}

/* The points show nothing if they are few, or shuffled and without repulsion, but a name may. A
 * column that differs in every row names the points themselves. */
static void warn_of_name(const struct pooling *pooling, struct listing *flags)
{
    for (size_t column = 0; column < pooling->table->width; column++) {
        bool named =
            is_free(pooling, column) && names_replicates(table_column_name(pooling->table, column));
        size_t values = named ? number_values(pooling, &column, 1, NULL) : 0;
        if (values > 1 && values < pooling->points->count) {
            warn_of_columns(pooling, &column, 1, "", flags);
            return;
        }
    }
}

bool warn_of_pooling(const struct pooling *pooling)
{
    const struct key *key = pooling->key;
    if (key->complete || pooling->points->count == 0)
        return true;
    struct suspects suspects = {.items = allocate(pooling->table->width, sizeof *suspects.items)};
    struct listing flags = {0};
    for (size_t i = 0; i < key->labels; i++)
        add_flag(&flags, pooling->table, key->columns[i]);
    bool judged = judge(pooling, &suspects);
    if (judged && !warn_of_suspects(pooling, &suspects, &flags) && key->labels == 0)
        warn_of_name(pooling, &flags);
    free(suspects.items);
    free(suspects.labels);
    return judged;
}
