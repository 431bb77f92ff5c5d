/* A bound on a trend in a window, from test points. Whoever relies on it must check it. */
#ifndef DPP_SAMPLER_TREND_BOUND_H
#define DPP_SAMPLER_TREND_BOUND_H

#include "trend/trend.h"

/* A bound, from the largest p that has been seen. */
double dpp_trend_bound_above(const struct trend *trend, double largest);

/* 1 if there is no trend. */
cdpp_status dpp_trend_bound(const struct trend *trend, const cdpp_window *window, double *bound);

#endif
