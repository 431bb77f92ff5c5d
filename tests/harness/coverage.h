/* Simulating from a known process, and counting how often intervals and bands hold the truth. */
#ifndef HARNESS_COVERAGE_H
#define HARNESS_COVERAGE_H

#include "harness/fits.h"
#include "harness/models.h"

#include <stdlib.h>

enum {
    SIDE = 4,
    CELLS = SIDE * SIDE,
    BAND_DISTANCES = 6
};

/* A covariate on the unit square. A point is kept with probability exp(covariate). */
static const double covariate[CELLS] = {0,    -0.3, -0.9, -1.2, -0.2, 0,    -0.5, -1,
                                        -0.8, -0.4, 0,    -0.6, -1.2, -0.9, -0.3, 0};

/* In mean spacings. */
static const double band_distances[BAND_DISTANCES] = {0.1, 0.2, 0.35, 0.5, 0.7, 1};

/* Weak, moderate and near the limit. Their strengths are 0.1, 0.3, 0.475 and 0.95. */
static const struct truth {
    const char *name;
    cdpp_family family;
    double level; /* s(0) */
} truths[] = {{"gauss 0.2", CDPP_FAMILY_GAUSS, 0.2},
              {"gauss 0.6", CDPP_FAMILY_GAUSS, 0.6},
              {"gauss 0.95", CDPP_FAMILY_GAUSS, 0.95},
              {"bessel 0.95", CDPP_FAMILY_BESSEL, 0.95}};

struct experiment {
    struct truth truth;
    double points; /* the mean number in a pattern */
    cdpp_model model;
    bool thinned; /* by the covariate, which is then fitted */
    bool banded;
    size_t datasets;
};

/* Fractions of the datasets; 0 for what the model does not have. */
struct coverage {
    double intensity, strength, radius, alpha, coefficient, band[BAND_DISTANCES];
    double rejections;   /* of no repulsion, at 5% */
    double above, below; /* the strength's interval lies wholly so, against the truth */
    double width;        /* the mean, of the strength's interval */
};

static inline double mean_thinning(double power)
{
    double mean = 0;
    for (size_t i = 0; i < CELLS; i++)
        mean += exp(power * covariate[i]) / CELLS;
    return mean;
}

static inline cdpp_raster *covariate_raster(void)
{
    cdpp_raster *raster = NULL;
    ck_ok(cdpp_raster_create(2, (double[]){0, 0}, (double[]){1, 1}, (size_t[]){SIDE, SIDE},
                             covariate, &raster));
    return raster;
}

/* Takes over the dataset, which has one pattern. */
static inline cdpp_dataset *thinned_by(const cdpp_raster *raster, cdpp_dataset *whole,
                                       cdpp_rng *rng)
{
    struct pattern pattern = dpp_dataset_patterns(whole).items[0];
    double *kept = calloc(2 * pattern.count + 1, sizeof *kept), value;
    size_t count = 0;
    for (const double *x = pattern.points; x < pattern.points + 2 * pattern.count; x += 2) {
        ck_ok(cdpp_raster_evaluate(raster, x, 1, &value));
        if (cdpp_rng_uniform(rng) < exp(value))
            memcpy(kept + 2 * count++, x, 2 * sizeof *x);
    }
    cdpp_dataset *thinned = NULL;
    ck_ok(cdpp_dataset_create(&thinned));
    ck_ok(cdpp_dataset_add(thinned, pattern.window, kept, count));
    free(kept);
    cdpp_dataset_free(whole);
    return thinned;
}

static inline bool holds(const cdpp_estimates *table, const char *name, double truth)
{
    size_t row = cdpp_estimates_find(table, name);
    return cdpp_estimates_lower(table, row) <= truth && truth <= cdpp_estimates_upper(table, row);
}

static inline double alpha_for(struct truth truth, double intensity)
{
    return sqrt(truth.level / DPP_PI / intensity);
}

static inline double base_intensity(struct experiment experiment)
{
    return experiment.points / (experiment.thinned ? mean_thinning(1) : 1);
}

