/* The search for a spectrum and a map: its gradient, and how it stops. */
#include "harness/fits.h"
#include "harness/models.h"

#include "estimate/estimator.h"

static const struct example {
    size_t dimension, count;
    bool polygon;
    cdpp_trend trend;
    cdpp_geometry geometry;
} examples[] = {
    {1, 450, false, CDPP_TREND_NONE, CDPP_GEOMETRY_NONE},
    {2, 30, false, CDPP_TREND_NONE, CDPP_GEOMETRY_NONE},
    {2, 20, true, CDPP_TREND_LINEAR, CDPP_GEOMETRY_NONE},
    {3, 15, false, CDPP_TREND_NONE, CDPP_GEOMETRY_NONE},
    {1, 30, false, CDPP_TREND_NONE, CDPP_GEOMETRY_CONFORMAL},
    {2, 20, false, CDPP_TREND_LINEAR, CDPP_GEOMETRY_LINEAR},
    {2, 20, true, CDPP_TREND_NONE, CDPP_GEOMETRY_CONFORMAL},
    {2, 15, false, CDPP_TREND_NONE, CDPP_GEOMETRY_SMOOTH},
    {3, 6, false, CDPP_TREND_NONE, CDPP_GEOMETRY_LINEAR},
};

static void check_gradient(struct interaction_objective *objective, double *x, size_t size)
{
    double gradient[DPP_MAX_VARIABLES], unused[DPP_MAX_VARIABLES], value, above, below, step = 1e-6;
    ck_ok(dpp_interaction_evaluate(objective, x, &value, gradient));
    ck_assert(isfinite(value));
    for (size_t j = 0; j < size; j++) {
        x[j] += step;
        ck_ok(dpp_interaction_evaluate(objective, x, &above, unused));
        x[j] -= 2 * step;
        ck_ok(dpp_interaction_evaluate(objective, x, &below, unused));
        x[j] += step;
        ck_assert_double_eq_tol(gradient[j], (above - below) / (2 * step),
                                1e-5 * (1 + fabs(gradient[j])));
    }
}

/* Away from the identity, and from the map that the nodes were made for. */
START_TEST(the_gradient_matches_finite_differences)
{
    struct example example = examples[_i];
    cdpp_window *window = example.polygon ? holed_polygon() : unit_box(example.dimension);
    cdpp_dataset *dataset = spaced_patterns(window, 2, example.count, 0, 5);
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct arena arena = {0};
    struct process_estimator estimator =
        dpp_process_estimator(dpp_dataset_patterns(dataset), false, &job, &arena);
    struct estimate poisson;
    ck_ok(dpp_estimate_trend(&estimator, example.trend, NULL, &poisson));
    struct interaction_problem problem = {estimator.patterns, NULL, &estimator.form,
                                          poisson.process, false};
    if (example.geometry != CDPP_GEOMETRY_NONE)
        ck_ok(dpp_map_start(example.geometry, problem.patterns, &problem.process.map));
    struct interaction_objective *objective = NEW(&arena, struct interaction_objective, 1);
    struct iterate *at = NEW(&arena, struct iterate, 1);
    ck_ok(dpp_interaction_start(&problem, &job, &arena, objective));

    size_t first = estimator.form.size, count = objective->modes.count;
    estimator.form.start(&estimator.form, 100, at);
    for (size_t j = 0; j < count; j++)
        at->x[first + j] = 0.2 * cos((double)j) / (double)count;
    ck_ok(dpp_interaction_tile(objective, at->x));
    for (size_t j = 0; j < count; j++)
        at->x[first + j] *= 1.2;
    check_gradient(objective, at->x, first + count);
    dpp_arena_free(&objective->arena);
    dpp_arena_free(&arena);
    cdpp_dataset_free(dataset);
    cdpp_window_free(window);
}
END_TEST

START_TEST(running_out_of_iterations_is_not_convergence)
{
    cdpp_window *window = unit_box(2);
    cdpp_dataset *dataset = spaced_patterns(window, 1, 40, 0.1, 1);
    cdpp_options *options;
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_max_iterations(options, 1));
    ck_ok(cdpp_likelihood_fit_create(dataset, options, &fit));
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_MAX_ITERATIONS);
    ck_assert_uint_eq(cdpp_likelihood_fit_iterations(fit), 1);
    ck_assert(has_warning(fit, CDPP_WARNING_NOT_CONVERGED));
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(dataset);
    cdpp_window_free(window);
}
END_TEST

START_TEST(a_search_that_rounding_stops_says_so)
{
    cdpp_dataset *dataset = spaced_in_box(2, 1, 25, 0.05);
    cdpp_options options = options_for(CDPP_MODEL_STATIONARY);
    if (_i)
        ck_ok(cdpp_options_set_family(&options, CDPP_FAMILY_GAUSS));
    options.tolerance = 1e-300;
    cdpp_likelihood_fit *fit = fit_with(dataset, options);
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_ROUND_OFF);
    ck_assert(has_warning(fit, CDPP_WARNING_NOT_CONVERGED));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(dataset);
}
END_TEST

/* Across the unit square a conformal map's log J can fall by 8 / sqrt(2), which is 5.7. */
START_TEST(a_map_that_its_bound_holds_back_says_so)
{
    double slope = _i ? 12 : 3, points[60][2];
    cdpp_dataset *even = spaced_in_box(2, 1, COUNT_OF(points), 0.05),
                 *steep = spaced_in_box(2, 0, 0, 0);
    memcpy(points, cdpp_dataset_points(even, 0), sizeof points);
    for (size_t i = 0; i < COUNT_OF(points); i++)
        points[i][0] = -log1p(points[i][0] * expm1(-slope)) / slope;
    ck_ok(cdpp_dataset_add(steep, cdpp_dataset_window(even, 0), *points, COUNT_OF(points)));
    cdpp_options options = options_for(CDPP_MODEL_STATIONARY);
    options.geometry = CDPP_GEOMETRY_CONFORMAL;
    cdpp_likelihood_fit *fit = fit_with(steep, options);
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_CONVERGED);
    ck_assert_int_eq(has_warning(fit, CDPP_WARNING_NOT_CONVERGED), _i);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(steep);
    cdpp_dataset_free(even);
}
END_TEST

/* A fixed place in each run would take two of the 24 columns. */
START_TEST(a_subsample_reaches_every_part_of_a_grid)
{
    struct subsample used = subsample_of(&(struct tiling){.batch_count = 24 * 24 - 5}, 12);
    size_t counts[4] = {0};
    for (size_t run = 0; run < used.count; run++) {
        size_t index = batch_index(used, run);
        ck_assert(index / 12 == run && index < used.batch_count);
        counts[index % 24 / 6]++;
    }
    for (size_t i = 0; i < COUNT_OF(counts); i++) /* 12 are expected, give or take 2.5 */
        ck_assert_uint_ge(counts[i], 4);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_gradient_matches_finite_differences, 0, COUNT_OF(examples));
    tcase_add_test(tests, running_out_of_iterations_is_not_convergence);
    tcase_add_loop_test(tests, a_search_that_rounding_stops_says_so, 0, 2);
    tcase_add_loop_test(tests, a_map_that_its_bound_holds_back_says_so, 0, 2);
    tcase_add_test(tests, a_subsample_reaches_every_part_of_a_grid);
}
