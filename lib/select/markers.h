/* Rasters that do not hold what they were given as: cells with a marker for a missing value, and an
 * offset whose logarithm was not taken. Either gives a wrong fit that nothing else reveals. */
#ifndef DPP_SELECT_MARKERS_H
#define DPP_SELECT_MARKERS_H

#include "model/report.h"
#include "pattern/dataset.h"
#include "support/covariates.h"

/* Warns of the first raster of each kind, by its cells in the patterns' windows. */
cdpp_status dpp_warn_of_rasters(const struct covariates *covariates, struct patterns patterns,
                                struct report *report);

/* Passes on the `status` of a fit. If it failed, and such a warning may say why, that is added to
 * the message. */
cdpp_status dpp_blame_rasters(cdpp_status status, const struct report *report);

#endif
