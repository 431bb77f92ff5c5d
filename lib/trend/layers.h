/* Named rasters as the terms of a trend.
 *
 * A raster that was masked to a window has no value in the border's cells whose centres lie
 * outside. So a cell with no value takes that of a cell that it touches, and is refused only if
 * none has one, or if its centre is in the window. */
#ifndef DPP_TREND_LAYERS_H
#define DPP_TREND_LAYERS_H

#include "linalg/matrix.h"
#include "pattern/dataset.h"
#include "support/covariates.h"

/* Sets row i of `terms` to the rasters' values at point i. CDPP_ERROR_DATA if one has none. */
cdpp_status dpp_layers_at(const struct covariates *covariates, const double *points,
                          struct matrix terms);

/* CDPP_ERROR_DATA unless each raster has values throughout the window. */
cdpp_status dpp_layers_cover(const struct covariates *covariates, const cdpp_window *window);

/* CDPP_ERROR_DATA if a raster is constant, or follows from those before it. `covariance` is the
 * lower triangle of theirs over the windows, with none above 1, and is destroyed.
 * `distinction` gets the least fraction of a raster's variance that those before it leave. */
cdpp_status dpp_layers_differ(const struct covariates *covariates, struct matrix covariance,
                              double *distinction);

#endif
