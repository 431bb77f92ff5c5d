#include "read/shape/borders.h"

#include "read/shape/box.h"
#include "read/shape/unite.h"
#include "read/shape/vertices.h"
#include "read/shape/wkt.h"
#include "read/table/columns.h"
#include "read/table/names.h"

static bool add_geometries(const struct table *table, size_t column, struct border *border)
{
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column);
        struct geometry geometry = {0};
        bool added = is_missing(cell) || (wkt_read(cell, &geometry) &&
                                          border_add(border, &geometry, table->rows[row].place));
        geometry_free(&geometry);
        if (!added)
            return fail_at(table, row, "%s", failure());
    }
    return true;
}

/* A table gives either a box, or rings. */
static bool read_table(const struct table *table, const struct table_format *format,
                       struct border *border, cdpp_window **window)
{
    if (table->has_window)
        return succeeded(cdpp_window_create_box(2, table->lower, table->upper, window)) ||
               fail("%s: %s", table->name, failure());
    for (size_t column = 0; column < table->width; column++)
        if (column_holds(table, column, is_wkt))
            return add_geometries(table, column, border);
    return has_bounds(table) ? box_table(table, format, border, window)
                             : border_from_vertices(table, format, border);
}

static void warn_of_others(const struct border *border, const char *name)
{
    if (border->others > 0)
        warn_user(
            "%s: points and lines have no area, and those of %zu geometr%s, from %s %zu, were "
            "left out of the window",
            name, border->others, border->others == 1 ? "y" : "ies", border->place,
            border->first_other);
}

static bool window_within(const struct border *border, struct claim claim, cdpp_window **window)
{
    const char *name = claim.file;
    if (border->shape.count == 0 && border->others > 0)
        return fail("%s, %s %zu: this is a point or an open line, where a polygon was expected",
                    name, border->place, border->first_other);
    if (border->shape.count == 0)
        return fail("%s: there is no polygon to make a window of", name);
    warn_of_others(border, name);
    claim.srid = border->srid;
    claim.naming = border->naming;
    return unite_rings(&border->shape, name, border->place, window) && place_window(claim, window);
}

bool place_figure(struct claim claim, cdpp_window **window)
{
    return !system_is_assumed() || cdpp_window_dimension(*window) != 2 ||
           place_window(claim, window);
}

static bool window_of_rows(const struct table *table, const struct table_format *format,
                           struct claim claim, cdpp_window **window)
{
    struct border border = {.place = table->place};
    bool read = read_table(table, format, &border, window) &&
                (*window ? place_figure(claim, window) : window_within(&border, claim, window));
    shape_free(&border.shape);
    return read;
}

static bool refuse_item(const struct keyed_window *item)
{
    return fail("the window of \"%.60s\": %s", item->label, failure());
}

bool windows_of_table(const struct table *table, const struct table_format *format,
                      struct claim claim, struct windows *windows)
{
    struct table part = *table; /* which borrows all that it has */
    for (size_t i = 0; i < windows->count; i++) {
        struct keyed_window *item = &windows->items[i];
        part.rows = item->rows;
        part.row_count = item->row_count;
        if (!window_of_rows(&part, format, claim, &item->window))
            return refuse_item(item);
    }
    return windows->count > 0 || window_of_rows(table, format, claim, &windows->shared);
}

/* The first ring whose place is not below `place`. */
static size_t first_ring_at(const struct shape *shape, size_t place)
{
    size_t low = 0, high = shape->ring_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (shape->rings[middle].place < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A feature with points as well as polygons has several rows. */
static void copy_rings(const struct shape *all, const struct keyed_window *item, struct shape *own)
{
    for (size_t row = 0; row < item->row_count; row++) {
        if (own->place == item->rows[row].place)
            continue;
        own->place = item->rows[row].place;
        for (size_t i = first_ring_at(all, own->place);
             i < all->ring_count && all->rings[i].place == own->place; i++) {
            shape_add_ring(own, all->rings[i].role);
            for (size_t j = 0; j < all->rings[i].count; j++)
                shape_add_vertex(own, ring_vertex(all, &all->rings[i], j)); /* which took it once */
        }
    }
}

bool windows_within(const struct border *border, struct claim claim, struct windows *windows)
{
    if (windows->count == 0)
        return window_within(border, claim, &windows->shared);
    warn_of_others(border, claim.file);
    bool made = true;
    for (size_t i = 0; made && i < windows->count; i++) {
        struct border own = {.place = border->place, .srid = border->srid};
        copy_rings(&border->shape, &windows->items[i], &own.shape);
        made = window_within(&own, claim, &windows->items[i].window) ||
               refuse_item(&windows->items[i]);
        shape_free(&own.shape);
    }
    return made;
}