static inline void count_intervals(struct experiment experiment, const cdpp_inference *inference,
                                   struct coverage *sums)
{
    const cdpp_estimates *table = cdpp_inference_estimates(inference);
    double intensity = base_intensity(experiment),
           strength =
               experiment.truth.level / (experiment.truth.family == CDPP_FAMILY_GAUSS ? 2 : 1);
    sums->intensity += holds(table, "intensity", experiment.points);
    double mean = strength * (experiment.thinned ? mean_thinning(2) / mean_thinning(1) : 1);
    sums->strength += holds(table, "strength", mean);
    sums->radius += holds(table, "radius", sqrt(strength / intensity / DPP_PI));
    sums->alpha += holds(table, "alpha", alpha_for(experiment.truth, intensity));
    sums->coefficient += holds(table, "z", 1);
    sums->rejections += cdpp_inference_p_value(inference) <= 0.05;
    size_t row = cdpp_estimates_find(table, "strength");
    sums->above += cdpp_estimates_lower(table, row) > mean;
    sums->below += cdpp_estimates_upper(table, row) < mean;
    sums->width += cdpp_estimates_upper(table, row) - cdpp_estimates_lower(table, row);
}

static inline void count_band(struct experiment experiment, const cdpp_likelihood_fit *truth,
                              const cdpp_likelihood_fit *fit, const cdpp_dataset *data,
                              struct coverage *sums)
{
    cdpp_options options = settings(2, 1);
    cdpp_bootstrap *bootstrap = NULL;
    ck_ok(cdpp_bootstrap_create(fit, data, &options, &bootstrap));
    for (size_t i = 0; i < BAND_DISTANCES; i++) {
        double r = band_distances[i] / sqrt(base_intensity(experiment)), lower, upper,
               g = summary_at(truth, CDPP_SUMMARY_PAIR_CORRELATION, r);
        ck_ok(cdpp_bootstrap_pair_correlation(bootstrap, 0.95, &r, 1, &lower, &upper));
        sums->band[i] += lower <= g && g <= upper;
    }
    cdpp_bootstrap_free(bootstrap);
}

static inline cdpp_options options_of(struct experiment experiment, const cdpp_raster *raster)
{
    cdpp_options options = settings(99, 1);
    options.model = experiment.model;
    if (experiment.model == CDPP_MODEL_FAMILY) {
        ck_ok(cdpp_options_set_family(&options, experiment.truth.family));
        ck_ok(cdpp_options_set_shape(&options,
                                     experiment.truth.family == CDPP_FAMILY_GAUSS ? NAN : 0));
    }
    if (experiment.thinned)
        ck_ok(cdpp_options_add_covariate(&options, "z", raster));
    return options;
}

static inline struct coverage fractions_of(struct coverage sums, double count)
{
    struct coverage found = {sums.intensity / count,      sums.strength / count,
                             sums.radius / count,         sums.alpha / count,
                             sums.coefficient / count,    .rejections = sums.rejections / count,
                             .above = sums.above / count, .below = sums.below / count,
                             .width = sums.width / count};
    for (size_t i = 0; i < BAND_DISTANCES; i++)
        found.band[i] = sums.band[i] / count;
    return found;
}

static inline struct coverage coverage_in(struct experiment experiment)
{
    double intensity = base_intensity(experiment);
    cdpp_likelihood_fit *truth = family_in(unit_box(2), experiment.truth.family, intensity,
                                           alpha_for(experiment.truth, intensity), 0);
    cdpp_raster *raster = covariate_raster();
    cdpp_options options = options_of(experiment, raster);
    cdpp_rng rng = dpp_rng_seeded(7);
    cdpp_sampler *sampler = NULL;
    struct coverage sums = {0};
    ck_ok(cdpp_sampler_create(truth, NULL, &options, &sampler));
    for (options.seed = 1; options.seed <= experiment.datasets; options.seed++) {
        cdpp_dataset *data = NULL;
        cdpp_inference *inference = NULL;
        ck_ok(cdpp_sampler_draw(sampler, &rng, 1, &options, &data));
        data = experiment.thinned ? thinned_by(raster, data, &rng) : data;
        cdpp_likelihood_fit *fit = fit_with(data, options);
        ck_ok(cdpp_inference_create(fit, data, &options, &inference));
        count_intervals(experiment, inference, &sums);
        if (experiment.banded)
            count_band(experiment, truth, fit, data, &sums);
        cdpp_inference_free(inference);
        cdpp_likelihood_fit_free(fit);
        cdpp_dataset_free(data);
    }
    dpp_covariates_release(&options.covariates);
    cdpp_sampler_free(sampler);
    cdpp_raster_free(raster);
    cdpp_likelihood_fit_free(truth);
    return fractions_of(sums, (double)experiment.datasets);
}

#endif
