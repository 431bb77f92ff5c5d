#include "sampler/trend_bound.h"

#include "sampler/test_points.h"

enum {
    SMOOTH_TEST_POINTS = 1024,
    ROUGH_TEST_POINTS = 32768 /* a callback's covariates may jump */
};

static const double margin = 1.02;

double dpp_trend_bound_above(const struct trend *trend, double largest)
{
    return fmin(margin * largest, trend->ceiling);
}

static cdpp_status search(const struct trend *trend, const cdpp_window *window,
                          struct arena *scratch, double *bound)
{
    bool rough = trend->kind == CDPP_TREND_COVARIATES;
    struct matrix test_points =
        dpp_matrix_new(scratch, rough ? ROUGH_TEST_POINTS : SMOOTH_TEST_POINTS, window->dimension);
    double *thinning = NEW(scratch, double, test_points.rows);
    TRY(scratch->status);
    dpp_test_points_place(window, (struct matrix){0}, test_points);
    TRY(dpp_trend_thinning(trend, test_points.data, test_points.rows, thinning));
    *bound = dpp_trend_bound_above(trend, largest_of(thinning, test_points.rows));
    return CDPP_OK;
}

cdpp_status dpp_trend_bound(const struct trend *trend, const cdpp_window *window, double *bound)
{
    struct arena scratch = {0};
    *bound = 1;
    if (trend->kind == CDPP_TREND_NONE)
        return CDPP_OK;
    if (!has_rasters(trend))
        return dpp_arena_finish(&scratch, search(trend, window, &scratch, bound));
    TRY(dpp_trend_raster_peak(trend, window, bound));
    *bound = dpp_trend_bound_above(trend, *bound);
    return CDPP_OK;
}
