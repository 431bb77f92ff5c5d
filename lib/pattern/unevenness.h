/* What an uneven intensity does to the number of close pairs among independent points. */
#ifndef DPP_PATTERN_UNEVENNESS_H
#define DPP_PATTERN_UNEVENNESS_H

#include "pattern/close_pairs.h"
#include "pattern/groups.h"

/* For a density f on a window W. All are 1 where f is flat. */
struct unevenness {
    double second, third; /* the means of (f |W|)^2 and (f |W|)^3 over the window */

    /* The mean of f(x) f(y) over pairs within each scale's radius, over that of f(x)^2. It is taken
     * as 1 unless f is patchy. */
    double kept[DPP_SCALES];
};

/* In a group's window. Of `counts` it reads the radii. */
cdpp_status dpp_measure_unevenness(struct patterns patterns, struct group group,
                                   struct pair_intensity intensity,
                                   const struct pair_count counts[DPP_SCALES],
                                   struct arena *scratch, struct unevenness *result);

#endif
