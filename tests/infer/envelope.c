/* The envelope test and the bootstrap. */
#include "harness/fits.h"
#include "harness/models.h"

static cdpp_envelope *test_fit(const cdpp_likelihood_fit *fit, const cdpp_dataset *data,
                               cdpp_summary summary, cdpp_options options)
{
    cdpp_envelope *envelope;
    ck_ok(cdpp_envelope_create(fit, data, summary, &options, &envelope));
    return envelope;
}

static bool leaves(const cdpp_envelope *envelope)
{
    const double *observed = cdpp_envelope_curve(envelope, CDPP_CURVE_OBSERVED);
    for (size_t i = 0; i < cdpp_envelope_size(envelope); i++)
        if (observed[i] < cdpp_envelope_curve(envelope, CDPP_CURVE_LOWER)[i] ||
            observed[i] > cdpp_envelope_curve(envelope, CDPP_CURVE_UPPER)[i])
            return true;
    return false;
}

START_TEST(the_true_model_is_rejected_one_time_in_twenty)
{
    cdpp_likelihood_fit *truth = family_in(unit_box(2), CDPP_FAMILY_GAUSS, 15, 0.12, 0);
    cdpp_options options = settings(39, 1);
    struct tally rejected = {0}, p_values = {0};
    for (options.seed = 1; options.seed <= 400; options.seed++) {
        cdpp_dataset *data = draw(truth, 1, 1000 + options.seed);
        cdpp_envelope *envelope = test_fit(truth, data, CDPP_SUMMARY_L, options);
        double p = cdpp_envelope_p_value(envelope);
        ck_assert(p <= 0.05 || !leaves(envelope));
        tally_add(&rejected, p <= 0.05);
        tally_add(&p_values, p);
        cdpp_envelope_free(envelope);
        cdpp_dataset_free(data);
    }
    ck_assert_double_eq_tol(mean_of(rejected), 0.05, 0.03);
    ck_mean(p_values, 0.5 + 0.5 / 40);
    cdpp_likelihood_fit_free(truth);
}
END_TEST

START_TEST(poisson_is_rejected_for_regular_points_by_every_summary)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 40, 0.11);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    cdpp_envelope *envelope = test_fit(fit, data, _i, settings(0, 1));
    ck_assert(cdpp_envelope_p_value(envelope) <= 0.01 && leaves(envelope));
    ck_assert(cdpp_envelope_simulations(envelope) == 999 && !cdpp_envelope_is_tiled(envelope));
    ck_close(cdpp_envelope_curve(envelope, CDPP_CURVE_MEAN)[30],
             summary_at(fit, _i, cdpp_envelope_curve(envelope, CDPP_CURVE_DISTANCE)[30]), 0.05);
    cdpp_envelope_free(envelope);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(a_large_window_is_tested_in_tiles)
{
    cdpp_window *window = _i ? holed_polygon() : unit_box(2);
    const double rho = 600 / window->volume;
    cdpp_dataset *independent = spaced_patterns(window, 1, 600, 0, 1);
    cdpp_likelihood_fit *truth = family_in(window, CDPP_FAMILY_GAUSS, rho, 0.5 / sqrt(rho), 0);
    cdpp_envelope *envelope = test_fit(truth, independent, CDPP_SUMMARY_L, settings(39, 1));
    ck_assert(cdpp_envelope_is_tiled(envelope));
    ck_assert(leaves(envelope));
    ck_close(
        cdpp_envelope_curve(envelope, CDPP_CURVE_MEAN)[20],
        summary_at(truth, CDPP_SUMMARY_L, cdpp_envelope_curve(envelope, CDPP_CURVE_DISTANCE)[20]),
        0.02);
    cdpp_envelope_free(envelope);
    cdpp_likelihood_fit_free(truth);
    cdpp_dataset_free(independent);
}
END_TEST

