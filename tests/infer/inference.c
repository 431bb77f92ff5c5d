/* Intervals, the test of repulsion and the measures of spacing, on single datasets. How often they
 * are right is tested in trust/coverage_slow.c. */
#include "harness/nulls.h"

#include "infer/spacing.h"

static cdpp_inference *inference_of(const cdpp_likelihood_fit *fit, const cdpp_dataset *data,
                                    size_t threads)
{
    cdpp_options options = settings(99, threads);
    cdpp_inference *inference = NULL;
    ck_ok(cdpp_inference_create(fit, data, &options, &inference));
    return inference;
}

static struct named_estimate row_called(const cdpp_estimates *table, const char *name)
{
    size_t row = cdpp_estimates_find(table, name);
    ck_assert_uint_lt(row, table->count);
    return table->rows[row];
}

static void check_spacing(const cdpp_dataset *data, const double expected[3], double tolerance)
{
    struct arena arena = {0};
    cdpp_estimates table = {0};
    ck_ok(dpp_describe_spacing(dpp_dataset_patterns(data), &arena, &table));
    ck_assert_uint_eq(table.count, 3);
    for (size_t i = 0; i < table.count; i++)
        ck_close(table.rows[i].value, expected[i], tolerance);
    dpp_arena_free(&arena);
}

/* The distances are 3, 1, 1, 2 and 2. The border censors the first and the last before 1, which
 * leaves a mean of 4 / 3. Poisson points would have 1. */
START_TEST(spacing_on_a_line_is_as_by_hand)
{
    cdpp_window *window = NULL;
    cdpp_dataset *data = NULL;
    ck_ok(cdpp_window_create_box(1, &(double){-0.1}, &(double){9.9}, &window));
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_add(data, window, (double[]){0.5, 3.5, 4.5, 7, 9}, 5));
    check_spacing(data, (double[]){1.8, 1.8 / sqrt(0.7), 4.0 / 3}, 1e-12);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

/* From nndist and clarkevans of spatstat 3.0. */
START_TEST(spacing_is_spatstats)
{
    cdpp_window *window = unit_box(2);
    cdpp_dataset *data = NULL;
    ck_ok(cdpp_dataset_create(&data));
    add_csv(data, window, shared_path("data/real/cells.csv"), 0, 1);
    check_spacing(data, (double[]){0.1289729, 7.307108, 1.560426}, 1e-6);
    cdpp_dataset_free(data);
    cdpp_window_free(window);
}
END_TEST

static double gaussian_score(const cdpp_dataset *data, double intensity, double alpha)
{
    cdpp_likelihood_fit *member = family_in(unit_box(2), CDPP_FAMILY_GAUSS, intensity, alpha, 0);
    double score = NAN;
    ck_ok(cdpp_likelihood_fit_score(member, data, NULL, &score, NULL));
    cdpp_likelihood_fit_free(member);
    return score;
}

