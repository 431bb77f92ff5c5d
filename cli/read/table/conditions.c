#include "read/table/conditions.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool conditions_create(const struct table *table, const struct point_request *request,
                       struct conditions *conditions)
{
    *conditions = (struct conditions){0};
    for (size_t i = 0; i < request->condition_count; i++) {
        const char *text = request->conditions[i], *value = strchr(text, '=');
        if (!value)
            return fail("--where takes COLUMN=VALUE, not \"%s\"", text);
        char *name = copy_text(text, (size_t)(value++ - text));
        bool found = table_find_column(table, name, &conditions->columns[i]);
        free(name);
        if (!found)
            return false;
        size_t length = strlen(value);
        trim(&value, &length);
        char *normal = composed(value, length);
        conditions->values[conditions->count++] = normal ? normal : copy_text(value, length);
    }
    return true;
}

void conditions_free(struct conditions *conditions)
{
    for (size_t i = 0; i < conditions->count; i++)
        free(conditions->values[i]);
    conditions->count = 0;
}

/* 2.0 is 2, as a spreadsheet may write it. But 1.10 is not 1.1 where they name plots. */
static bool matches(const char *cell, const char *value)
{
    size_t same = 0;
    while (cell[same] && cell[same] == value[same])
        same++;
    if (cell[same] && value[same])
        return false;
    const char *rest = cell[same] ? cell + same : value + same;
    return !*rest || (rest[0] == '.' && rest[1] == '0' && !rest[1 + strspn(rest + 1, "0")] &&
                      is_number(cell) && is_number(value));
}

/* A shapefile spells its logicals T and F, and some programs show them so. */
static bool matches_logical(const char *cell, const char *value)
{
    return (strcmp(cell, "true") == 0 && strcmp(value, "T") == 0) ||
           (strcmp(cell, "false") == 0 && strcmp(value, "F") == 0);
}

bool condition_holds(struct conditions *conditions, size_t which, const struct table *table,
                     size_t row)
{
    size_t column = conditions->columns[which];
    const char *cell = table_cell(table, row, column);
    for (size_t i = 0; i < conditions->count; i++)
        if (conditions->columns[i] == column &&
            (matches(cell, conditions->values[i]) ||
             (table->from_gis && matches_logical(cell, conditions->values[i]))))
            return true;
    if (!conditions->warned && alike(cell, conditions->values[which])) {
        warn_user("%s, %s %u: \"%.60s\" is not quite \"%.60s\", and was left out; to take both, "
                  "give --where for each",
                  table->name, table->place, table->rows[row].place, cell,
                  conditions->values[which]);
        conditions->warned = true;
    }
    return false;
}

static struct listing values_of(const struct table *table, size_t column)
{
    struct listing listing = {0};
    const char *seen[20];
    size_t count = 0;
    for (size_t row = 0; row < table->row_count && count < COUNT_OF(seen); row++) {
        size_t i = 0;
        seen[count] = table_cell(table, row, column);
        while (strcmp(seen[i], seen[count]) != 0)
            i++;
        if (i == count)
            listing_add(&listing, seen[count++]);
    }
    return listing;
}

char *explain_no_match(struct conditions *conditions, const struct table *table)
{
    char *sentence = allocate(MESSAGE_SIZE, 1);
    snprintf(sentence, MESSAGE_SIZE, "no row of %s meets every --where at once", table->name);
    for (size_t i = 0; i < conditions->count; i++) {
        size_t row = 0, column = conditions->columns[i];
        while (row < table->row_count && !condition_holds(conditions, i, table, row))
            row++;
        if (row == table->row_count)
            snprintf(sentence, MESSAGE_SIZE, "no row of %s has %.60s=%.60s; its values include %s",
                     table->name, table_column_name(table, column), conditions->values[i],
                     values_of(table, column).text);
    }
    return sentence;
}
