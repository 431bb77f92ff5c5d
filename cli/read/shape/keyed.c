#include "read/shape/keyed.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/table/names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NO_ITEM SIZE_MAX

enum {
    DBF_NAME_LENGTH = 10 /* to which a shapefile cuts its columns' names */
};

/* As "Leaf Number" and "leaf.number" are. */
static bool same_name(const char *one, const char *other)
{
    char *folds[] = {folded(one), folded(other)};
    const char *a = folds[0], *b = folds[1];
    for (;; a++, b++) {
        a += strspn(a, "_.-");
        b += strspn(b, "_.-");
        if (!*a || *a != *b)
            break;
    }
    bool same = *a == *b;
    free(folds[0]);
    free(folds[1]);
    return same;
}

static size_t column_named(const struct table *table, const char *name)
{
    size_t found = NO_COLUMN;
    for (size_t column = 0; *name && column < table->width; column++) {
        const char *own = table_column_name(table, column);
        bool is_cut = table->from_gis && strlen(own) == DBF_NAME_LENGTH &&
                      strncasecmp(own, name, DBF_NAME_LENGTH) == 0;
        if (strcmp(own, name) == 0)
            return column;
        if (found == NO_COLUMN && (is_cut || same_name(own, name)))
            found = column;
    }
    return found;
}

/* The same for cells that differ only as 1, 01 and 1.0 do, or in case. The caller frees it. */
static char *folded_cells(const struct table *table, size_t row, const size_t *columns,
                          size_t count)
{
    char *text = NULL;
    for (size_t i = 0, length = 0, capacity = 0; i < count; i++) {
        char *fold = folded(table_cell(table, row, columns[i]));
        text = reserve(text, &capacity, length + strlen(fold) + sizeof UNIQUE_JOINT, 1);
        length = (size_t)(stpcpy(stpcpy(text + length, fold), UNIQUE_JOINT) - text);
        free(fold);
    }
    return text;
}

/* Two items that are alike once folded are found only as they are spelt. */
static void add_item(struct windows *windows, const struct table *table, size_t row,
                     const size_t *columns)
{
    char *fold = folded_cells(table, row, columns, windows->column_count);
    if (look_up(windows->folded, fold, windows->count) != windows->count)
        json_integer_set(json_object_get(windows->folded, fold), -1);
    free(fold);
    windows->items =
        reserve(windows->items, &windows->capacity, windows->count + 1, sizeof *windows->items);
    windows->items[windows->count++] = (struct keyed_window){
        .label = join_cells(table, row, columns, windows->column_count, table_cell, "/")};
}

/* False if the row lacks a cell of the key. */
static bool deal_row(struct windows *windows, const struct table *table, size_t row,
                     const size_t *columns)
{
    for (size_t i = 0; i < windows->column_count; i++)
        if (!*table_cell(table, row, columns[i]))
            return false;
    char *cells = join_cells(table, row, columns, windows->column_count, table_cell, UNIQUE_JOINT);
    size_t number = look_up(windows->exact, cells, windows->count);
    free(cells);
    if (number == windows->count)
        add_item(windows, table, row, columns);
    struct keyed_window *item = &windows->items[number];
    item->rows = reserve(item->rows, &item->row_capacity, item->row_count + 1, sizeof *item->rows);
    item->rows[item->row_count++] = table->rows[row];
    return true;
}

/* The distinct cells of a column, as the keys of an object. */
static json_t *values_of(const struct table *table, size_t column)
{
    json_t *values = allocated(json_object());
    for (size_t row = 0; row < table->row_count; row++)
        look_up(values, table_cell(table, row, column), 0);
    return values;
}

/* A column that has just the patterns' labels is probably the key under another name. It is not
 * taken for that, since the ids of rings are 1, 2 and so on too. */
static void warn_of_other_name(const struct table *table, const struct table *points, size_t key)
{
    json_t *labels = values_of(points, key);
    bool found = false;
    for (size_t column = 0; !found && json_object_size(labels) > 1 && column < table->width;
         column++) {
        const char *name = table_column_name(table, column);
        json_t *values = *name && column_meaning(name).axis < 0 ? values_of(table, column) : NULL;
        found = json_equal(values, labels);
        json_decref(values);
        if (found)
            warn_user(
                "%s was read as one window for all patterns, but its column \"%.60s\" holds their "
                "labels: to give each its own, name it \"%.60s\"",
                table->name, name, table_column_name(points, key));
    }
    json_decref(labels);
}

void windows_deal(struct windows *windows, const struct table *table,
                  const struct keyed_table *points)
{
    size_t columns[MAX_KEY] = {0}, lacking = 0, first = 0;
    for (size_t i = 0; points && i < points->key.count; i++) {
        const char *name = table_column_name(points->table, points->key.columns[i]);
        columns[windows->column_count] = column_named(table, name);
        if (columns[windows->column_count] != NO_COLUMN)
            windows->columns[windows->column_count++] = copy_text(name, strlen(name));
    }
    if (windows->column_count == 0) {
        if (points && points->key.labels > 0 && table->row_count > 1)
            warn_of_other_name(table, points->table, points->key.columns[0]);
        return;
    }
    windows->name = table->name;
    windows->exact = allocated(json_object());
    windows->folded = allocated(json_object());
    for (size_t row = 0; row < table->row_count; row++)
        if (!deal_row(windows, table, row, columns) && lacking++ == 0)
            first = row;
    if (lacking > 0 && windows->count > 0)
        warn_user("%s: left out %zu %s%s that name%s no pattern, from %s %u", table->name, lacking,
                  table->place, plural(lacking), lacking == 1 ? "s" : "", table->place,
                  table->rows[first].place);
}

