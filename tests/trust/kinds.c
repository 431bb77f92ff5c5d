/* Released models were recorded from these. Add kinds, but do not change their data or callbacks.
 */
#include "kinds.h"

#include "support/error.h"
#include "support/numbers.h"

static const struct {
    const char *name;
    cdpp_model model;
    size_t dimension, patterns, count;
} kinds[KINDS] = {
    {"poisson-quadratic", CDPP_MODEL_POISSON, 2, 1, 30},
    {"stationary-line", CDPP_MODEL_STATIONARY, 1, 2, 9},
    {"stationary-solid", CDPP_MODEL_STATIONARY, 3, 1, 6},
    {"stationary-polygon", CDPP_MODEL_STATIONARY, 2, 1, 12},
    {"stationary-covariates", CDPP_MODEL_STATIONARY, 1, 1, 12},
    {"auto-replicates", CDPP_MODEL_AUTO, 1, 4, 6},
    {"rkhs-paper", CDPP_MODEL_RKHS, 2, 2, 4},
    {"rkhs-picard", CDPP_MODEL_RKHS, 1, 1, 4},
    {"rkhs-tuned", CDPP_MODEL_RKHS, 1, 3, 4},
    {"rkhs-callback", CDPP_MODEL_RKHS, 1, 1, 4},
    {"family-gauss", CDPP_MODEL_FAMILY, 2, 1, 6},
    {"family-matern", CDPP_MODEL_FAMILY, 1, 1, 6},
    {"family-cauchy", CDPP_MODEL_FAMILY, 1, 1, 6},
    {"family-bessel", CDPP_MODEL_FAMILY, 2, 1, 6},
    {"family-powerexp", CDPP_MODEL_FAMILY, 1, 1, 6},
    {"poisson-smooth", CDPP_MODEL_POISSON, 2, 1, 14},
    {"stationary-rasters", CDPP_MODEL_STATIONARY, 1, 1, 12},
    {"fitted-matern", CDPP_MODEL_FAMILY, 2, 1, 8},
    {"geometry-linear", CDPP_MODEL_STATIONARY, 2, 1, 6},
    {"geometry-conformal", CDPP_MODEL_STATIONARY, 2, 1, 6},
    {"geometry-smooth", CDPP_MODEL_STATIONARY, 2, 1, 6},
    {"separate-replicates", CDPP_MODEL_AUTO, 1, 4, 5},
    {"held-intensity", CDPP_MODEL_FAMILY, 1, 1, 6},
    {"poisson-offset", CDPP_MODEL_POISSON, 1, 1, 6},
};

const char *name_of(enum kind kind)
{
    return kinds[kind].name;
}

void free_handles(struct handles *handles)
{
    cdpp_options_free(handles->options);
    cdpp_kernel_free(handles->kernel);
    cdpp_raster_free(handles->raster);
    cdpp_window_free(handles->window);
    cdpp_dataset_free(handles->dataset);
    cdpp_likelihood_fit_free(handles->likelihood_fit);
    cdpp_correlation_fit_free(handles->correlation_fit);
    cdpp_rng_free(handles->rng);
    cdpp_sampler_free(handles->sampler);
    cdpp_envelope_free(handles->envelope);
    cdpp_residuals_free(handles->residuals);
    cdpp_bootstrap_free(handles->bootstrap);
    cdpp_inference_free(handles->inference);
    cdpp_comparison_free(handles->comparison);
    *handles = (struct handles){0};
}

static int rational(void *user, size_t dimension, const double *x, size_t x_count, const double *y,
                    size_t y_count, double *values)
{
    (void)user;
    for (size_t i = 0; i < x_count * y_count; i++)
        values[i] = 1 / (1 + 4 * squared_distance(x + i / y_count * dimension,
                                                  y + i % y_count * dimension, dimension));
    return 0;
}

static int wave(void *user, size_t dimension, const double *points, size_t count, size_t covariates,
                double *values)
{
    (void)user;
    for (size_t i = 0; i < count; i++)
        values[i * covariates] = sin(2 * points[i * dimension]);
    return 0;
}

static cdpp_status fix_kernel(enum kind kind, struct handles *h)
{
    if (kind == RKHS_CALLBACK)
        TRY(cdpp_kernel_create_callback(rational, NULL, 0.5, &h->kernel));
    else
        TRY(cdpp_kernel_create(kind == RKHS_PAPER ? CDPP_KERNEL_GAUSSIAN : CDPP_KERNEL_MATERN52,
                               (double[]){0.7, 1}, kinds[kind].dimension, &h->kernel));
    TRY(cdpp_options_set_kernel(h->options, h->kernel));
    TRY(cdpp_options_set_calibrate(h->options, kind != RKHS_PAPER));
    return cdpp_options_set_lambda(h->options, 0.01);
}

