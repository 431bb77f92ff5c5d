/* The model in a few numbers, from the moments of its count, and how sure they are. */
#include "model/rkhs/private.h"

#include "profile/band.h"
#include "profile/intervals.h"
#include "trend/regression.h"

/* The count's variance falls short of its mean by the neighbours that all the points displace. */
cdpp_status dpp_rkhs_estimates(const struct model *model, struct arena *arena,
                               cdpp_estimates *estimates)
{
    double mean, variance;
    TRY(model->operations->expected_count(model, arena, &mean));
    TRY(model->operations->count_variance(model, arena, &variance));
    double intensity = mean / model->window->volume, strength = mean > 0 ? 1 - variance / mean : 0;
    struct overview overview = {intensity, strength, mean > 0 ? strength / intensity : 0};
    return dpp_estimates_begin(estimates, overview, model->window->dimension, arena);
}

static cdpp_status errors(const struct model *model, struct fit_request request,
                          const struct job *job, struct arena *scratch, cdpp_estimates *estimates)
{
    (void)model, (void)job, (void)scratch;
    double dispersion = 1 - estimates->rows[DPP_STRENGTH_ROW].value;
    dpp_estimate_set_relative_error(
        &estimates->rows[DPP_INTENSITY_ROW],
        sqrt(dispersion / (double)dpp_patterns_total(request.patterns)));
    return CDPP_OK;
}

static cdpp_status thinning_at(const void *trend, struct matrix points, struct arena *scratch,
                               double *values)
{
    (void)scratch;
    return dpp_trend_thinning(trend, points.data, points.rows, values);
}

/* This model has too many parameters to profile, and an intensity that follows the points. So a
 * stationary process with a smooth trend stands in for it. */
static cdpp_status stand_in(const struct model *model, struct inquiry *inquiry,
                            const struct job *job, struct arena *arena, struct baseline **baseline)
{
    struct regressor regressor = {.patterns = inquiry->patterns, .arena = arena};
    struct regression smooth;
    TRY(dpp_regress(&regressor, &(struct regression_request){.kind = CDPP_TREND_SMOOTH}, job, arena,
                    &smooth));
    TRY(dpp_baseline_create(&(struct process){.trend = smooth.trend}, (struct family_choice){0},
                            model->window, inquiry, arena, baseline));
    inquiry->intensity = (struct field){thinning_at, &(*baseline)->process.trend};
    return CDPP_OK;
}

static cdpp_status intervals(const struct model *model, struct inquiry *inquiry,
                             const struct job *job, struct arena *arena, cdpp_estimates *estimates)
{
    struct baseline *baseline;
    TRY(stand_in(model, inquiry, job, arena, &baseline));
    return dpp_find_intervals(baseline, job, estimates, &inquiry->fraction_used);
}

static cdpp_status band(const struct model *model, struct inquiry *inquiry, const struct job *job,
                        struct arena *arena, struct curve_band *made)
{
    struct baseline *baseline;
    TRY(stand_in(model, inquiry, job, arena, &baseline));
    TRY(dpp_pair_band_create(baseline, job, arena, made));
    made->partial = true;
    return CDPP_OK;
}

const struct interval_operations dpp_rkhs_intervals = {errors, intervals, band};