const cdpp_window *windows_first(const struct windows *windows)
{
    return windows->count > 0 ? windows->items->window : windows->shared;
}

static size_t number_in(const json_t *numbers, char *cells)
{
    const json_t *number = json_object_get(numbers, cells);
    free(cells);
    return number && json_integer_value(number) >= 0 ? (size_t)json_integer_value(number) : NO_ITEM;
}

/* `*exact` says whether it is spelt the same. */
static size_t find_item(const struct windows *windows, const struct table *table, size_t row,
                        const size_t *columns, bool *exact)
{
    size_t count = windows->column_count;
    size_t item =
        number_in(windows->exact, join_cells(table, row, columns, count, table_cell, UNIQUE_JOINT));
    *exact = item != NO_ITEM;
    return *exact ? item : number_in(windows->folded, folded_cells(table, row, columns, count));
}

static struct listing column_names(const struct windows *windows)
{
    struct listing names = {0};
    for (size_t i = 0; i < windows->column_count; i++)
        listing_add(&names, windows->columns[i]);
    return names;
}

static bool refuse_pattern(const struct windows *windows, const struct table *table, size_t row,
                           const size_t *columns)
{
    struct listing labels = {0};
    for (size_t i = 0; i < windows->count; i++)
        listing_add(&labels, windows->items[i].label);
    char *label = join_cells(table, row, columns, windows->column_count, table_cell, "/");
    set_failure(
        "the pattern \"%.60s\" has no window in %s, which is matched by %.200s: add one, or "
        "leave the pattern out with --where. There are windows for %s",
        label, windows->name, column_names(windows).text, labels.text);
    free(label);
    place_failure(table, row);
    return false;
}

static void warn_of_spelling(const struct windows *windows, const struct table *table, size_t row,
                             const size_t *columns, size_t item)
{
    char *label = join_cells(table, row, columns, windows->column_count, table_cell, "/");
    warn_user("%s has no window for \"%.60s\", and that of \"%.60s\" was taken; likewise for any "
              "other that is spelt another way",
              windows->name, label, windows->items[item].label);
    free(label);
}

static bool match_by_key(struct windows *windows, const struct table *table,
                         const struct points *points, const size_t *columns,
                         const cdpp_window **matches)
{
    size_t unmatched = 0, respelt = 0, first = 0;
    for (size_t i = 0; i < points->pattern_count; i++) {
        bool exact;
        size_t row = points->patterns[i].row,
               item = find_item(windows, table, row, columns, &exact);
        if (item == NO_ITEM) {
            first = unmatched++ == 0 ? row : first;
            continue;
        }
        if (!exact && respelt++ == 0)
            warn_of_spelling(windows, table, row, columns, item);
        matches[i] = windows->items[item].window;
        windows->items[item].used = true;
    }
    if (unmatched == 0)
        return true;
    if (windows->count > 1 || unmatched < points->pattern_count)
        return refuse_pattern(windows, table, first, columns);
    /* One outline may well have a column such as "id" that means something else. */
    warn_user(
        "%s has one window, whose %.200s is \"%.60s\" and names no pattern of %s: it was used "
        "for all",
        windows->name, column_names(windows).text, windows->items->label, table->name);
    windows->items->used = true;
    return true;
}

bool windows_match(struct windows *windows, const struct table *table, const struct points *points,
                   const cdpp_window **matches)
{
    for (size_t i = 0; i < points->pattern_count; i++)
        matches[i] = windows_first(windows);
    if (windows->count == 0)
        return true;
    if (table->row_count == 0)
        return fail("%s has no row, so nothing says which window of %s it lies in: give it a row "
                    "with a label and no coordinates",
                    table->name, windows->name);
    size_t columns[MAX_KEY];
    for (size_t i = 0; i < windows->column_count; i++)
        if (!table_find_column(table, windows->columns[i], &columns[i]))
            return fail("the windows of %s are matched by %.200s, but %s", windows->name,
                        column_names(windows).text, failure());
    return match_by_key(windows, table, points, columns, matches);
}

void warn_of_unused_windows(const struct windows *windows)
{
    size_t unused = 0, first = 0;
    for (size_t i = 0; i < windows->count; i++)
        if (!windows->items[i].used && unused++ == 0)
            first = i;
    if (unused > 0)
        warn_user(
            "%s has %zu window%s with no pattern, from \"%.60s\", which %s left out. If one was "
            "searched and found empty, give it a row with its label and no coordinates",
            windows->name, unused, plural(unused), windows->items[first].label,
            unused == 1 ? "was" : "were");
}

void windows_free(struct windows *windows)
{
    for (size_t i = 0; i < windows->count; i++) {
        free(windows->items[i].label);
        free(windows->items[i].rows);
        cdpp_window_free(windows->items[i].window);
    }
    for (size_t i = 0; i < windows->column_count; i++)
        free(windows->columns[i]);
    free(windows->items);
    json_decref(windows->exact);
    json_decref(windows->folded);
    cdpp_window_free(windows->shared);
    *windows = (struct windows){0};
}
