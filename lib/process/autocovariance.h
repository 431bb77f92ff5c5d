/* How much of a patchy thinning lies at each distance from a point. With p taken as 0 outside the
 * region, and distances measured after the map,
 *
 *     p(x; r) = the mean of p over the sphere of radius r about x.
 *
 * It is measured along evenly spread rays. Places are in a chart's local coordinates. */
#ifndef DPP_PROCESS_AUTOCOVARIANCE_H
#define DPP_PROCESS_AUTOCOVARIANCE_H

#include "process/chart.h"
#include "window/pieces.h"

/* Sets a zeroed table to the integral of J p(x) p(x; r), over its value at r = 0. Where p is
 * constant that is the set covariance. Each piece has a mosaic, and gets so many rays. */
cdpp_status dpp_autocovariance(const struct chart *chart, struct pieces region,
                               const struct mosaic *mosaics, size_t rays, struct radial *table);

/* Adds the sum of p(x; r) over some points to a table, from so many rays at each. */
cdpp_status dpp_thinning_around(const struct chart *chart, struct pieces region,
                                struct cloud points, size_t rays, struct radial *table);

/* dpp_autocovariance in a whole window, as far as `range`, in the data's units. The table is left
 * with no values unless the process is patchy there. */
cdpp_status dpp_process_autocovariance(const struct process *process, const cdpp_window *window,
                                       double range, struct arena *arena, struct radial *table);

#endif
