/* Each verdict is reached by data for which it is plainly the right one. */
#include "harness/patterns.h"

#include "support/options.h"

static void expect(const cdpp_conclusions *list, size_t index, cdpp_verdict verdict,
                   const char *words)
{
    const char *text = cdpp_conclusions_text(list, index);
    ck_assert_msg(cdpp_conclusions_verdict(list, index) == verdict && strstr(text, words), "%s: %s",
                  cdpp_verdict_name(cdpp_conclusions_verdict(list, index)), text);
    ck_assert(*cdpp_conclusions_topic(list, index) &&
              (index || *cdpp_conclusions_headline(list, 0)));
}

static cdpp_options simulating(size_t simulations)
{
    cdpp_options options = *dpp_options_or_defaults(NULL);
    options.simulations = simulations;
    return options;
}

/* A Bessel DPP in the plane with sigma 0 has the strength pi rho alpha^2. */
START_TEST(strength_has_a_word)
{
    static const double strengths[] = {0.005, 0.1, 0.4, 0.8};
    static const char *const words[] = {"next to none", "weak: strength 0.10", "moderate",
                                        "strong"};
    cdpp_window *square = unit_box(2);
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_likelihood_fit_create_family(CDPP_FAMILY_BESSEL, 100,
                                            sqrt(strengths[_i] / 100 / acos(-1)), 0, square, &fit));
    const cdpp_conclusions *list = cdpp_likelihood_fit_conclusions(fit);
    expect(list, 0, (cdpp_verdict)(CDPP_VERDICT_NEGLIGIBLE + _i), words[_i]);
    expect(list, 1, CDPP_VERDICT_REACH, "radius");
    ck_assert_str_eq(cdpp_conclusions_paragraph(list), "");
    ck_assert(!cdpp_conclusions_text(list, 2) && !cdpp_conclusions_topic(list, 2));
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(square);
}
END_TEST

static void expect_inference(cdpp_dataset *data, cdpp_model model, size_t simulations,
                             cdpp_verdict verdict, const char *words)
{
    cdpp_likelihood_fit *fit = fit_as(data, model, CDPP_TREND_NONE);
    cdpp_options options = simulating(simulations);
    cdpp_inference *inference;
    ck_ok(cdpp_inference_create(fit, data, &options, &inference));
    expect(cdpp_inference_conclusions(inference), 0, verdict, words);
    cdpp_inference_free(inference);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}

/* Twelve short rows of five points, with 120 close pairs where independent points would have 2. */
static cdpp_dataset *clusters(void)
{
    cdpp_dataset *parents = spaced_in_box(2, 1, 12, 0.1), *data;
    double points[5][24];
    for (size_t i = 0; i < 5; i++)
        for (size_t j = 0; j < 24; j++)
            points[i][j] = 0.98 * cdpp_dataset_points(parents, 0)[j] + 0.003 * (double)i;
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_add(data, cdpp_dataset_window(parents, 0), (const double *)points, 60));
    cdpp_dataset_free(parents);
    return data;
}

/* With 19 simulations the least p-value is just 0.05. */
START_TEST(the_test_of_repulsion_is_read)
{
    expect_inference(spaced_in_box(2, 1, 40, 0.1), CDPP_MODEL_STATIONARY, 19,
                     CDPP_VERDICT_REPULSION, "(p = 0.05, the least");
    expect_inference(spaced_in_box(2, 1, 40, 0.1), CDPP_MODEL_POISSON, 18,
                     CDPP_VERDICT_TOO_FEW_SIMULATIONS, "So few");
    expect_inference(spaced_in_box(2, 1, 40, 0.1), CDPP_MODEL_POISSON, 19,
                     CDPP_VERDICT_REPULSION_LEFT_OUT, "leaves that out");
    expect_inference(spaced_in_box(2, 1, 40, 0), CDPP_MODEL_POISSON, 99,
                     CDPP_VERDICT_NO_CLEAR_REPULSION, "cannot exclude");
    expect_inference(clusters(), CDPP_MODEL_POISSON, 19, CDPP_VERDICT_CLUSTERING,
                     "the points cluster");
}
END_TEST

