#include "read/table/columns.h"

#include "base/memory.h"
#include "base/number.h"
#include "read/shape/wkt.h"
#include "read/table/names.h"

#include <stdlib.h>
#include <string.h>

bool column_holds(const struct table *table, size_t column, bool (*test)(const char *cell))
{
    size_t seen = 0, passed = 0;
    for (size_t row = 0; row < table->row_count && row < 100; row++) {
        seen += !is_missing(table_cell(table, row, column));
        passed += test(table_cell(table, row, column));
    }
    return passed > 0 && 2 * passed >= seen;
}

/* Whether a column's numbers rise by `step` from row to row; a counter starts at 0 or 1. */
static bool steps_by(const struct table *table, size_t column, double step)
{
    double first = 0, value;
    for (size_t row = 0; row < table->row_count; row++) {
        if (!parse_number(table_cell(table, row, column), '.', &value))
            return false;
        first = row == 0 ? value : first;
        if (value != first + step * (double)row)
            return false;
    }
    return table->row_count > 0 && (step == 0 || first == 0 || first == 1);
}

static bool dead_end(const struct table *table, const char *reason)
{
    return fail("%s: %s. %s %s", table->name, reason,
                table->has_header ? "Its columns are" : "Its first row is",
                table_columns(table).text);
}

/* --columns helps only where it applies, and where there are enough numbers to choose from. */
static bool doubt(const struct table *table, const struct point_request *request,
                  const char *reason)
{
    size_t numeric = 0;
    for (size_t column = 0; column < table->width; column++)
        numeric += column_holds(table, column, is_wkt) ? 3 : column_holds(table, column, is_number);
    if (table->row_count > 0 && (numeric == 0 || numeric < request->dimension))
        return dead_end(table, reason);
    if (!request->format.has_options) {
        set_failure("%s; name the coordinates, and no other columns, x and y", reason);
        return dead_end(table, failure());
    }
    return fail("%s: %s. Choose the coordinates with --columns, by %s %s", table->name, reason,
                table->has_header ? "name or number, from" : "number: the first row is",
                table_columns(table).text);
}

static bool mismatch(const struct table *table, const struct point_request *request, size_t found)
{
    set_failure("there %s %zu coordinate%s, but the window has %zu dimension%s",
                found == 1 ? "is" : "are", found, plural(found), request->dimension,
                plural(request->dimension));
    return doubt(table, request, failure());
}

static bool choose_given(const struct table *table, const char *names, struct columns *columns)
{
    for (bool more = true; more;) {
        if (columns->dimension == MAX_DIMENSION)
            return fail("--columns passes the limit of %d dimensions", MAX_DIMENSION);
        size_t length = strcspn(names, ","), *column = &columns->axes[columns->dimension++];
        char *name = copy_text(names, length);
        bool found = table_find_column(table, name + strspn(name, " "), column);
        free(name);
        if (!found)
            return false;
        for (const size_t *earlier = columns->axes; earlier < column; earlier++)
            if (*earlier == *column)
                return fail("--columns gives column %zu of %s twice", *column + 1, table->name);
        more = names[length] != '\0';
        names += length + more;
    }
    if (columns->dimension == 1 && column_holds(table, columns->axes[0], is_wkt))
        columns->wkt = columns->axes[0];
    return true;
}

/* How many columns are named for an axis. R names its row numbers X when it reads them back. */
static size_t find_axis(const struct table *table, const bool *taken, int axis, size_t *found)
{
    size_t count = 0;
    for (size_t column = table->width; column-- > 0;) {
        const char *name = table_column_name(table, column);
        if (taken[column] || column_meaning(name).axis != axis ||
            (count > 0 && strcmp(name, "X") == 0 && steps_by(table, column, 1)))
            continue;
        *found = column;
        count++;
    }
    return count;
}

static size_t find_all(const struct table *table, const bool *taken, bool (*test)(const char *),
                       size_t found[MAX_DIMENSION + 1])
{
    size_t count = 0;
    for (size_t column = 0; column < table->width && count <= MAX_DIMENSION; column++) {
        bool row_names = column == 0 && table->has_header && !*table_column_name(table, 0);
        if (!taken[column] && !row_names && column_holds(table, column, test))
            found[count++] = column;
    }
    return count;
}

