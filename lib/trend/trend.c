#include "trend/trend.h"

#include "linalg/product.h"
#include "trend/layers.h"
#include "trend/overlay.h"

#include <math.h>

enum {
    BLOCK = 64 /* points at a time, so that their terms fit on the stack */
};

cdpp_status dpp_trend_start(cdpp_trend kind, const cdpp_window *window,
                            struct covariates covariates, struct trend *trend)
{
    *trend = (struct trend){.kind = kind, .dimension = window->dimension, .ceiling = 1};
    if (kind == CDPP_TREND_NONE)
        return CDPP_OK;
    if (window->dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "a trend needs 1 to 3 dimensions, and the points have %zu", window->dimension);
    if (kind == CDPP_TREND_COVARIATES)
        trend->covariates = covariates;
    for (size_t k = 0; k < window->dimension; k++)
        trend->origin[k] = window->lower[k] / 2 + window->upper[k] / 2;
    return CDPP_OK;
}

size_t dpp_trend_size(const struct trend *trend)
{
    size_t d = trend->dimension;
    switch (trend->kind) {
    case CDPP_TREND_LINEAR:
        return d;
    case CDPP_TREND_QUADRATIC:
        return d + d * (d + 1) / 2;
    case CDPP_TREND_COVARIATES:
        return trend->covariates.count;
    default:
        return 0;
    }
}

const char *dpp_trend_term_name(const struct trend *trend, size_t term)
{
    static const char *const monomials[3][9] = {
        {"x", "xx"},
        {"x", "y", "xx", "xy", "yy"},
        {"x", "y", "z", "xx", "xy", "xz", "yy", "yz", "zz"}};
    static const char numbered[DPP_MAX_COVARIATES][4] = {
        "c1",  "c2",  "c3",  "c4",  "c5",  "c6",  "c7",  "c8",  "c9",  "c10", "c11",
        "c12", "c13", "c14", "c15", "c16", "c17", "c18", "c19", "c20", "c21", "c22",
        "c23", "c24", "c25", "c26", "c27", "c28", "c29", "c30", "c31", "c32"};
    if (term < layer_count(&trend->covariates))
        return trend->covariates.layers[term]->name;
    return trend->kind == CDPP_TREND_COVARIATES ? numbered[term]
                                                : monomials[trend->dimension - 1][term];
}

static cdpp_status ask_covariates(const struct trend *trend, const double *points,
                                  struct matrix terms)
{
    const struct covariates *covariates = &trend->covariates;
    int result = covariates->callback(covariates->user, trend->dimension, points, terms.rows,
                                      terms.columns, terms.data);
    if (result != 0)
        return FAIL(CDPP_ERROR_CALLBACK, "the covariate callback failed, returning %d", result);
    for (size_t i = 0; i < terms.rows * terms.columns; i++)
        if (!isfinite(terms.data[i]))
            return FAIL(CDPP_ERROR_CALLBACK,
                        "covariate %zu is %g at a point with x = %g, and must be finite",
                        i % terms.columns + 1, terms.data[i],
                        points[i / terms.columns * trend->dimension]);
    return CDPP_OK;
}

cdpp_status dpp_trend_terms(const struct trend *trend, const double *points, struct matrix terms)
{
    if (layer_count(&trend->covariates) > 0)
        return dpp_layers_at(&trend->covariates, points, terms);
    if (trend->kind == CDPP_TREND_COVARIATES)
        return ask_covariates(trend, points, terms);
    size_t d = trend->dimension;
    for (size_t i = 0; i < terms.rows; i++) {
        double *z = row_of(terms, i), *product = z + d;
        for (size_t k = 0; k < d; k++)
            z[k] = points[i * d + k] - trend->origin[k];
        for (size_t k = 0; k < d && trend->kind == CDPP_TREND_QUADRATIC; k++)
            for (size_t l = k; l < d; l++)
                *product++ = z[k] * z[l];
    }
    return CDPP_OK;
}

