/* Quadrature for a trend whose terms are rasters. */
#ifndef DPP_TREND_RASTER_RULE_H
#define DPP_TREND_RASTER_RULE_H

#include "quadrature/quadrature.h"
#include "support/covariates.h"

enum {
    DPP_MOST_RASTER_NODES = 1 << 19 /* or about that */
};

/* p is constant in each cell, which therefore takes one node. Where that would be too many, nearby
 * cells whose values are alike share one. CDPP_ERROR_DATA if a raster does not cover the window. */
cdpp_status dpp_raster_rule(const struct covariates *covariates, const cdpp_window *window,
                            struct arena *arena, struct quadrature *rule);

#endif