/* With no names to go by, the numeric columns must be exactly as many as the axes. Three of them
 * and no window could as well be x, y and a mark. */
static bool choose_numeric(const struct table *table, const struct point_request *request,
                           const bool *taken, struct columns *columns)
{
    size_t found[MAX_DIMENSION + 1] = {0}, *first = found;
    size_t count = find_all(table, taken, is_number, found), dimension = request->dimension;
    if (count == (dimension ? dimension : 2) + 1 && table->row_count >= 3 &&
        steps_by(table, found[0], 1)) {
        first++;
        count--;
    }
    if (count == 0)
        return doubt(table, request, "no column is named x, and none holds numbers");
    if (count < dimension)
        return mismatch(table, request, count);
    if (dimension ? count != dimension : count > 2)
        return doubt(table, request,
                     "the columns' names and contents do not say which are the coordinates");

    struct listing names = {0};
    bool numbered = true;
    for (size_t axis = 0; axis < count; axis++) {
        const char *name = table_column_name(table, first[axis]);
        columns->axes[columns->dimension++] = first[axis];
        numbered &= !*name || is_numbered_name(name, (unsigned)axis + 1);
        listing_add(&names, name);
    }
    if (!numbered)
        warn_user("%s has no column named x, so its numeric columns %s were read as the "
                  "coordinates%s",
                  table->name, names.text,
                  request->format.has_options ? "; --columns confirms or changes that" : "");
    return true;
}

static bool choose_found(const struct table *table, const struct point_request *request,
                         const bool *taken, struct columns *columns)
{
    size_t named[3], found[MAX_DIMENSION + 1];
    for (int axis = 0; axis < 3; axis++)
        named[axis] = find_axis(table, taken, axis, &columns->axes[axis]);
    size_t geometries = find_all(table, taken, is_wkt, found);
    if (named[0] + geometries > 1 || named[1] > 1 || (named[2] > 1 && !request->in_polygon))
        return doubt(table, request, "more than one column could be the same coordinate");
    if (geometries == 1) {
        columns->wkt = found[0];
        return true;
    }
    if (!named[0])
        return named[1] ? doubt(table, request, "there is a column for y, but none for x")
                        : choose_numeric(table, request, taken, columns);
    if (!named[1] && !request->dimension && find_all(table, taken, is_number, found) > 1)
        return doubt(table, request, "there is a column for x, but none for y");
    columns->dimension = !named[1] ? 1 : !named[2] ? 2 : 3;
    return true;
}

/* A z is only a mark in a polygon, where it never varies, and as a geometry's altitude. */
static bool z_is_mark(const struct table *table, const struct point_request *request, size_t z)
{
    if (request->dimension == 3)
        return false;
    return request->in_polygon || (table->from_geometry && request->dimension == 2) ||
           !column_holds(table, z, is_number) || steps_by(table, z, 0);
}

bool choose_columns(const struct table *table, const struct point_request *request,
                    const bool *taken, struct columns *columns)
{
    *columns = (struct columns){.wkt = NO_COLUMN};
    const char *given = request->format.columns;
    if (!given && table->from_geometry)
        *columns = (struct columns){3, {0, 1, 2}, .wkt = NO_COLUMN};
    else if (!(given ? choose_given(table, given, columns)
                     : choose_found(table, request, taken, columns)))
        return false;
    if (columns->wkt != NO_COLUMN) {
        columns->dimension = request->dimension ? request->dimension : 2;
        return columns->dimension == 2 || columns->dimension == 3 || mismatch(table, request, 2);
    }
    if (!given && columns->dimension == 3 && z_is_mark(table, request, columns->axes[2]))
        columns->dimension = 2;
    if (!given && columns->dimension == 3 && table->from_gis && !request->dimension) {
        columns->dimension = 2;
        columns->dropped_altitude = true;
    }
    if (request->dimension && columns->dimension != request->dimension)
        return mismatch(table, request, columns->dimension);
    return choose_decimal(table, &request->format, columns);
}
