#include "read/table/groups.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/table/conditions.h"
#include "read/table/names.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* The number that `key` has in a JSON object, which serves as a hash table. A new key gets
 * `fresh`. */
static size_t look_up(json_t *numbers, const char *key, size_t fresh)
{
    const json_t *known = json_object_get(numbers, key);
    if (!known && json_object_set_new_nocheck(numbers, key, json_integer((json_int_t)fresh)) != 0)
        allocated(NULL);
    return known ? (size_t)json_integer_value(known) : fresh;
}

static void add_group(struct groups *groups, const char *label, size_t first_row)
{
    groups->groups =
        reserve(groups->groups, &groups->capacity, groups->count + 1, sizeof *groups->groups);
    groups->groups[groups->count++] = (struct group){label, .first = first_row};
}

/* Sets each row's group. Until the rows are sorted, a group's `first` is its first row. */
static bool label_rows(const struct table *table, size_t column, struct groups *groups,
                       size_t *group_of)
{
    if (column == NO_COLUMN || table->row_count == 0) {
        add_group(groups, NULL, 0);
        return true;
    }
    json_t *numbers = allocated(json_object());
    bool labelled = true;
    for (size_t row = 0; labelled && row < table->row_count; row++) {
        const char *label = table_cell(table, row, column);
        labelled = *label || fail_at(table, row, "the pattern's label is missing");
        group_of[row] = look_up(numbers, label, groups->count);
        if (group_of[row] == groups->count)
            add_group(groups, table_spelling(table, row, column), row);
    }
    json_decref(numbers);
    return labelled;
}

/* Splits the patterns by the group column, since each group may number its own from 1. */
static bool split_cohorts(const struct table *table, const char *name, struct groups *groups,
                          size_t *group_of)
{
    size_t column;
    if (!name || table->row_count == 0)
        return true;
    if (!table_find_column(table, name, &column))
        return false;
    struct group *whole = groups->groups;
    *groups = (struct groups){.taken = groups->taken};
    groups->taken[column] = true;
    json_t *cohorts = allocated(json_object()), *numbers = allocated(json_object());
    bool named = true;
    for (size_t row = 0; named && row < table->row_count; row++) {
        const char *cohort = table_cell(table, row, column), *label = whole[group_of[row]].label;
        char key[64];
        named = *cohort || fail_at(table, row, "the group's name is missing");
        snprintf(key, sizeof key, "%zu %zu", group_of[row], look_up(cohorts, cohort, row));
        group_of[row] = look_up(numbers, key, groups->count);
        if (group_of[row] < groups->count)
            continue;
        add_group(groups, label, row);
        groups->groups[group_of[row]].cohort = table_spelling(table, row, column);
    }
    json_decref(cohorts);
    json_decref(numbers);
    free(whole);
    return named;
}

static void warn_of_like_labels(const struct table *table, const struct groups *groups)
{
    json_t *numbers = allocated(json_object());
    for (size_t i = 0; groups->count > 1 && i < groups->count; i++) {
        const struct group *group = &groups->groups[i];
        char *fold = folded(group->label);
        size_t like = look_up(numbers, fold, i);
        free(fold);
        if (like == i)
            continue;
        warn_user("%s, %s %u: \"%.60s\" and \"%.60s\" were read as two patterns; if they are one, "
                  "spell them alike",
                  table->name, table->place, table->rows[group->first].place, group->label,
                  groups->groups[like].label);
        break;
    }
    json_decref(numbers);
}

/* A column that never varies within a pattern, such as a treatment, describes whole patterns. */
static bool describes_patterns(const struct table *table, size_t column,
                               const struct groups *groups, const size_t *group_of)
{
    for (size_t row = 0; row < table->row_count; row++)
        if (strcmp(table_cell(table, row, column),
                   table_cell(table, groups->groups[group_of[row]].first, column)) != 0)
            return false;
    return groups->groups[0].label || groups->groups[0].cohort;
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
        empty += groups->groups[i].label && groups->groups[i].count == 0;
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

static size_t count_distinct(const struct table *table, const struct groups *groups, size_t column)
{
    json_t *numbers = allocated(json_object());
    for (size_t i = 0; i < groups->groups->count; i++)
        look_up(numbers, table_cell(table, groups->rows[i], column), i);
    size_t count = json_object_size(numbers);
    json_decref(numbers);
    return count;
}

/* Patterns that are laid over each other repel less than any one of them. A column that differs in
 * every row names the points themselves. */
static void warn_of_replicates(const struct table *table, const struct groups *groups)
{
    for (size_t column = 0; column < table->width; column++) {
        const char *name = table_column_name(table, column);
        size_t count = names_replicates(name) ? count_distinct(table, groups, column) : 0;
        if (count < 2 || count == groups->groups->count)
            continue;
        warn_user(
            "%s was read as one pattern, but its column \"%.60s\" has %zu values: if they "
            "are separate patterns, give --pattern-column '%.60s'; if not, --pattern-column ''",
            table->name, name, count, name);
        return;
    }
}

static bool find_labels(const struct table *table, const struct point_request *request,
                        size_t *column)
{
    *column = table_column_among(table, "pattern");
    if (request->pattern_column && strcmp(request->pattern_column, "") == 0)
        *column = NO_COLUMN;
    else if (request->pattern_column || *column != NO_COLUMN)
        return table_find_column(
            table, request->pattern_column ? request->pattern_column : "pattern", column);
    return true;
}

bool group_rows(const struct table *table, const struct point_request *request,
                struct groups *groups)
{
    *groups = (struct groups){.taken = allocate(table->width, sizeof(bool))};
    struct conditions conditions = {0};
    size_t labels, *group_of = allocate(table->row_count, sizeof *group_of);
    bool grouped = find_labels(table, request, &labels) &&
                   conditions_create(table, request, &conditions) &&
                   label_rows(table, request->one_pattern ? NO_COLUMN : labels, groups, group_of);
    if (grouped)
        warn_of_like_labels(table, groups);
    grouped = grouped && split_cohorts(table, request->group_column, groups, group_of);
    if (grouped) {
        for (size_t i = 0; i < conditions.count; i++)
            groups->taken[conditions.columns[i]] = true;
        bool by_label = labels != NO_COLUMN && groups->taken[labels];
        if (labels != NO_COLUMN)
            groups->taken[labels] = true;

        bool *row_out = allocate(table->row_count, sizeof *row_out);
        bool *group_out = allocate(groups->count, sizeof *group_out);
        select_rows(table, &conditions, groups, group_of, row_out, group_out);
        if (sort_rows(table, groups, group_of, row_out) == 0 && table->row_count > 0)
            groups->unmatched = explain_no_match(&conditions, table);
        if (labels == NO_COLUMN && !request->pattern_column && !request->one_pattern)
            warn_of_replicates(table, groups);
        drop_groups(table, groups, group_out, by_label);
        free(row_out);
        free(group_out);
    }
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
