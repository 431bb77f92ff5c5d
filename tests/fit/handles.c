/* The two fit handles, on models whose numbers have closed forms. */
#include "harness/patterns.h"

#include "support/numbers.h"

#include <math.h>

START_TEST(a_poisson_fit_is_its_closed_form)
{
    cdpp_window *window;
    ck_ok(cdpp_window_create_box(4, (double[]){0, 0, 0, 0}, (double[]){2, 1, 1, 3}, &window));
    cdpp_dataset *dataset = spaced_patterns(window, 2, 9, 0, 1);
    ck_ok(cdpp_dataset_add(dataset, window, NULL, 0));
    cdpp_likelihood_fit *fit = fit_as(dataset, CDPP_MODEL_POISSON, CDPP_TREND_AUTO);
    cdpp_correlation_fit *correlation;
    double scores[3], value, x[] = {1, 1, 1, 1};
    size_t count;
    ck_assert_double_eq(cdpp_likelihood_fit_mean_count(fit), 6);
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_NONE);
    ck_ok(cdpp_likelihood_fit_score(fit, dataset, NULL, scores, NULL));
    ck_assert_double_eq_tol(scores[2], -6, 1e-12);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_objective(fit), 6, 1e-12);
    ck_ok(cdpp_likelihood_fit_evaluate(fit, x, x, 1, &value));
    ck_assert_double_eq(value, 0);

    ck_ok(cdpp_correlation_fit_create(fit, 1, NULL, &correlation));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(dataset);
    cdpp_window_free(window);
    ck_ok(cdpp_correlation_fit_count_variance(correlation, &value));
    ck_assert_double_eq_tol(value, 6, 1e-12);
    ck_ok(cdpp_correlation_fit_pair_correlation(correlation, x, x, 1, &value));
    ck_assert_double_eq(value, 1);
    ck_ok(cdpp_correlation_fit_eigenvalues(correlation, NULL, 0, &count));
    ck_assert_uint_eq(count, 0);
    cdpp_correlation_fit_free(correlation);
}
END_TEST

/* The integral of exp(-2 (x - y)^2 / alpha^2) over the unit square of x and y. */
static double squared_gaussian_integral(double alpha)
{
    double a = alpha / sqrt(2);
    return a * sqrt(DPP_PI) * erf(1 / a) + square(a) * expm1(-1 / square(a));
}

START_TEST(the_gaussian_family_is_its_closed_form)
{
    const double rho = _i ? 1e6 : 50, alpha = 0.5 / sqrt(rho), x[] = {0.3, 0.4},
                 y[] = {0.3, 0.4 + alpha};
    cdpp_window *window = unit_box(2);
    cdpp_likelihood_fit *fit;
    cdpp_correlation_fit *correlation;
    double value;
    ck_ok(cdpp_likelihood_fit_create_family(CDPP_FAMILY_GAUSS, rho, alpha, 0, window, &fit));
    ck_ok(cdpp_correlation_fit_create(fit, 1, NULL, &correlation));
    ck_ok(cdpp_correlation_fit_evaluate(correlation, x, y, 1, &value));
    ck_assert_double_eq_tol(value / rho, exp(-1), 1e-9);
    ck_ok(cdpp_correlation_fit_pair_correlation(correlation, x, y, 1, &value));
    ck_assert_double_eq_tol(value, 1 - exp(-2), 1e-9);
    ck_ok(cdpp_correlation_fit_spectral_density(correlation, (double[]){1 / (DPP_PI * alpha)}, 1,
                                                &value));
    ck_assert_double_eq_tol(value, DPP_PI / 4 * exp(-1), 1e-9);
    ck_ok(cdpp_correlation_fit_count_variance(correlation, &value));
    ck_assert_double_eq_tol(value / rho, 1 - rho * square(squared_gaussian_integral(alpha)), 1e-6);
    if (_i)
        ck_refused(cdpp_likelihood_fit_log_determinant(fit, NULL, &value), CDPP_ERROR_LIMIT,
                   "too many");
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(window);
}
END_TEST

START_TEST(what_a_model_lacks_is_refused)
{
    cdpp_window *window = unit_box(2), *line = unit_box(1);
    cdpp_dataset *dataset = spaced_patterns(line, 1, 3, 0, 1),
                 *empty = spaced_patterns(window, 2, 0, 0, 1);
    cdpp_likelihood_fit *fit;
    cdpp_correlation_fit *correlation;
    double value;
    ck_refused(cdpp_likelihood_fit_create(empty, NULL, &fit), CDPP_ERROR_DATA, "no point at all");
    ck_ok(cdpp_likelihood_fit_create_family(CDPP_FAMILY_MATERN, 10, 0.01, 2, window, &fit));
    ck_ok(cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_SHAPE, &value, 1));
    ck_assert_double_eq(value, 2);
    ck_refused(cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_SIGMA, &value, 1),
               CDPP_ERROR_UNSUPPORTED, "101");
    ck_refused(cdpp_likelihood_fit_score(fit, dataset, NULL, &value, NULL), CDPP_ERROR_ARGUMENT,
               "dimension 1");
    ck_refused(cdpp_likelihood_fit_log_determinant_bound(fit, 10, 0.1, &value, &value),
               CDPP_ERROR_UNSUPPORTED, "paper");
    ck_refused(cdpp_correlation_fit_create(fit, 2, NULL, &correlation), CDPP_ERROR_UNSUPPORTED,
               "gamma");
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(empty);
    cdpp_dataset_free(dataset);
    cdpp_window_free(line);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_poisson_fit_is_its_closed_form);
    tcase_add_loop_test(tests, the_gaussian_family_is_its_closed_form, 0, 2);
    tcase_add_test(tests, what_a_model_lacks_is_refused);
}
