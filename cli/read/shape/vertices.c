#include "read/shape/vertices.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/degrees.h"
#include "read/table/columns.h"
#include "read/table/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RING_NAMES "ring|ring_id|ringid|ring id|part|part_id|piece|polygon|hole|l1|l2|l3"

static bool changes(const struct table *table, size_t row, size_t column)
{
    return strcmp(table_cell(table, row, column), table_cell(table, row - 1, column)) != 0;
}

/* Whether a column's values come in runs long enough to be rings. */
static bool runs_like_rings(const struct table *table, size_t column)
{
    size_t run = 1;
    for (size_t row = 1; row < table->row_count; row++) {
        if (changes(table, row, column) && run < 3)
            return false;
        run = changes(table, row, column) ? 1 : run + 1;
    }
    return run >= 3;
}

/* A ring id has such a name; or it runs like one, and is "id", "group" or the third column. */
static bool is_ring_id(const struct table *table, size_t column)
{
    const char *name = table_column_name(table, column);
    return is_among(RING_NAMES, name, strlen(name)) ||
           (((table->width == 3 && column_meaning(name).axis < 0) ||
             is_among("id|group|fid", name, strlen(name))) &&
            runs_like_rings(table, column));
}

/* Reads a ring for each run of rows with the same ids. In sf's tables L2 numbers the polygons, and
 * L1 the rings of each, of which the first is its shell. */
static bool read_runs(const struct table *table, const struct columns *columns, const bool *is_id,
                      struct shape *runs)
{
    size_t l1 = table_column_among(table, "l1");
    bool from_sf = l1 != NO_COLUMN && table_column_among(table, "l2") != NO_COLUMN &&
                   strcmp(table_cell(table, 0, l1), "1") == 0;
    for (size_t row = 0; row < table->row_count; row++) {
        bool starts = row == 0;
        for (size_t column = 0; !starts && column < table->width; column++)
            starts = is_id[column] && changes(table, row, column);
        if (starts)
            shape_add_ring(runs, !from_sf                                       ? BARE
                                 : strcmp(table_cell(table, row, l1), "1") == 0 ? SHELL
                                                                                : HOLE);
        struct vertex vertex = {.z = NAN};
        if (!read_number(table, row, columns->axes[0], columns->decimal, &vertex.x) ||
            !read_number(table, row, columns->axes[1], columns->decimal, &vertex.y))
            return false;
        if (!shape_add_vertex(runs, vertex))
            return fail_at(table, row, "%s", failure());
    }
    return true;
}

/* Whether the vertices from `next` on, until they end or are back at the start, go over the
 * closed ring of `count` vertices again, in one direction. They may skip some. */
static bool retraces(const struct vertex *ring, size_t count, const struct vertex *next,
                     const struct vertex *end, bool backwards)
{
    for (size_t i = 0; next < end && !same_place(*next, *ring); next++) {
        while (i < count && !same_place(*next, ring[backwards ? count - 1 - i : i]))
            i++;
        if (i == count)
            return false;
    }
    return true;
}

/* A ring ends where it comes back to its first vertex, unless another lap follows. */
static const struct vertex *end_of_ring(const struct vertex *first, const struct vertex *end)
{
    size_t lap = 0;
    for (const struct vertex *next = first + 1; next < end; next++) {
        if (next - first <= 3 || !same_place(next[-1], *first) || same_place(*next, *first))
            continue;
        lap = lap ? lap : (size_t)(next - first);
        if (!retraces(first, lap, next, end, false) && !retraces(first, lap, next, end, true))
            return next;
    }
    return end;
}

/* Vertex i is on row i. */
static void split_runs(const struct table *table, const struct shape *runs, struct shape *shape)
{
    for (const struct ring *run = runs->rings; run < runs->rings + runs->ring_count; run++) {
        const struct vertex *at = runs->vertices + run->first, *end = at + run->count;
        while (at < end) {
            shape->place = table->rows[at - runs->vertices].place;
            shape_add_ring(shape, run->role);
            for (const struct vertex *last = end_of_ring(at, end); at < last; at++)
                shape_add_vertex(shape, *at); /* which took it once before */
        }
    }
}

bool border_from_vertices(const struct table *table, const struct table_format *format,
                          struct border *border)
{
    if (table->row_count == 0)
        return true;
    bool *is_id = allocate(table->width, sizeof *is_id);
    for (size_t column = 0; column < table->width; column++)
        is_id[column] = is_ring_id(table, column);
    struct point_request request = {.format = *format, .dimension = 2, .in_polygon = true};
    struct columns columns;
    struct shape runs = {0};
    bool read = choose_columns(table, &request, is_id, &columns) &&
                read_runs(table, &columns, is_id, &runs);
    if (read) {
        split_runs(table, &runs, &border->shape);
        border->naming = naming_of(table, columns.axes, columns.dimension);
    }
    shape_free(&runs);
    free(is_id);
    return read;
}
