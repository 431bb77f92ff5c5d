/* The packed box: coordinates in which some windows span the unit box, with the wide gaps between
 * their parts closed up, so that a smooth trend spends no resolution on empty space. */
#ifndef DPP_TREND_RULER_H
#define DPP_TREND_RULER_H

#include "pattern/groups.h"

enum {
    DPP_MAX_GAPS = 15
};

struct interval {
    double lower, upper; /* `lower` comes first, for compare_numbers */
};

/* One axis of the packed box. */
struct ruler {
    double lower, length; /* the length is what remains once the gaps are narrowed */
    double kept;          /* the width that each gap is narrowed to */
    size_t gap_count;
    struct interval gaps[DPP_MAX_GAPS];
};

cdpp_status dpp_ruler_create(struct groups groups, size_t axis, struct arena *scratch,
                             struct ruler *ruler);

/* From 0 to 1 over the windows, and rising. */
static inline double ruler_place(const struct ruler *ruler, double x)
{
    double place = x - ruler->lower;
    for (const struct interval *gap = ruler->gaps; gap < ruler->gaps + ruler->gap_count; gap++) {
        double width = gap->upper - gap->lower;
        place -= clamp((x - gap->lower) / width, 0, 1) * (width - ruler->kept);
    }
    return place / ruler->length;
}

/* The inverse of ruler_place. */
double dpp_ruler_coordinate(const struct ruler *ruler, double place);

#endif