cdpp_status dpp_trend_predictor(const struct trend *trend, const double *points, size_t count,
                                double *values)
{
    double room[BLOCK * DPP_MAX_COVARIATES];
    size_t size = dpp_trend_size(trend), d = trend->dimension;
    for (size_t i = 0; size == 0 && i < count; i++)
        values[i] = trend->kind == CDPP_TREND_SMOOTH
                        ? dpp_cosines_at(&trend->series, d, points + i * d)
                        : 0;
    for (size_t first = 0; size > 0 && first < count; first += BLOCK) {
        struct matrix terms = matrix_over(room, min_size(BLOCK, count - first), size);
        TRY(dpp_trend_terms(trend, points + first * d, terms));
        dpp_multiply_vector(1, terms, PLAIN, trend->coefficients, 0, values + first);
    }
    return CDPP_OK;
}

cdpp_status dpp_trend_thinning(const struct trend *trend, const double *points, size_t count,
                               double *thinning)
{
    TRY(dpp_trend_predictor(trend, points, count, thinning));
    double ceiling = trend->kind == CDPP_TREND_SMOOTH ? 1 : trend->ceiling;
    for (size_t i = 0; i < count; i++) /* fmin drops a NaN */
        thinning[i] =
            trend->kind == CDPP_TREND_NONE ? 1 : fmin(exp(trend->offset + thinning[i]), ceiling);
    return CDPP_OK;
}

struct survey {
    const struct trend *trend;
    struct trend_mass mass;
    double peak;
};

static cdpp_status add_rule(void *context, struct quadrature rule, struct arena *scratch)
{
    struct survey *survey = context;
    double *p = NEW(scratch, double, rule.nodes.rows);
    TRY(scratch->status);
    TRY(dpp_trend_thinning(survey->trend, rule.nodes.data, rule.nodes.rows, p));
    for (size_t q = 0; q < rule.nodes.rows; q++) {
        survey->mass.first += rule.weights[q] * p[q];
        survey->mass.second += rule.weights[q] * square(p[q]);
        survey->peak = greater(survey->peak, p[q]);
    }
    return CDPP_OK;
}

/* Rasters are taken cell by cell, however many they have. */
static cdpp_status survey_window(const cdpp_window *window, struct arena *scratch,
                                 struct survey *survey)
{
    const struct trend *trend = survey->trend;
    if (!has_rasters(trend)) {
        struct quadrature rule;
        TRY(dpp_trend_quadrature(trend, window, scratch, &rule));
        return add_rule(survey, rule, scratch);
    }
    struct overlay overlay;
    TRY(dpp_layers_cover(&trend->covariates, window));
    TRY(dpp_overlay_create(&(struct overlay_request){&trend->covariates, .window = window}, scratch,
                           &overlay));
    return dpp_overlay_visit(&overlay, DPP_USUAL_BLOCK, add_rule, survey);
}

cdpp_status dpp_trend_mass(const struct trend *trend, const cdpp_window *window,
                           struct trend_mass *mass)
{
    *mass = (struct trend_mass){window->volume, window->volume};
    if (trend->kind == CDPP_TREND_NONE)
        return CDPP_OK;
    struct arena scratch = {0};
    struct survey survey = {.trend = trend};
    TRY(dpp_arena_finish(&scratch, survey_window(window, &scratch, &survey)));
    *mass = survey.mass;
    return CDPP_OK;
}

cdpp_status dpp_trend_raster_peak(const struct trend *trend, const cdpp_window *window,
                                  double *peak)
{
    struct arena scratch = {0};
    struct survey survey = {.trend = trend};
    TRY(dpp_arena_finish(&scratch, survey_window(window, &scratch, &survey)));
    *peak = survey.peak;
    return CDPP_OK;
}

cdpp_status dpp_trend_log_sum(const struct trend *trend, const double *points, size_t count,
                              double *sum)
{
    double p[BLOCK];
    *sum = 0;
    for (size_t first = 0; trend->kind != CDPP_TREND_NONE && first < count; first += BLOCK) {
        size_t size = min_size(BLOCK, count - first);
        TRY(dpp_trend_thinning(trend, points + first * trend->dimension, size, p));
        for (size_t i = 0; i < size; i++)
            *sum += log(p[i]);
    }
    return CDPP_OK;
}
