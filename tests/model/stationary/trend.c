/* Trends, in the coordinates and in covariates. */
#include "harness/patterns.h"

#include "support/numbers.h"
#include "support/random.h"

#include <math.h>
#include <stdlib.h>

/* Points of the unit square whose density falls as exp(-slope x). */
static cdpp_dataset *sloping_pattern(size_t count, double slope)
{
    cdpp_rng rng = dpp_rng_seeded(4);
    double *points = calloc(2 * count, sizeof *points);
    for (size_t i = 0; i < count; i++) {
        points[2 * i] = -log1p(cdpp_rng_uniform(&rng) * expm1(-slope)) / slope;
        points[2 * i + 1] = cdpp_rng_uniform(&rng);
    }
    cdpp_window *window = unit_box(2);
    cdpp_dataset *dataset;
    ck_ok(cdpp_dataset_create(&dataset));
    ck_ok(cdpp_dataset_add(dataset, window, points, count));
    cdpp_window_free(window);
    free(points);
    return dataset;
}

/* The mean of u on [-1/2, 1/2] under a density in proportion to exp(b u). */
static double tilted_mean(double b)
{
    return 0.5 / tanh(b / 2) - 1 / b;
}

START_TEST(a_linear_trend_solves_its_score_equations)
{
    cdpp_dataset *dataset = sloping_pattern(200, 2);
    cdpp_likelihood_fit *fit = fit_as(dataset, CDPP_MODEL_POISSON, CDPP_TREND_LINEAR);
    double b[3], mass = 1;
    ck_ok(cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_TREND, b, 3));
    for (size_t k = 0; k < 2; k++) {
        double mean = 0;
        for (size_t i = 0; i < 200; i++)
            mean += (cdpp_dataset_points(dataset, 0)[2 * i + k] - 0.5) / 200;
        ck_assert_double_eq_tol(tilted_mean(b[1 + k]), mean, 1e-5);
        mass *= 2 * sinh(b[1 + k] / 2) / b[1 + k];
    }
    ck_assert_double_eq_tol(exp(b[0]) * mass, 200, 1e-6);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_objective(fit), -mean_score(fit, dataset), 1e-6);
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_CONVERGED);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(dataset);
}
END_TEST

/* The terms of a quadratic trend, in other units. With a `user` it gives that as every value. */
static int monomials(void *user, size_t dimension, const double *points, size_t count,
                     size_t covariates, double *values)
{
    for (size_t i = 0; i < count; i++) {
        double x = points[dimension * i], y = points[dimension * i + 1];
        double terms[] = {1e3 * x + 5, y, x * x, x * y, 1e-3 * y * y};
        for (size_t j = 0; j < covariates; j++)
            values[i * covariates + j] = user ? *(double *)user : terms[j];
    }
    return user && *(double *)user < 0;
}

START_TEST(covariates_give_the_trend_that_they_span)
{
    cdpp_model model = _i ? CDPP_MODEL_STATIONARY : CDPP_MODEL_POISSON;
    cdpp_dataset *dataset = sloping_pattern(40, 1);
    cdpp_likelihood_fit *quadratic = fit_as(dataset, model, CDPP_TREND_QUADRATIC), *fit, *loaded;
    cdpp_options *options;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, model));
    ck_ok(cdpp_options_set_covariates(options, 5, monomials, NULL));
    ck_ok(cdpp_likelihood_fit_create(dataset, options, &fit));
    ck_assert_double_eq_tol(mean_score(fit, dataset), mean_score(quadratic, dataset), 0.02);

    unsigned char bytes[4096];
    size_t size = cdpp_likelihood_fit_saved_size(fit);
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, sizeof bytes));
    ck_refused(cdpp_likelihood_fit_load_bytes(bytes, size, NULL, &loaded), CDPP_ERROR_CALLBACK,
               "5 covariates");
    ck_ok(cdpp_likelihood_fit_load_bytes(bytes, size, options, &loaded));
    ck_assert_double_eq(mean_score(loaded, dataset), mean_score(fit, dataset));
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(quadratic);
    cdpp_options_free(options);
    cdpp_dataset_free(dataset);
}
END_TEST

START_TEST(bad_covariates_are_named)
{
    cdpp_dataset *dataset = sloping_pattern(20, 1);
    cdpp_options *options;
    cdpp_likelihood_fit *fit;
    double value = NAN;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_covariates(options, 2, monomials, &value));
    ck_refused(cdpp_likelihood_fit_create(dataset, options, &fit), CDPP_ERROR_CALLBACK,
               "must be finite");
    value = -1;
    ck_refused(cdpp_likelihood_fit_create(dataset, options, &fit), CDPP_ERROR_CALLBACK,
               "returning 1");

    double b[3];
    value = 7;
    ck_ok(cdpp_likelihood_fit_create(dataset, options, &fit));
    ck_ok(cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_TREND, b, 3));
    ck_assert_msg(b[1] == 0 && b[2] == 0, "a constant covariate gets no coefficient");
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(dataset);
}
END_TEST

START_TEST(a_trend_that_the_points_cannot_support_is_refused)
{
    cdpp_dataset *few = sloping_pattern(5, 1), *cornered = sloping_pattern(50, 1e4);
    cdpp_options *options;
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_trend(options, CDPP_TREND_QUADRATIC));
    ck_refused(cdpp_likelihood_fit_create(few, options, &fit), CDPP_ERROR_DATA, "too few");
    ck_refused(cdpp_likelihood_fit_create(cornered, options, &fit), CDPP_ERROR_DATA, "sliver");
    ck_ok(cdpp_options_set_model(options, CDPP_MODEL_RKHS));
    ck_refused(cdpp_likelihood_fit_create(few, options, &fit), CDPP_ERROR_UNSUPPORTED, "no trend");
    cdpp_options_free(options);
    cdpp_dataset_free(cornered);
    cdpp_dataset_free(few);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_linear_trend_solves_its_score_equations);
    tcase_add_loop_test(tests, covariates_give_the_trend_that_they_span, 0, 2);
    tcase_add_test(tests, bad_covariates_are_named);
    tcase_add_test(tests, a_trend_that_the_points_cannot_support_is_refused);
}
