#include "read/table/groups.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/table/conditions.h"

#include <stdlib.h>
#include <string.h>

static void add_group(struct groups *groups, struct group group)
{
    groups->groups = reserve(groups->groups, &groups->capacity, groups->count + 1, sizeof group);
    groups->groups[groups->count++] = group;
}

static bool has_key(const struct table *table, const struct key *key, size_t row)
{
    for (size_t i = 0; i < key->count; i++)
        if (!*table_cell(table, row, key->columns[i]))
            return fail_at(table, row, "the %s is missing",
                           i < key->labels ? "pattern's label" : "group's name");
    return true;
}

/* Sets each row's group. The group column is part of the key, since each group may number its own
 * patterns from 1. */
static bool label_rows(const struct table *table, struct groups *groups, size_t *group_of)
{
    const struct key *key = &groups->key;
    if (key->count == 0 || table->row_count == 0) {
        add_group(groups, (struct group){0});
        return true;
    }
    json_t *numbers = allocated(json_object());
    size_t row = 0;
    for (; row < table->row_count && has_key(table, key, row); row++) {
        char *cells = join_cells(table, row, key->columns, key->count, table_cell, UNIQUE_JOINT);
        group_of[row] = look_up(numbers, cells, groups->count);
        free(cells);
        if (group_of[row] == groups->count)
            add_group(groups, (struct group){row, .labelled = key->labels > 0});
    }
    json_decref(numbers);
    return row == table->row_count;
}

static void warn_of_like_labels(const struct table *table, const struct groups *groups,
                                size_t column)
{
    json_t *rows = allocated(json_object());
    for (size_t i = 0; groups->count > 1 && i < groups->count; i++) {
        size_t row = groups->groups[i].row;
        char *fold = folded(table_spelling(table, row, column));
        size_t like = look_up(rows, fold, row);
        free(fold);
        if (strcmp(table_cell(table, row, column), table_cell(table, like, column)) == 0)
            continue;
        warn_user("%s, %s %u: \"%.60s\" and \"%.60s\" were read as two patterns; if they are one, "
                  "spell them alike",
                  table->name, table->place, table->rows[row].place,
                  table_spelling(table, row, column), table_spelling(table, like, column));
        break;
    }
    json_decref(rows);
}

/* A column that never varies within a pattern, such as a treatment, describes whole patterns. */
static bool describes_patterns(const struct table *table, size_t column,
                               const struct groups *groups, const size_t *group_of)
{
    for (size_t row = 0; row < table->row_count; row++)
        if (strcmp(table_cell(table, row, column),
                   table_cell(table, groups->groups[group_of[row]].row, column)) != 0)
            return false;
    return groups->key.count > 0 && table->row_count > 0;
}

/* A test of whole patterns leaves the others out. A test of points leaves a pattern with none of
 * them as an empty pattern, which is data. */
static void select_rows(const struct table *table, struct conditions *conditions,
                        const struct groups *groups, const size_t *group_of, bool *row_out,
                        bool *group_out)
{
    for (size_t i = 0; i < conditions->count; i++) {
        bool whole = describes_patterns(table, conditions->columns[i], groups, group_of);
        for (size_t row = 0; row < table->row_count; row++) {
            bool out = !condition_holds(conditions, i, table, row);
            row_out[row] |= out;
            group_out[group_of[row]] |= out && whole;
        }
    }
}

/* Returns the number of rows wanted. */
static size_t sort_rows(const struct table *table, struct groups *groups, const size_t *group_of,
                        const bool *row_out)
{
    for (size_t row = 0; row < table->row_count; row++) {
        groups->groups[group_of[row]].count += !row_out[row];
        groups->groups[group_of[row]].rows_in_file++;
    }
    size_t total = 0;
    for (size_t i = 0; i < groups->count; i++)
        groups->groups[i].first = total += groups->groups[i].count;
    groups->rows = allocate(total, sizeof *groups->rows);
    for (size_t row = table->row_count; row-- > 0;)
        if (!row_out[row])
            groups->rows[--groups->groups[group_of[row]].first] = row;
    return total;
}

static void drop_groups(const struct table *table, struct groups *groups, const bool *group_out,
                        bool by_label)
{
    size_t kept = 0, empty = 0;
    for (size_t i = 0; i < groups->count; i++) {
        if (group_out[i])
            continue;
        empty += groups->groups[i].labelled && groups->groups[i].count == 0;
        groups->groups[kept++] = groups->groups[i];
    }
    if (!groups->unmatched && kept < groups->count && !by_label)
        warn_user("%s: --where tests a column that describes whole patterns, and keeps %zu of %zu",
                  table->name, kept, groups->count);
    if (!groups->unmatched && empty > 0)
        warn_user("%s: --where leaves %zu pattern%s with no point, counted as empty", table->name,
                  empty, plural(empty));
    groups->count = kept;
}

/* Leaves out the rows and the patterns that fail the conditions. */
static void keep_wanted(const struct table *table, struct conditions *conditions,
                        const size_t *group_of, struct groups *groups)
{
    bool by_label = false;
    for (size_t i = 0; i < conditions->count; i++) {
        groups->taken[conditions->columns[i]] = true;
        for (size_t j = 0; j < groups->key.labels; j++)
            by_label |= conditions->columns[i] == groups->key.columns[j];
    }
    bool *row_out = allocate(table->row_count, sizeof *row_out);
    bool *group_out = allocate(groups->count, sizeof *group_out);
    select_rows(table, conditions, groups, group_of, row_out, group_out);
    if (sort_rows(table, groups, group_of, row_out) == 0 && table->row_count > 0)
        groups->unmatched = explain_no_match(conditions, table);
    drop_groups(table, groups, group_out, by_label);
    free(row_out);
    free(group_out);
}

bool group_rows(const struct table *table, const struct point_request *request,
                struct groups *groups)
{
    *groups = (struct groups){.taken = allocate(table->width, sizeof(bool))};
    if (!find_key(table, request, &groups->key))
        return false;
    for (size_t i = 0; i < groups->key.count; i++)
        groups->taken[groups->key.columns[i]] = true;
    if (request->one_pattern)
        groups->key = (struct key){.complete = true};

    struct conditions conditions;
    size_t *group_of = allocate(table->row_count, sizeof *group_of);
    bool grouped =
        conditions_create(table, request, &conditions) && label_rows(table, groups, group_of);
    for (size_t i = 0; grouped && i < groups->key.labels; i++)
        warn_of_like_labels(table, groups, groups->key.columns[i]);
    if (grouped)
        keep_wanted(table, &conditions, group_of, groups);
    conditions_free(&conditions);
    free(group_of);
    return grouped;
}

void groups_free(struct groups *groups)
{
    free(groups->groups);
    free(groups->rows);
    free(groups->taken);
    free(groups->unmatched);
    *groups = (struct groups){0};
}