START_TEST(the_test_of_fit_is_lenient_only_on_the_fitted_data)
{
    cdpp_dataset *data[] = {spaced_in_box(2, 1, 40, 0), spaced_in_box(2, 1, 41, 0),
                            spaced_in_box(2, 1, 40, 0.12)};
    cdpp_likelihood_fit *fit = fit_as(data[0], CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    static const cdpp_verdict verdicts[] = {CDPP_VERDICT_NOT_REJECTED, CDPP_VERDICT_NOT_REJECTED,
                                            CDPP_VERDICT_REJECTED,
                                            CDPP_VERDICT_TOO_FEW_SIMULATIONS};
    static const char *const words[] = {"look like", "look like", "fewer neighbours", "So few"};
    cdpp_options options = simulating(_i < 3 ? 99 : 18);
    cdpp_envelope *envelope;
    ck_ok(cdpp_envelope_create(fit, data[_i % 3], CDPP_SUMMARY_L, &options, &envelope));
    const cdpp_conclusions *list = cdpp_envelope_conclusions(envelope);
    expect(list, 0, verdicts[_i], words[_i]);
    ck_assert_int_eq(cdpp_conclusions_verdict(list, 1),
                     _i ? CDPP_VERDICT_NONE : CDPP_VERDICT_LENIENT);
    ck_assert_int_eq(strstr(cdpp_conclusions_paragraph(list), ". The test is lenient") != NULL,
                     _i == 0);
    cdpp_envelope_free(envelope);
    cdpp_likelihood_fit_free(fit);
    for (size_t i = 0; i < COUNT_OF(data); i++)
        cdpp_dataset_free(data[i]);
}
END_TEST

/* Four independent patterns in group 7, four regular ones in group 3, and a lone point. */
static cdpp_comparison *compared(size_t simulations)
{
    cdpp_window *square = unit_box(2);
    cdpp_dataset *data;
    cdpp_rng *rng;
    ck_ok(cdpp_dataset_create(&data) || cdpp_rng_create(1, &rng));
    for (size_t i = 0; i < 9; i++)
        add_spaced(data, square, i < 8 ? 40 + i : 1, i < 4 ? 0 : 0.1, rng);
    cdpp_options options = simulating(simulations);
    cdpp_comparison *comparison;
    ck_ok(
        cdpp_comparison_create(data, (size_t[]){7, 7, 7, 7, 3, 3, 3, 3, 5}, &options, &comparison));
    cdpp_rng_free(rng);
    cdpp_dataset_free(data);
    cdpp_window_free(square);
    return comparison;
}

START_TEST(the_most_regular_group_is_named)
{
    cdpp_comparison *comparison = compared(0);
    const cdpp_conclusions *list = cdpp_comparison_conclusions(comparison);
    expect(list, 1, CDPP_VERDICT_MOST_REGULAR_GROUP, "group 3 has");
    ck_ok(cdpp_comparison_set_group_name(comparison, 3, "100%s") ||
          cdpp_comparison_set_group_name(comparison, 7, "wild"));
    ck_assert_str_eq(cdpp_conclusions_paragraph(list),
                     "The groups differ in their repulsion (p = 0.029). For its density, \"100%s\" "
                     "has the fewest close pairs.");
    expect(list, 2, CDPP_VERDICT_PATTERNS_LEFT_OUT, "1 pattern with");
    ck_assert(cdpp_conclusions_count(list) == 3 && cdpp_conclusions_is_caveat(list, 2));

    char name[300] = "a";
    for (size_t i = 1; i + 2 < sizeof name; i += 2)
        memcpy(name + i, "\xC3\xA9", 3);
    ck_ok(cdpp_comparison_set_group_name(comparison, 3, name));
    expect(list, 1, CDPP_VERDICT_MOST_REGULAR_GROUP, "\xC3\xA9\" has");

    double sum = 0;
    for (size_t i = 0; i < 4; i++)
        sum += (double)(40 + i) * cdpp_comparison_close_pairs(comparison, i);
    ck_assert_double_eq_tol(cdpp_comparison_group_close_pairs(comparison, 7), sum / 166, 1e-12);
    ck_assert(isnan(cdpp_comparison_group_close_pairs(comparison, 5)));
    cdpp_comparison_free(comparison);
}
END_TEST

START_TEST(few_permutations_are_not_few_patterns)
{
    cdpp_comparison *comparison = compared(9);
    const cdpp_conclusions *list = cdpp_comparison_conclusions(comparison);
    expect(list, 0, CDPP_VERDICT_TOO_FEW_SIMULATIONS, "So few permutations");
    expect(list, 2, CDPP_VERDICT_NO_POWER, "too few permutations");
    cdpp_comparison_free(comparison);
}
END_TEST

START_TEST(every_estimate_has_a_meaning)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 40, 0);
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_LINEAR);
    const cdpp_estimates *estimates = cdpp_likelihood_fit_estimates(fit);
    static const char *const labels[] = {"Intensity",   "Strength",    "Radius",
                                         "Coefficient", "Coefficient", "Coefficient"};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        ck_assert_str_eq(cdpp_estimates_label(estimates, i), labels[i]);
        ck_assert_str_ne(cdpp_estimates_meaning(estimates, i), "");
    }
    ck_assert_ptr_null(cdpp_estimates_meaning(estimates, COUNT_OF(labels)));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* No DPP is as regular as a lattice, and the Gaussian family's strength ends at 1/2. */
