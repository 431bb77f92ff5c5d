/* The set covariance of a window W: the share of it that stays in it when it is shifted,
 * |W and W + shift| / |W|. For a box it is exact. For a polygon it comes from a table. */
#ifndef DPP_GEOMETRY_OVERLAP_H
#define DPP_GEOMETRY_OVERLAP_H

#include "geometry/window.h"

struct overlap;

/* In 1 to 3 dimensions. It borrows the window, and threads may share it. */
cdpp_status dpp_overlap_create(const cdpp_window *window, struct arena *arena,
                               const struct overlap **overlap);

/* From 1, for no shift, down to 0. */
double dpp_overlap_at(const struct overlap *overlap, const double *shift);

/* The mean of that share over all directions. */
double dpp_overlap_mean(const struct overlap *overlap, double distance);

#endif