/* Scores come by another path than a search's likelihood. Half of 1.96 squared is 1.92. */
START_TEST(an_interval_ends_where_the_score_has_fallen_enough)
{
    cdpp_likelihood_fit *truth = family_in(unit_box(2), CDPP_FAMILY_GAUSS, 100, 0.04, 0);
    cdpp_dataset *data = draw(truth, 1, 3);
    cdpp_options options = settings(0, 1);
    ck_ok(cdpp_options_set_family(&options, CDPP_FAMILY_GAUSS));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    cdpp_inference *inference = inference_of(fit, data, 1);
    const cdpp_estimates *table = cdpp_inference_estimates(inference);
    double intensity = row_called(table, "intensity").value,
           best = gaussian_score(data, intensity, row_called(table, "alpha").value),
           least = sqrt(2 * row_called(table, "strength").lower / DPP_PI / intensity);
    ck_assert_double_eq_tol(best - gaussian_score(data, intensity, least), 1.92, 0.25);
    cdpp_inference_free(inference);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(truth);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(poisson_allows_less_repulsion_with_more_points)
{
    cdpp_rng rng = dpp_rng_seeded(2);
    double uppers[2];
    for (size_t i = 0; i < 2; i++) {
        cdpp_dataset *data = draw_null(nulls[0], i ? 800 : 40, NULL, &rng);
        cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
        cdpp_inference *one = inference_of(fit, data, 1), *two = inference_of(fit, data, 2);
        struct named_estimate strength = row_called(cdpp_inference_estimates(one), "strength");
        uppers[i] = strength.upper;
        ck_assert(strength.value == 0 && strength.lower == 0);
        ck_assert(cdpp_inference_p_value(one) == cdpp_inference_p_value(two));
        ck_close(row_called(cdpp_inference_estimates(two), "strength").upper, uppers[i], 1e-6);
        cdpp_inference_free(one);
        cdpp_inference_free(two);
        cdpp_likelihood_fit_free(fit);
        cdpp_dataset_free(data);
    }
    ck_assert_msg(0.02 < uppers[1] && uppers[1] < uppers[0], "%g, %g", uppers[0], uppers[1]);
}
END_TEST

/* With one intensity, the sparse patterns would pass for thinned, and the dense be impossible. */
START_TEST(unequal_densities_do_not_hide_repulsion)
{
    cdpp_dataset *data = NULL;
    ck_ok(cdpp_dataset_create(&data));
    for (size_t i = 0; i < 4; i++) {
        double intensity = i % 2 ? 20 : 70;
        cdpp_likelihood_fit *truth = family_in(unit_box(2), CDPP_FAMILY_BESSEL, intensity,
                                               alpha_for(truths[3], intensity), 0);
        cdpp_dataset *one = draw(truth, 1, i + 1);
        struct pattern pattern = dpp_dataset_patterns(one).items[0];
        ck_ok(cdpp_dataset_add(data, pattern.window, pattern.points, pattern.count));
        ck_ok(cdpp_dataset_add(data, pattern.window, NULL, 0));
        cdpp_dataset_free(one);
        cdpp_likelihood_fit_free(truth);
    }
    cdpp_likelihood_fit *fit = fit_as(data, CDPP_MODEL_POISSON, CDPP_TREND_NONE);
    cdpp_inference *inference = inference_of(fit, data, 1);
    const cdpp_estimates *table = cdpp_inference_estimates(inference);
    struct named_estimate intensity = row_called(table, "intensity");
    ck_assert_double_gt(row_called(table, "strength").upper, 0.9);
    ck_assert_double_gt(intensity.upper, 2 * intensity.value);
    ck_assert_double_eq(cdpp_inference_p_value(inference), 0.01);
    cdpp_inference_free(inference);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* Denser and more tightly packed along x, with an empty corner that leaves a smooth map loose. */
static cdpp_dataset *graded_pattern(void)
{
    double points[120][2];
    cdpp_dataset *even = spaced_in_box(2, 1, COUNT_OF(points), 0.055),
                 *graded = spaced_in_box(2, 0, 0, 0);
    memcpy(points, cdpp_dataset_points(even, 0), sizeof points);
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        points[i][0] = log1p(6 * points[i][0]) / log(7);
        points[i][1] *= 0.7 + 0.3 * points[i][0];
    }
    ck_ok(cdpp_dataset_add(graded, cdpp_dataset_window(even, 0), *points, COUNT_OF(points)));
    cdpp_dataset_free(even);
    return graded;
}

/* The last has too few points, and too little repulsion, to fix its stretch. */
START_TEST(an_interval_under_a_map_passes_its_estimate_on_both_sides)
{
    cdpp_dataset *data = _i < 2 ? graded_pattern() : spaced_in_box(2, 1, 12, 0.08);
    cdpp_options options = options_for(CDPP_MODEL_STATIONARY);
    options.geometry = _i == 1 ? CDPP_GEOMETRY_SMOOTH : CDPP_GEOMETRY_LINEAR;
    cdpp_likelihood_fit *fit = fit_with(data, options);
    cdpp_inference *inference = inference_of(fit, data, 1);
    const cdpp_estimates *table = cdpp_inference_estimates(inference);
    ck_assert_uint_eq(table->count, 5);
    for (const struct named_estimate *row = table->rows; row < table->rows + table->count; row++) {
        double least = (row->upper - row->lower) / 20;
        ck_assert_msg(least > 0 &&
                          (row->value - row->lower > least || row->lower == 0 || row->lower == 1) &&
                          (row->upper - row->value > least || row->upper == 1),
                      "%s: %g in %g to %g", row->name, row->value, row->lower, row->upper);
    }
    cdpp_inference_free(inference);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, spacing_on_a_line_is_as_by_hand);
    if (have_shared("the comparison with spatstat's measures of spacing"))
        tcase_add_test(tests, spacing_is_spatstats);
    tcase_add_test(tests, an_interval_ends_where_the_score_has_fallen_enough);
    tcase_add_test(tests, poisson_allows_less_repulsion_with_more_points);
    tcase_add_test(tests, unequal_densities_do_not_hide_repulsion);
    tcase_add_loop_test(tests, an_interval_under_a_map_passes_its_estimate_on_both_sides, 0, 3);
}
