#include "estimate/estimator.h"

#include "estimate/mixture.h"
#include "map/conformal.h"

struct process_estimator dpp_process_estimator(struct patterns patterns, bool separate,
                                               const struct job *job, struct arena *arena)
{
    size_t dimension = patterns.items[0].window->dimension;
    double *relative = separate ? NEW(arena, double, patterns.count) : NULL;
    for (size_t i = 0; relative && i < patterns.count; i++)
        relative[i] = 1;
    return (struct process_estimator){.patterns = patterns,
                                      .relative = relative,
                                      .form = dpp_mixture_form(dimension),
                                      .regressor = {.patterns = patterns, .arena = arena},
                                      .job = job,
                                      .arena = arena};
}

static cdpp_status jacobians(const void *map, struct matrix points, struct arena *scratch,
                             double *values)
{
    (void)scratch;
    struct process bare = {.spectrum.dimension = points.columns,
                           .trend.kind = CDPP_TREND_NONE,
                           .map = *(const struct map *)map};
    return dpp_process_place(&bare, points.data, points.rows, NULL, values);
}

/* For df variables under the Gaussian prior that suits them best, where they gain G in likelihood:
 *
 *     -df (1 + log(2 G / df)) / 2,
 *
 * with G about the evidence plus two for each. */
static double typical_occam_factor(const struct regression *regression)
{
    double df = regression->df;
    return df > 0 ? -df * (1 + log(4 + 2 * fmax(regression->log_evidence, 0) / df)) / 2 : 0;
}

/* The evidence for a Poisson trend gives its Occam factor exactly. Under repulsion the same trend
 * is fixed more tightly, and so costs more. */
cdpp_status dpp_estimate_trend(struct process_estimator *estimator, cdpp_trend kind,
                               const struct estimate *given, struct estimate *estimate)
{
    struct regression_request request = {.kind = CDPP_TREND_NONE,
                                         .intensities = estimator->relative};
    struct regression flat, poisson, weighed;
    TRY(estimator->arena->status);
    if (given && given->process.map.bend != NO_BEND)
        request.offset = (struct field){jacobians, &given->process.map};
    TRY(dpp_regress(&estimator->regressor, &request, estimator->job, estimator->arena, &flat));
    request.kind = kind;
    TRY(dpp_regress(&estimator->regressor, &request, estimator->job, estimator->arena, &poisson));
    weighed = poisson;
    if (given) {
        request.repulsion =
            (struct repulsion){&given->process.spectrum, intensity_of(&given->process)};
        TRY(dpp_regress(&estimator->regressor, &request, estimator->job, estimator->arena,
                        &weighed));
    }
    double occam_factor = poisson.log_evidence - (poisson.log_likelihood - flat.log_likelihood);
    *estimate = (struct estimate){
        .process = {.spectrum.dimension = weighed.trend.dimension,
                    .background = weighed.intensity,
                    .trend = weighed.trend},
        .relative = weighed.intensities,
        .log_likelihood = weighed.log_likelihood,
        .minimum = weighed.minimum,
        .trouble = ended_badly(&weighed.minimum)
                       ? "the search for the trend stopped short of its best; try a simpler one"
                       : NULL,
        .log_occam_factor =
            occam_factor + typical_occam_factor(&weighed) - typical_occam_factor(&poisson),
        .df = weighed.df,
        .trend_evidence = weighed.log_evidence,
    };
    return CDPP_OK;
}

/* The conformal map whose J has the slope of the best linear trend, as log J = 2 Re(c z). */
static cdpp_status guess_gradient(struct process_estimator *estimator, struct map *map)
{
    struct regression_request request = {.kind = CDPP_TREND_LINEAR,
                                         .intensities = estimator->relative};
    struct regression linear;
    TRY(dpp_map_start(CDPP_GEOMETRY_CONFORMAL, estimator->patterns, map));
    cdpp_status status =
        dpp_regress(&estimator->regressor, &request, estimator->job, estimator->arena, &linear);
    if (status != CDPP_OK)
        return status == CDPP_ERROR_DATA ? CDPP_OK : status;
    const double *slope = linear.trend.coefficients;
    double scale = fmin(map->radius / 2, 0.9 * DPP_STEEPEST_CONFORMAL / hypot(slope[0], slope[1]));
    dpp_map_set(map, (double[]){scale * slope[0], -scale * slope[1]});
    return CDPP_OK;
}

cdpp_status dpp_estimate_roughly(struct process_estimator *estimator, const struct estimate *trend,
                                 cdpp_geometry geometry, const struct estimate *near,
                                 struct estimate *estimate)
{
    size_t dimension = estimator->form.dimension;
    if (dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "the stationary model needs 1 to 3 dimensions, and the points have %zu",
                    dimension);
    struct map gradient;
    struct interaction_request request = {estimator->patterns, &estimator->form, trend, geometry,
                                          .near = near};
    if (near && is_mapped(&near->process.map)) {
        request.guess = &near->process.map;
    } else if (geometry > CDPP_GEOMETRY_LINEAR && dimension == 2 &&
               trend->process.trend.kind == CDPP_TREND_NONE) {
        TRY(guess_gradient(estimator, &gradient));
        request.guess = &gradient;
    }
    return dpp_estimate_interaction(&request, estimator->job, estimator->arena, estimate);
}

/* The trend is fitted a second time where it depends on the rest: a smooth one on the repulsion,
 * and any on a map that changes the intensity. */
cdpp_status dpp_estimate_process(struct process_estimator *estimator, cdpp_trend trend,
                                 cdpp_geometry geometry, struct estimate *estimate)
{
    struct estimate *poisson = NEW(estimator->arena, struct estimate, 1),
                    *first = NEW(estimator->arena, struct estimate, 1);
    TRY(estimator->arena->status);
    TRY(dpp_estimate_trend(estimator, trend, NULL, poisson));
    TRY(dpp_estimate_roughly(estimator, poisson, geometry, NULL, estimate));
    if (trend == CDPP_TREND_SMOOTH ||
        (trend != CDPP_TREND_NONE && geometry > CDPP_GEOMETRY_LINEAR)) {
        *first = *estimate;
        TRY(dpp_estimate_trend(estimator, trend, first, poisson));
        TRY(dpp_estimate_roughly(estimator, poisson, geometry, first, estimate));
    }
    return dpp_estimate_finish(estimator->job, estimator->arena, estimate);
}
