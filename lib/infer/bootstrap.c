#include "infer/refits.h"
#include "linalg/runtime.h"
#include "support/check.h"

#include <cdpp/bootstrap.h>
#include <cdpp/summary.h>

#include <math.h>
#include <stdlib.h>

enum {
    BLOCK = 4096 /* values of a band at a time */
};

/* By default it simulates and refits about this many points in all, within these bounds. */
static const double default_points = 40000, fewest_refits = 39, most_refits = 199;

struct cdpp_bootstrap {
    struct arena arena;
    cdpp_correlation_fit original;
    bool of_intensity;      /* as well as of the pair correlation */
    struct refits refits;   /* none, if only a band that needs none was asked for */
    struct curve_band band; /* zeroed where the likelihood cannot be profiled */
};

static cdpp_status refit(struct patterns patterns, const struct job *job, cdpp_bootstrap *bootstrap)
{
    size_t count = job->options->simulations;
    if (count == 0)
        count = (size_t)clamp(default_points / (double)(dpp_patterns_total(patterns) + 1),
                              fewest_refits, most_refits);
    return dpp_refits_create(bootstrap->original.model, patterns, count, job, &bootstrap->refits);
}

static cdpp_status profile(const cdpp_likelihood_fit *fit, struct patterns patterns,
                           const struct job *job, cdpp_bootstrap *bootstrap)
{
    const struct model *model = fit->model;
    struct job quiet = *job;
    struct inquiry inquiry;
    quiet.quiet = true;
    if (dpp_inquiry_start(fit, patterns, &inquiry) != CDPP_OK)
        return CDPP_OK; /* the refits alone give the band */
    cdpp_status status = model->operations->intervals->band(model, &inquiry, &quiet,
                                                            &bootstrap->arena, &bootstrap->band);
    if (status != CDPP_ERROR_NUMERIC && status != CDPP_ERROR_LIMIT && status != CDPP_ERROR_DATA)
        return status;
    bootstrap->band = (struct curve_band){0};
    return CDPP_OK;
}

static bool needs_refits(const struct curve_band *band)
{
    return !band->widen || band->partial;
}

static cdpp_status run(const cdpp_likelihood_fit *fit, struct patterns patterns,
                       const struct job *job, cdpp_bootstrap *bootstrap)
{
    bootstrap->original.model = dpp_model_retain(fit->model);
    if (bootstrap->of_intensity)
        TRY(refit(patterns, job, bootstrap));
    TRY(profile(fit, patterns, job, bootstrap));
    return !bootstrap->of_intensity && needs_refits(&bootstrap->band)
               ? refit(patterns, job, bootstrap)
               : CDPP_OK;
}

static cdpp_status create(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset,
                          bool of_intensity, const cdpp_options *options,
                          cdpp_bootstrap **bootstrap)
{
    REQUIRE_OUTPUT(bootstrap);
    REQUIRE(fit);
    REQUIRE(dataset);
    if (fit->report.pattern_count == 0)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "this family was built and not fitted, so it has no uncertainty to bootstrap");
    TRY(cdpp_likelihood_fit_check_data(fit, dataset));
    cdpp_bootstrap *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;

    struct job job = dpp_job_start(options, fit->model->calls_back);
    made->of_intensity = of_intensity;
    cdpp_status status = run(fit, dpp_dataset_patterns(dataset), &job, made);
    if (status == CDPP_OK)
        *bootstrap = made;
    else
        cdpp_bootstrap_free(made);
    return status;
}

cdpp_status cdpp_bootstrap_create(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset,
                                  const cdpp_options *options, cdpp_bootstrap **bootstrap)
{
    return create(fit, dataset, true, options, bootstrap);
}

cdpp_status cdpp_bootstrap_create_for_pair_correlation(const cdpp_likelihood_fit *fit,
                                                       const cdpp_dataset *dataset,
                                                       const cdpp_options *options,
                                                       cdpp_bootstrap **bootstrap)
{
    return create(fit, dataset, false, options, bootstrap);
}

void cdpp_bootstrap_free(cdpp_bootstrap *bootstrap)
{
    if (!bootstrap)
        return;
    dpp_refits_free(&bootstrap->refits);
    dpp_model_free(bootstrap->original.model);
    dpp_arena_free(&bootstrap->arena);
}

