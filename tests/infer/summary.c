/* K, L, g and G, of data and of models. */
#include "harness/fits.h"
#include "harness/models.h"

static double estimate(const cdpp_dataset *data, cdpp_summary summary, const double *intensities,
                       double distance)
{
    double value;
    ck_ok(cdpp_dataset_summary(data, summary, intensities, &distance, 1, &value));
    return value;
}

START_TEST(k_and_l_are_their_sums_over_pairs)
{
    enum {
        COUNT = 60
    };
    const double r = 0.23;
    cdpp_dataset *data = spaced_in_box(_i, 1, COUNT, 0);
    const double *x = cdpp_dataset_points(data, 0);
    double intensities[COUNT], plain = 0, weighted = 0;
    for (size_t i = 0; i < COUNT; i++) {
        intensities[i] = 40 + 30 * x[_i * i];
        for (size_t j = 0; j < i; j++) {
            double weight = 2 * (squared_distance(x + _i * i, x + _i * j, _i) <= r * r);
            for (int k = 0; k < _i; k++)
                weight /= 1 - fabs(x[_i * i + k] - x[_i * j + k]);
            plain += weight / COUNT / (COUNT - 1);
            weighted += weight / intensities[i] / intensities[j];
        }
    }
    ck_close(estimate(data, CDPP_SUMMARY_K, NULL, r), plain, 1e-12);
    ck_close(estimate(data, CDPP_SUMMARY_K, intensities, r), weighted, 1e-12);
    ck_close(unit_ball_volume(_i) * pow(estimate(data, CDPP_SUMMARY_L, NULL, r), _i), plain, 1e-12);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(independent_points_have_the_poisson_values)
{
    cdpp_window *window = _i ? unit_box(_i) : holed_polygon();
    const double d = (double)window->dimension, r = 0.6 * pow(window->volume / 100, 1 / d);
    const double close = 100 * unit_ball_volume(window->dimension) * pow(r, d) / window->volume;
    cdpp_dataset *data = spaced_patterns(window, 400, 100, 0, 1);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    const double expected[] = {close * window->volume / 100, r, 1, 1 - exp(-close)};
    for (int summary = 0; summary < 4; summary++) {
        ck_close(estimate(data, summary, NULL, r), expected[summary], 0.03);
        ck_close(summary_at(fit, summary, r), expected[summary], summary < 3 ? 1e-9 : 0.03);
    }
    ck_close(estimate(data, CDPP_SUMMARY_PAIR_CORRELATION, NULL, r / 5), 1, 0.1);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

START_TEST(the_gaussian_family_has_its_k)
{
    const double alpha = 0.05, r = 0.03 * _i;
    cdpp_likelihood_fit *fit = family_in(unit_box(2), CDPP_FAMILY_GAUSS, 100, alpha, 0);
    ck_close(summary_at(fit, CDPP_SUMMARY_K, r),
             DPP_PI * (r * r + alpha * alpha / 2 * expm1(-2 * square(r / alpha))), 1e-6);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(a_models_summaries_are_those_of_its_samples)
{
    cdpp_likelihood_fit *fit =
        _i ? papers_in(unit_box(2), 0.25, 0.01, true)
           : process_in(unit_box(2), sloping(two_balls(2, 25, 0.8, 0.1, 3), 1));
    cdpp_dataset *data = draw(fit, 3000, 1);
    cdpp_correlation_fit *correlation = correlation_of(fit);
    static double intensities[100000];
    for (size_t l = 0, done = 0; l < 3000; done += cdpp_dataset_pattern_size(data, l++))
        ck_ok(cdpp_correlation_fit_intensity(correlation, cdpp_dataset_points(data, l),
                                             cdpp_dataset_pattern_size(data, l),
                                             intensities + done));
    for (int summary = 0; summary < 4; summary++)
        ck_close(summary_at(fit, summary, 0.15),
                 estimate(data, summary, summary < 3 ? intensities : NULL, 0.15), 0.05);
    cdpp_correlation_fit_free(correlation);
    cdpp_dataset_free(data);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(what_has_no_summary_is_refused)
{
    cdpp_dataset *lonely = spaced_in_box(2, 3, 1, 0), *plain = spaced_in_box(2, 1, 5, 0),
                 *high = spaced_in_box(4, 1, 5, 0);
    double r[] = {0.2, 0.1}, values[2];
    ck_refused(cdpp_dataset_summary(lonely, CDPP_SUMMARY_K, NULL, r, 1, values), CDPP_ERROR_DATA,
               "two points");
    ck_refused(cdpp_dataset_summary(plain, CDPP_SUMMARY_K, NULL, r, 2, values), CDPP_ERROR_ARGUMENT,
               "distance 2");
    ck_refused(cdpp_dataset_summary(high, CDPP_SUMMARY_K, NULL, r, 1, values),
               CDPP_ERROR_UNSUPPORTED, "have 4");
    ck_ok(cdpp_dataset_nearest_neighbours(lonely, 2, values));
    ck_assert_double_infinite(values[0]);
    cdpp_dataset_free(high);
    cdpp_dataset_free(plain);
    cdpp_dataset_free(lonely);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, k_and_l_are_their_sums_over_pairs, 1, 4);
    tcase_add_loop_test(tests, independent_points_have_the_poisson_values, 0, 4);
    tcase_add_loop_test(tests, the_gaussian_family_has_its_k, 1, 5);
    tcase_add_test(tests, what_has_no_summary_is_refused);
    if (is_brief())
        return;
    tcase_add_loop_test(tests, a_models_summaries_are_those_of_its_samples, 0, 2);
}
