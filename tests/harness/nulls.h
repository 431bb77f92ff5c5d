/* Poisson patterns, and how often the test of repulsion rejects them. */
#ifndef HARNESS_NULLS_H
#define HARNESS_NULLS_H

#include "harness/coverage.h"

#include "infer/refits.h"
#include "infer/repulsion.h"

static const struct null {
    const char *name;
    double slope; /* of the log intensity, across the unit square */
    cdpp_trend fitted;
    size_t patterns; /* each twice as dense as the last */
} nulls[] = {{"even", 0, CDPP_TREND_NONE, 1},
             {"a slope, fitted as linear", 2, CDPP_TREND_LINEAR, 1},
             {"a slope, fitted as quadratic", 2, CDPP_TREND_QUADRATIC, 1},
             {"a slope, fitted as smooth", 2, CDPP_TREND_SMOOTH, 1},
             {"a covariate", 0, CDPP_TREND_COVARIATES, 1},
             {"unequal densities", 0, CDPP_TREND_NONE, 3},
             {"unequal densities and a slope", 2, CDPP_TREND_LINEAR, 3}};

/* By thinning, so that the first pattern has about so many points. */
static inline cdpp_dataset *draw_null(struct null null, double points, const cdpp_raster *raster,
                                      cdpp_rng *rng)
{
    bool covaried = null.fitted == CDPP_TREND_COVARIATES;
    double kept = covaried         ? mean_thinning(1)
                  : null.slope > 0 ? -expm1(-null.slope) / null.slope
                                   : 1;
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = NULL;
    ck_ok(cdpp_dataset_create(&data));
    for (size_t p = 0; p < null.patterns; p++) {
        size_t offered = dpp_rng_poisson(rng, ldexp(points, (int)p) / kept), count = 0;
        double *places = calloc(2 * offered + 2, sizeof *places);
        for (size_t i = 0; i < offered; i++) {
            dpp_window_draw(window, rng, places + 2 * count);
            count += cdpp_rng_uniform(rng) < exp(-null.slope * places[2 * count]);
        }
        ck_ok(cdpp_dataset_add(data, window, places, count));
        free(places);
    }
    cdpp_window_free(window);
    return covaried ? thinned_by(raster, data, rng) : data;
}

/* The test alone, without the intervals' cost. */
static inline double p_value_of(const cdpp_likelihood_fit *fit, const cdpp_dataset *data,
                                const cdpp_options *options)
{
    struct job job = {.options = options, .threads = 1};
    struct inquiry inquiry;
    struct repulsion_test test;
    ck_ok(dpp_inquiry_start(fit, dpp_dataset_patterns(data), &inquiry));
    ck_ok(dpp_test_repulsion(inquiry.patterns, inquiry.intensity, &job, &test));
    return test.p_value;
}

/* At the level of 5%. */
static inline double rejections_of(struct null null, double points, size_t datasets)
{
    cdpp_raster *raster = covariate_raster();
    cdpp_options options = settings(39, 1);
    cdpp_rng rng = dpp_rng_seeded(11);
    double rejections = 0;
    options.model = CDPP_MODEL_POISSON;
    ck_ok(null.fitted == CDPP_TREND_COVARIATES ? cdpp_options_add_covariate(&options, "z", raster)
                                               : cdpp_options_set_trend(&options, null.fitted));
    for (options.seed = 1; options.seed <= datasets; options.seed++) {
        cdpp_dataset *data = draw_null(null, points, raster, &rng);
        cdpp_likelihood_fit *fit = fit_with(data, options);
        rejections += p_value_of(fit, data, &options) <= 0.05;
        cdpp_likelihood_fit_free(fit);
        cdpp_dataset_free(data);
    }
    dpp_covariates_release(&options.covariates);
    cdpp_raster_free(raster);
    return rejections / (double)datasets;
}

#endif