/* What a band is of, and where. */
struct quantity {
    cdpp_status (*evaluate)(const cdpp_correlation_fit *refit, const double *places, size_t count,
                            double *values);
    const double *places;
    size_t count, width;
};

/* Of n sorted values, a further one falls below the k-th with probability k / (n + 1). */
static double quantile(const double *sorted, size_t count, double fraction)
{
    double position = clamp(fraction * (double)(count + 1) - 1, 0, (double)(count - 1));
    size_t below = (size_t)position, above = min_size(below + 1, count - 1);
    return sorted[below] + (position - (double)below) * (sorted[above] - sorted[below]);
}

static cdpp_status check_request(double level, size_t count, const double *lower,
                                 const double *upper)
{
    TRY(dpp_check_between("the level", level, 0, 1));
    TRY(dpp_check_array("lower", lower, count, 1));
    return dpp_check_array("upper", upper, count, 1);
}

static cdpp_status find_band(const cdpp_bootstrap *bootstrap, double level,
                             struct quantity quantity, struct arena *scratch, double *lower,
                             double *upper)
{
    struct matrix values =
        dpp_matrix_new(scratch, bootstrap->refits.count, min_size(quantity.count, BLOCK));
    double *sorted = NEW(scratch, double, values.rows);
    TRY(scratch->status);
    for (size_t first = 0; first < quantity.count; first += BLOCK) {
        size_t size = min_size(quantity.count - first, BLOCK);
        for (size_t i = 0; i < values.rows; i++)
            TRY(quantity.evaluate(&bootstrap->refits.items[i],
                                  quantity.places + first * quantity.width, size,
                                  row_of(values, i)));
        for (size_t j = 0; j < size; j++) {
            dpp_matrix_transpose(columns_of(values, j, 1), matrix_over(sorted, 1, values.rows));
            qsort(sorted, values.rows, sizeof *sorted, compare_numbers);
            lower[first + j] = quantile(sorted, values.rows, (1 - level) / 2);
            upper[first + j] = quantile(sorted, values.rows, (1 + level) / 2);
        }
    }
    return CDPP_OK;
}

static cdpp_status pair_correlation(const cdpp_correlation_fit *refit, const double *distances,
                                    size_t count, double *values)
{
    return cdpp_correlation_fit_summary(refit, CDPP_SUMMARY_PAIR_CORRELATION, distances, count,
                                        values);
}

/* Quantiles of refits share the fit's bias, and collapse at a border, so the band is the profile's,
 * widened to hold the fit's own curve. The refits count only where the model may vary in ways that
 * no stationary process can. */
cdpp_status cdpp_bootstrap_pair_correlation(const cdpp_bootstrap *bootstrap, double level,
                                            const double *distances, size_t count, double *lower,
                                            double *upper)
{
    REQUIRE(bootstrap);
    TRY(dpp_check_finite("distances", distances, count, 1));
    TRY(check_request(level, count, lower, upper));
    const struct curve_band *band = &bootstrap->band;
    if (!needs_refits(band)) {
        TRY(pair_correlation(&bootstrap->original, distances, count, lower));
        for (size_t i = 0; i < count; i++)
            upper[i] = lower[i];
    } else {
        struct arena scratch = {0};
        struct quantity quantity = {pair_correlation, distances, count, 1};
        TRY(dpp_arena_finish(&scratch,
                             find_band(bootstrap, level, quantity, &scratch, lower, upper)));
    }
    return band->widen
               ? band->widen(band->owner, level, (struct numbers){distances, count}, lower, upper)
               : CDPP_OK;
}

cdpp_status cdpp_bootstrap_intensity(const cdpp_bootstrap *bootstrap, double level,
                                     const double *points, size_t count, double *lower,
                                     double *upper)
{
    REQUIRE(bootstrap);
    if (!bootstrap->of_intensity)
        return FAIL(CDPP_ERROR_UNSUPPORTED, "this bootstrap was made for the pair correlation "
                                            "alone: make one for the intensity too");
    struct quantity quantity = {cdpp_correlation_fit_intensity, points, count,
                                bootstrap->original.model->window->dimension};
    TRY(dpp_check_finite("points", points, count, quantity.width));
    TRY(check_request(level, count, lower, upper));
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            find_band(bootstrap, level, quantity, &scratch, lower, upper));
}