START_TEST(a_lattice_is_censored)
{
    cdpp_window *square = unit_box(2);
    cdpp_dataset *data;
    double points[64][2];
    for (size_t i = 0; i < 64; i++) {
        size_t cell[] = {i % 8, i / 8};
        for (size_t k = 0; k < 2; k++)
            points[i][k] = ((double)cell[k] + 0.5 + 0.1 * sin((double)(i * i + k))) / 8;
    }
    ck_ok(cdpp_dataset_create(&data) || cdpp_dataset_add(data, square, (const double *)points, 64));
    cdpp_options options = simulating(19);
    ck_ok(_i ? cdpp_options_set_family(&options, CDPP_FAMILY_GAUSS)
             : cdpp_options_set_model(&options, CDPP_MODEL_STATIONARY));
    cdpp_likelihood_fit *fit;
    cdpp_inference *inference;
    ck_ok(cdpp_likelihood_fit_create(data, &options, &fit));
    ck_ok(cdpp_inference_create(fit, data, &options, &inference));
    expect(cdpp_likelihood_fit_conclusions(fit), 2, CDPP_VERDICT_CENSORED, "cannot rank");
    expect(cdpp_inference_conclusions(inference), 1, CDPP_VERDICT_CENSORED, "is censored");
    const cdpp_estimates *estimates = cdpp_inference_estimates(inference);
    for (size_t row = 0; row < cdpp_estimates_count(estimates); row++) {
        ck_assert_int_eq(cdpp_estimates_is_censored(estimates, row), row == 1 || row == 2);
        ck_assert_int_eq(cdpp_estimates_is_censored(cdpp_likelihood_fit_estimates(fit), row),
                         row == 1 || row == 2);
    }
    ck_assert_double_eq(cdpp_estimates_upper(estimates, 1), 1);
    ck_assert_double_ge(cdpp_estimates_upper(estimates, 2) * sqrt(64 * M_PI),
                        0.99); /* a disc for each point */
    cdpp_inference_free(inference);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(square);
}
END_TEST

/* A grid of 100 points, with x raised to a power. The slope's z is the shift of the mean of x over
 * its standard error, sqrt(1 / 1200): about 1.2 for the power 1.15, and 5.8 for the power 2. */
START_TEST(a_trend_that_may_be_chance_is_doubted)
{
    double points[10][10][2];
    for (int i = 0; i < 10; i++)
        for (int j = 0; j < 10; j++) {
            points[i][j][0] = pow((i + 0.5) / 10, _i ? 2 : 1.15);
            points[i][j][1] = (j + 0.5) / 10;
        }
    cdpp_window *square = unit_box(2);
    cdpp_dataset *data;
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_add(data, square, (const double *)points, 100));
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_LINEAR);
    const char *finding = cdpp_likelihood_fit_finding(fit);
    ck_assert_ptr_nonnull(strstr(finding, "denser toward the west"));
    ck_assert_int_eq(strstr(finding, "may be chance") != NULL, _i == 0);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_window_free(square);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_lattice_is_censored, 0, 2);
    tcase_add_loop_test(tests, strength_has_a_word, 0, 4);
    tcase_add_loop_test(tests, a_trend_that_may_be_chance_is_doubted, 0, 2);
    tcase_add_test(tests, the_test_of_repulsion_is_read);
    tcase_add_loop_test(tests, the_test_of_fit_is_lenient_only_on_the_fitted_data, 0, 4);
    tcase_add_test(tests, the_most_regular_group_is_named);
    tcase_add_test(tests, few_permutations_are_not_few_patterns);
    tcase_add_test(tests, every_estimate_has_a_meaning);
}
