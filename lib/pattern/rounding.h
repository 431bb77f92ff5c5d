/* Coordinates that were rounded: finding their grid, and undoing it at random. */
#ifndef DPP_PATTERN_ROUNDING_H
#define DPP_PATTERN_ROUNDING_H

#include "pattern/dataset.h"

enum {
    DPP_STEPS_TEXT_SIZE = 96
};

/* The grid's step along each axis; 0 where the coordinates show none. */
struct rounding {
    size_t dimension;
    double steps[DPP_MAX_DIMENSION];
};

/* The coarsest grid, with any origin, on which all the points lie. They may repeat. Fewer than
 * `least_points` show none. */
cdpp_status dpp_rounding_find(struct patterns patterns, size_t least_points,
                              struct rounding *rounding);

/* Along any axis. */
bool dpp_is_rounded(const struct rounding *rounding);

/* Whether the pattern's points are whole steps apart. */
bool dpp_rounding_fits(const struct rounding *rounding, const struct pattern *pattern);

/* How many points that grid would turn into repeats, were they independent and uniform. */
double dpp_rounding_expected_repeats(const struct rounding *rounding, struct patterns patterns);

/* "step 1" or "steps 0.5, 0.5 and 2", for up to three axes. */
const char *dpp_rounding_text(const struct rounding *rounding, char text[DPP_STEPS_TEXT_SIZE]);

/* Moves each point of the window to a uniform place in the part of its cell that is inside. */
void dpp_rounding_jitter(const struct rounding *rounding, const cdpp_window *window, cdpp_rng *rng,
                         double *points, size_t count);

#endif