static cdpp_status make_options(enum kind kind, struct handles *h)
{
    TRY(cdpp_options_create(&h->options));
    TRY(cdpp_options_set_simulations(h->options, 2));
    if (kinds[kind].model != CDPP_MODEL_FAMILY)
        TRY(cdpp_options_set_model(h->options, kinds[kind].model));
    switch (kind) {
    case POISSON_QUADRATIC:
        return cdpp_options_set_trend(h->options, CDPP_TREND_QUADRATIC);
    case STATIONARY_POLYGON:
        return cdpp_options_set_trend(h->options, CDPP_TREND_LINEAR);
    case STATIONARY_COVARIATES:
        return cdpp_options_set_covariates(h->options, 1, wave, NULL);
    case POISSON_SMOOTH:
        return cdpp_options_set_trend(h->options, CDPP_TREND_SMOOTH);
    case STATIONARY_RASTERS:
    case POISSON_OFFSET:
        TRY(cdpp_raster_create(1, (double[]){0}, (double[]){3}, (size_t[]){3},
                               (double[]){0, 1, NAN}, &h->raster));
        return (kind == POISSON_OFFSET ? cdpp_options_add_offset
                                       : cdpp_options_add_covariate)(h->options, "soil", h->raster);
    case HELD_INTENSITY:
        TRY(cdpp_options_set_intensity(h->options, 2.5));
        return cdpp_options_set_family(h->options, CDPP_FAMILY_GAUSS);
    case FITTED_MATERN:
        TRY(cdpp_options_set_shape(h->options, 2));
        return cdpp_options_set_family(h->options, CDPP_FAMILY_MATERN);
    case GEOMETRY_LINEAR:
    case GEOMETRY_CONFORMAL:
    case GEOMETRY_SMOOTH:
        return cdpp_options_set_geometry(
            h->options, (cdpp_geometry)(CDPP_GEOMETRY_LINEAR + kind - GEOMETRY_LINEAR));
    case RKHS_PICARD:
        TRY(cdpp_options_set_solver(h->options, CDPP_SOLVER_PICARD));
        TRY(cdpp_options_set_max_iterations(h->options, 5));
        TRY(cdpp_options_set_rank_tolerance(h->options, 0));
        TRY(cdpp_options_set_nodes(h->options, 1, (double[]){0.2, 0.6, 1, 1.4, 1.8}, NULL, 5));
        return fix_kernel(kind, h);
    case RKHS_PAPER:
    case RKHS_CALLBACK:
        return fix_kernel(kind, h);
    default:
        return CDPP_OK;
    }
}

/* Each is about [0, 2] along every axis. */
static cdpp_status make_window(enum kind kind, cdpp_window **window)
{
    static const double rings[] = {0, 0, 2, 0, 2, 1.5, 1, 2, 0, 1.8, 0.9, 0.9, 1.2, 0.9, 1, 1.2};
    if (kind == STATIONARY_POLYGON || kind == FAMILY_BESSEL || kind == POISSON_SMOOTH)
        return cdpp_window_create_polygon(rings, (size_t[]){5, 3}, 2, window);
    if (kind == POISSON_QUADRATIC)
        return cdpp_window_create_around(2, rings, 8, window);
    return cdpp_window_create_box(kinds[kind].dimension, (double[]){0, 0, 0}, (double[]){2, 2, 2},
                                  window);
}

static size_t size_of(enum kind kind, size_t pattern)
{
    return kind == SEPARATE_REPLICATES ? (size_t[]){13, 0, 5, 5}[pattern] : kinds[kind].count;
}

/* Multiples of irrational numbers are evenly spread, and need no random numbers. */
cdpp_status prepare(enum kind kind, struct handles *h)
{
    static const double steps[] = {0.7548776662, 0.5698402910, 0.4142135624};
    size_t d = kinds[kind].dimension, count = kinds[kind].count;
    TRY(make_options(kind, h));
    TRY(make_window(kind, &h->window));
    TRY(cdpp_dataset_create(&h->dataset));
    TRY(cdpp_dataset_set_outside(h->dataset, CDPP_POLICY_DROP));
    for (size_t l = 0; l < kinds[kind].patterns; l++) {
        double points[64];
        for (size_t i = 0; i < size_of(kind, l) * d; i++) {
            size_t index = 1 + l * count + i / d;
            points[i] = 2 * fmod((double)index * (d == 1 ? 0.6180339887 : steps[i % d]), 1);
        }
        TRY(cdpp_dataset_add(h->dataset, h->window, points, size_of(kind, l)));
    }
    return CDPP_OK;
}

