/* A trend: each point of a stationary process is kept with a probability p(x) whose logarithm is
 * linear in the coordinates or in covariates, or is smooth. */
#ifndef DPP_TREND_TREND_H
#define DPP_TREND_TREND_H

#include "quadrature/quadrature.h"
#include "support/options.h"
#include "trend/cosines.h"

/* log p(x) is the offset plus a predictor: coefficients . z(x), or for a smooth trend the series.
 * The offset puts p's peak in the fitted windows at 1. */
struct trend {
    cdpp_trend kind;
    size_t dimension;
    double origin[3]; /* of the coordinates in z */
    struct covariates covariates;
    double offset;
    double coefficients[DPP_MAX_COVARIATES];
    struct cosines series;
    double ceiling; /* in other windows p may pass 1, as far as this: beyond, no DPP would exist */
};

static inline bool has_rasters(const struct trend *trend)
{
    return trend->kind == CDPP_TREND_COVARIATES && layer_count(&trend->covariates) > 0;
}

/* A flat trend of that kind, measured from the middle of the window. */
cdpp_status dpp_trend_start(cdpp_trend kind, const cdpp_window *window,
                            struct covariates covariates, struct trend *trend);

/* The length of z, which is 0 for a smooth trend as for none. */
size_t dpp_trend_size(const struct trend *trend);

/* Of an element of z. It lasts as long as the covariates. */
const char *dpp_trend_term_name(const struct trend *trend, size_t term);

/* Sets row i of `terms` to z at point i. */
cdpp_status dpp_trend_terms(const struct trend *trend, const double *points, struct matrix terms);

/* The predictor at each point. */
cdpp_status dpp_trend_predictor(const struct trend *trend, const double *points, size_t count,
                                double *values);

/* p at each point. A smooth trend's is never above 1. */
cdpp_status dpp_trend_thinning(const struct trend *trend, const double *points, size_t count,
                               double *thinning);

/* The cycles per unit length, along each axis, that a rule for p must follow in that window. */
void dpp_trend_frequencies(const struct trend *trend, const cdpp_window *window,
                           double *frequencies);

/* A rule fine enough for p. Without covariates, a node may lie just outside a polygon.
 * CDPP_ERROR_DATA if a raster does not cover the window. */
cdpp_status dpp_trend_quadrature(const struct trend *trend, const cdpp_window *window,
                                 struct arena *arena, struct quadrature *rule);

/* The same for p times a function with waves of up to that frequency. */
cdpp_status dpp_trend_finer_quadrature(const struct trend *trend, const cdpp_window *window,
                                       double frequency, struct arena *arena,
                                       struct quadrature *rule);

/* About how many nodes that rule has. */
double dpp_trend_quadrature_size(const struct trend *trend, const cdpp_window *window);

/* The integrals of p and p^2 over a window. */
struct trend_mass {
    double first, second;
};

cdpp_status dpp_trend_mass(const struct trend *trend, const cdpp_window *window,
                           struct trend_mass *mass);

/* Under rasters: the largest p in a window. */
cdpp_status dpp_trend_raster_peak(const struct trend *trend, const cdpp_window *window,
                                  double *peak);

/* The sum of log p over some points. */
cdpp_status dpp_trend_log_sum(const struct trend *trend, const double *points, size_t count,
                              double *sum);

void dpp_trend_write(const struct trend *trend, struct writer *writer);

/* A callback's covariates come from the options. The trend starts zeroed, and the caller releases
 * its covariates, even after a failure. */
cdpp_status dpp_trend_read(struct reader *reader, const cdpp_window *window,
                           const cdpp_options *options, struct trend *trend);

#endif
