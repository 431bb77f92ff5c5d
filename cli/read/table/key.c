#include "read/table/key.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

bool key_has(const struct key *key, size_t column)
{
    for (size_t i = 0; i < key->count; i++)
        if (key->columns[i] == column)
            return true;
    return false;
}

/* `names` is one column's, or else several between commas. */
static bool add_columns(const struct table *table, const char *names, struct key *key)
{
    size_t column, length = strlen(names);
    if (!table_find_column(table, names, &column)) {
        length = strcspn(names, ",");
        char *name = copy_text(names, length);
        bool found = names[length] && table_find_column(table, name, &column);
        free(name);
        if (!found)
            return false;
    }
    if (key->count == MAX_PATTERN_COLUMNS)
        return fail("--pattern-column passes the limit of %d columns", MAX_PATTERN_COLUMNS);
    if (!key_has(key, column))
        key->columns[key->count++] = column;
    return !names[length] || add_columns(table, names + length + 1, key);
}

bool find_key(const struct table *table, const struct point_request *request, struct key *key)
{
    *key = (struct key){0};
    const char *const *names = request->pattern_columns;
    if (!names[0] && table_column_among(table, "pattern") != NO_COLUMN &&
        !add_columns(table, "pattern", key))
        return false;
    for (size_t i = 0; i < MAX_PATTERN_COLUMNS && names[i]; i++) {
        key->complete |= !*names[i];
        if (*names[i] && !add_columns(table, names[i], key))
            return false;
    }
    key->labels = key->count;
    return !request->group_column || table->row_count == 0 ||
           table_find_column(table, request->group_column, &key->columns[key->count++]);
}

char *join_cells(const struct table *table, size_t row, const size_t *columns, size_t count,
                 const char *(*cell)(const struct table *, size_t, size_t), const char *joint)
{
    size_t size = 1;
    for (size_t i = 0; i < count; i++)
        size += strlen(cell(table, row, columns[i])) + strlen(joint);
    char *text = allocate(size, 1), *end = text;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? joint : ""), cell(table, row, columns[i]));
    return text;
}

size_t look_up(json_t *numbers, const char *text, size_t fresh)
{
    const json_t *known = json_object_get(numbers, text);
    if (!known && json_object_set_new_nocheck(numbers, text, json_integer((json_int_t)fresh)) != 0)
        allocated(NULL);
    return known ? (size_t)json_integer_value(known) : fresh;
}