cdpp_status make_fit(enum kind kind, struct handles *h)
{
    if (kind < FAMILY_GAUSS || kind > FAMILY_POWEREXP)
        return cdpp_likelihood_fit_create(h->dataset, h->options, &h->likelihood_fit);
    return cdpp_likelihood_fit_create_family((cdpp_family)(kind - FAMILY_GAUSS), 3,
                                             kinds[kind].dimension == 1 ? 0.06 : 0.2, 2, h->window,
                                             &h->likelihood_fit);
}

static const double here[] = {0.4, 0.5, 0.6}, there[] = {0.55, 0.6, 0.7}, distance = 0.4;

cdpp_status digest(struct handles *h, double numbers[DIGEST_SIZE])
{
    const cdpp_likelihood_fit *fit = h->likelihood_fit;
    double scores[4];
    size_t count;
    h->estimates = cdpp_likelihood_fit_estimates(fit);
    h->conclusions = cdpp_likelihood_fit_conclusions(fit);
    TRY(cdpp_correlation_fit_create(fit, 1, NULL, &h->correlation_fit));
    TRY(cdpp_correlation_fit_intensity(h->correlation_fit, here, 1, numbers++));
    TRY(cdpp_correlation_fit_pair_correlation(h->correlation_fit, here, there, 1, numbers++));
    TRY(cdpp_correlation_fit_expected_count(h->correlation_fit, numbers++));
    TRY(cdpp_correlation_fit_count_variance(h->correlation_fit, numbers++));
    *numbers = 0; /* a Poisson model has no eigenvalue */
    TRY(cdpp_correlation_fit_eigenvalues(h->correlation_fit, numbers++, 1, &count));
    TRY(cdpp_likelihood_fit_evaluate(fit, here, there, 1, numbers++));
    TRY(cdpp_likelihood_fit_log_determinant(fit, NULL, numbers++));
    TRY(cdpp_likelihood_fit_score(fit, h->dataset, h->options, scores, NULL));
    *numbers = scores[0];
    return CDPP_OK;
}

static cdpp_status sample(struct handles *h, double *numbers)
{
    cdpp_dataset *drawn;
    TRY(cdpp_rng_create(1, &h->rng));
    TRY(cdpp_sampler_create(h->likelihood_fit, NULL, h->options, &h->sampler));
    TRY(cdpp_sampler_draw(h->sampler, h->rng, 2, h->options, &drawn));
    numbers[0] = (double)cdpp_dataset_pattern_size(drawn, 1);
    numbers[1] = numbers[0] > 0 ? *cdpp_dataset_points(drawn, 1) : 0;
    cdpp_dataset_free(drawn);
    return CDPP_OK;
}

cdpp_status exercise(struct handles *h, double numbers[DIGEST_SIZE])
{
    const cdpp_likelihood_fit *fit = h->likelihood_fit;
    double unused[64];
    TRY(sample(h, numbers));
    TRY(cdpp_dataset_nearest_neighbours(h->dataset, 0, unused));
    TRY(cdpp_dataset_summary(h->dataset, CDPP_SUMMARY_NEAREST_NEIGHBOUR, NULL, &distance, 1,
                             unused));
    TRY(cdpp_correlation_fit_summary(h->correlation_fit, CDPP_SUMMARY_K, &distance, 1,
                                     numbers + 2));
    TRY(cdpp_correlation_fit_observed_summary(h->correlation_fit, h->dataset, CDPP_SUMMARY_L,
                                              &distance, 1, unused));
    TRY(cdpp_comparison_create(h->dataset, (size_t[]){0, 1, 1, 0}, h->options, &h->comparison));
    TRY(cdpp_envelope_create_combined(fit, h->dataset, h->options, &h->envelope));
    TRY(cdpp_residuals_create(h->correlation_fit, h->dataset, 0, h->options, &h->residuals));
    TRY(cdpp_residuals_evaluate(h->residuals, here, 1, numbers + 3, NULL));
    numbers[3] +=
        cdpp_envelope_curve(h->envelope, CDPP_CURVE_MEAN)[60] + cdpp_envelope_p_value(h->envelope);
    numbers[4] = numbers[5] = numbers[6] = numbers[7] = 0;
    if (cdpp_likelihood_fit_pattern_count(fit) == 0)
        return CDPP_OK;
    TRY(cdpp_inference_create(fit, h->dataset, h->options, &h->inference));
    numbers[3] += cdpp_inference_p_value(h->inference) +
                  cdpp_estimates_upper(cdpp_inference_estimates(h->inference), 1);
    TRY(cdpp_bootstrap_create(fit, h->dataset, h->options, &h->bootstrap));
    TRY(cdpp_bootstrap_intensity(h->bootstrap, 0.9, here, 1, numbers + 4, numbers + 5));
    return cdpp_bootstrap_pair_correlation(h->bootstrap, 0.9, &distance, 1, numbers + 6,
                                           numbers + 7);
}
