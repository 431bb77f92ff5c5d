#include "trend/ruler.h"

#include "window/polygon.h"

#include <stdlib.h>

/* A gap wider than the mean part is narrowed to this fraction of it. Parts then stay far enough
 * apart to have levels of their own. */
static const double kept_fraction = 0.5;

static size_t piece_count(const cdpp_window *window)
{
    return window->polygon ? window->polygon->rings.count : 1;
}

/* How far a box, or one ring of a polygon, extends along the axis. */
static struct interval extent_of(const cdpp_window *window, size_t ring, size_t axis)
{
    if (!window->polygon)
        return (struct interval){window->lower[axis], window->upper[axis]};
    struct rings rings = window->polygon->rings;
    struct interval extent = {INFINITY, -INFINITY};
    for (size_t i = rings.starts[ring]; i < rings.starts[ring + 1]; i++) {
        extent.lower = lesser(extent.lower, rings.vertices[i].at[axis]);
        extent.upper = greater(extent.upper, rings.vertices[i].at[axis]);
    }
    return extent;
}

/* Replaces the intervals by those of their union, in order, and returns how many those are. */
static size_t unite(struct interval *intervals, size_t count)
{
    qsort(intervals, count, sizeof *intervals, compare_numbers);
    size_t last = 0;
    for (size_t i = 1; i < count; i++) {
        if (intervals[i].lower > intervals[last].upper)
            intervals[++last] = intervals[i];
        intervals[last].upper = greater(intervals[last].upper, intervals[i].upper);
    }
    return last + 1;
}

static double width_of_gap(struct interval gap)
{
    return gap.upper - gap.lower;
}

/* Once the list is full, a gap takes the place of the narrowest if it is wider. */
static void offer_gap(struct ruler *ruler, struct interval gap)
{
    if (ruler->gap_count < DPP_MAX_GAPS) {
        ruler->gaps[ruler->gap_count++] = gap;
        return;
    }
    struct interval *narrowest = ruler->gaps;
    for (size_t i = 1; i < DPP_MAX_GAPS; i++)
        if (width_of_gap(ruler->gaps[i]) < width_of_gap(*narrowest))
            narrowest = &ruler->gaps[i];
    if (width_of_gap(gap) > width_of_gap(*narrowest))
        *narrowest = gap;
}

static struct ruler ruler_over(const struct interval *parts, size_t count)
{
    double mean = 0;
    for (size_t i = 0; i < count; i++)
        mean += (parts[i].upper - parts[i].lower) / (double)count;
    struct ruler ruler = {.lower = parts[0].lower, .length = 1, .kept = kept_fraction * mean};
    for (size_t i = 1; i < count; i++)
        if (parts[i].lower - parts[i - 1].upper > mean)
            offer_gap(&ruler, (struct interval){parts[i - 1].upper, parts[i].lower});
    ruler.length = greater(ruler_place(&ruler, parts[count - 1].upper), mean);
    return ruler;
}

cdpp_status dpp_ruler_create(struct groups groups, size_t axis, struct arena *scratch,
                             struct ruler *ruler)
{
    size_t count = 0;
    for (size_t g = 0; g < groups.count; g++)
        count += piece_count(groups.items[g].window);
    struct interval *extents = NEW(scratch, struct interval, count), *next = extents;
    TRY(scratch->status);
    for (size_t g = 0; g < groups.count; g++)
        for (size_t i = 0; i < piece_count(groups.items[g].window); i++)
            *next++ = extent_of(groups.items[g].window, i, axis);
    *ruler = ruler_over(extents, unite(extents, count));
    return CDPP_OK;
}

double dpp_ruler_coordinate(const struct ruler *ruler, double place)
{
    double x = ruler->lower + place * ruler->length;
    for (const struct interval *gap = ruler->gaps; gap < ruler->gaps + ruler->gap_count; gap++) {
        double into = (place - ruler_place(ruler, gap->lower)) * ruler->length / ruler->kept;
        x += clamp(into, 0, 1) * (width_of_gap(*gap) - ruler->kept);
    }
    return x;
}