START_TEST(a_poisson_band_has_the_poisson_width)
{
    cdpp_dataset *data = spaced_in_box(2, 4, 100, 0);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    cdpp_options options = settings(2000, 1);
    cdpp_bootstrap *bootstrap;
    double lower, upper, done = 0;
    ck_ok(cdpp_options_set_progress(&options, follow, &done));
    ck_ok(cdpp_bootstrap_create(fit, data, &options, &bootstrap));
    ck_ok(cdpp_bootstrap_intensity(bootstrap, 0.95, (double[]){0.3, 0.3}, 1, &lower, &upper));
    ck_assert_double_eq_tol(lower, 100 - 1.96 * 5, 1);
    ck_assert_double_eq_tol(upper, 100 + 1.96 * 5, 1);
    ck_assert_double_eq(done, 1);
    cdpp_bootstrap_free(bootstrap);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* How often a band holds the truth is tested in trust/coverage_slow.c. */
START_TEST(a_band_holds_the_fitted_pair_correlation)
{
    const double r[] = {0.05, 0.1, 0.15};
    cdpp_likelihood_fit *truth = family_in(unit_box(2), CDPP_FAMILY_GAUSS, 25, 0.1, 0);
    cdpp_dataset *data = draw(truth, 4, 1);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_STATIONARY, CDPP_TREND_NONE);
    cdpp_options options = settings(39, 1);
    cdpp_bootstrap *bootstrap;
    double lower[3], upper[3];
    ck_refused(cdpp_bootstrap_create(truth, data, NULL, &bootstrap), CDPP_ERROR_UNSUPPORTED,
               "family");
    ck_ok(cdpp_bootstrap_create(fit, data, &options, &bootstrap));
    ck_ok(cdpp_bootstrap_pair_correlation(bootstrap, 0.95, r, 3, lower, upper));
    for (size_t i = 0; i < 3; i++) {
        double g = summary_at(fit, CDPP_SUMMARY_PAIR_CORRELATION, r[i]);
        ck_assert(lower[i] < g && g < upper[i] && upper[i] - lower[i] < 0.6);
    }
    cdpp_bootstrap_free(bootstrap);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(truth);
    cdpp_dataset_free(data);
}
END_TEST

static void count_refitting(void *user, const char *stage, double fraction)
{
    (void)fraction;
    *(size_t *)user += strcmp(stage, "bootstrapping") == 0;
}

/* The paper's model is the one whose band needs the refits. */
START_TEST(a_band_for_the_pair_correlation_alone_refits_only_if_it_must)
{
    const double r[] = {0.05, 0.15};
    cdpp_dataset *data = spaced_in_box(2, 2, 15, 0.1);
    cdpp_likelihood_fit *fit =
        fit_with(data, _i ? paper_options(0.2, 0.01) : options_for(CDPP_MODEL_STATIONARY));
    cdpp_options options = settings(3, 1);
    cdpp_bootstrap *both, *alone;
    double bands[2][4];
    size_t reports = 0;
    ck_ok(cdpp_bootstrap_create(fit, data, &options, &both));
    ck_ok(cdpp_options_set_progress(&options, count_refitting, &reports));
    ck_ok(cdpp_bootstrap_create_for_pair_correlation(fit, data, &options, &alone));
    ck_assert_int_eq(reports > 0, _i);
    ck_ok(cdpp_bootstrap_pair_correlation(both, 0.95, r, 2, bands[0], bands[0] + 2));
    ck_ok(cdpp_bootstrap_pair_correlation(alone, 0.95, r, 2, bands[1], bands[1] + 2));
    for (size_t i = 0; i < 4; i++)
        ck_assert_double_eq(bands[0][i], bands[1][i]);
    ck_refused(cdpp_bootstrap_intensity(alone, 0.95, r, 1, bands[0], bands[1]),
               CDPP_ERROR_UNSUPPORTED, "pair correlation alone");
    cdpp_bootstrap_free(alone);
    cdpp_bootstrap_free(both);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, poisson_is_rejected_for_regular_points_by_every_summary, 0, 4);
    tcase_add_loop_test(tests, a_large_window_is_tested_in_tiles, 0, 2);
    tcase_add_test(tests, a_band_holds_the_fitted_pair_correlation);
    tcase_add_loop_test(tests, a_band_for_the_pair_correlation_alone_refits_only_if_it_must, 0, 2);
    if (is_brief())
        return;
    tcase_add_test(tests, the_true_model_is_rejected_one_time_in_twenty);
    tcase_add_test(tests, a_poisson_band_has_the_poisson_width);
}
