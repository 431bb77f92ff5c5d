#include "read/doubts.h"

#include "base/memory.h"
#include "base/number.h"
#include "read/shape/box.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Five times the width: cells and crowns seldom differ so much from their median, and a region that
 * holds enough of them to fit does. */
static const double region_ratio = 25;

void outlines_add(struct outline_areas *outlines, size_t row, double area)
{
    if (outlines->count == 0 || area > outlines->largest) {
        outlines->largest = area;
        outlines->largest_row = row;
    }
    outlines->areas =
        reserve(outlines->areas, &outlines->capacity, outlines->count + 1, sizeof area);
    outlines->areas[outlines->count++] = area;
}

bool check_outlines(const struct table *table, struct outline_areas *outlines, size_t point_count)
{
    size_t count = outlines->count, bare = point_count - count, middle = (point_count - 1) / 2;
    if (count == 0)
        return true;
    if (table->row_count == 1 && point_count == 1)
        return fail_at(table, 0,
                       "this is one polygon, where points were expected; a window goes "
                       "after --window");
    warn_user("%s: the centroid%s of %zu outline%s taken as %s", table->name, plural(count), count,
              count == 1 ? " was" : "s were", count == 1 ? "a point" : "points");
    qsort(outlines->areas, count, sizeof *outlines->areas, compare_numbers);
    double median = middle < bare ? 0 : outlines->areas[middle - bare];
    if (outlines->largest > region_ratio * median)
        warn_user("%s, %s %u has an area of %.4g, and the median is %.4g: if it is a region and "
                  "no object, leave it out%s",
                  table->name, table->place, table->rows[outlines->largest_row].place,
                  outlines->largest, median, table->width > 1 ? " with --where" : "");
    return true;
}

void warn_of_numbered_header(const struct table *table, const struct points *points)
{
    bool numbered = !table->has_header && table->row_count > 1 && points->dimension > 1 &&
                    strchr(table_cell(table, 1, 0), '.');
    for (size_t i = 0; numbered && i < table->width; i++)
        numbered = i < 10 && strcmp(table_cell(table, 0, i), (char[]){(char)('0' + i), 0}) == 0;
    if (numbered)
        warn_user("%s, %s %u was read as a point; if it numbers the columns, delete it",
                  table->name, table->place, table->rows[0].place);
}

size_t count_inside(const cdpp_window *window, const struct points *points)
{
    size_t count = 0;
    int *inside = allocate(points->count, sizeof *inside);
    if (cdpp_window_contains(window, points->coordinates, points->count, inside) == CDPP_OK)
        for (size_t i = 0; i < points->count; i++)
            count += inside[i] != 0;
    free(inside);
    return count;
}

/* 500000,4000000,500100,4000100 is a box in either order, and the points lie in both. They show
 * which was meant if they all lie between the two corners, and would hardly do so by chance. */
void warn_of_corners(const char *name, const cdpp_window *window, const struct points *points)
{
    const double chance = 0.01;
    cdpp_window *other = box_as_corners(window);
    if (other && points->count > 0 && count_inside(other, points) == points->count) {
        const double *lower = cdpp_window_lower(other), *upper = cdpp_window_upper(other);
        double fraction = 1;
        for (size_t axis = 0; axis < points->dimension; axis++) {
            double from = cdpp_window_lower(window)[axis], to = cdpp_window_upper(window)[axis];
            fraction *= fmax(0, fmin(to, upper[axis]) - fmax(from, lower[axis])) / (to - from);
        }
        if (pow(fraction, (double)points->count) < chance ||
            count_inside(window, points) < points->count)
            warn_user("--window was read as x0,x1,y0,y1, but the points of %s suggest "
                      "xmin,ymin,xmax,ymax: if so, give --window %.15g,%.15g,%.15g,%.15g%s",
                      name, lower[0], upper[0], lower[1], upper[1],
                      points->dimension > 2 ? ",..." : "");
    }
    cdpp_window_free(other);
}
