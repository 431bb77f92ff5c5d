/* Fits of the families, against the scores of members that are built around them. */
#include "harness/shapes.h"

#include "linalg/runtime.h"

/* With unit intensity. `peak` is s(0). */
static const struct {
    cdpp_family family;
    size_t dimension, patterns;
    double side, peak, shape;
} cases[] = {
    {CDPP_FAMILY_GAUSS, 2, 12, 6, 0.7, 0},    {CDPP_FAMILY_GAUSS, 2, 30, 6, 0.1, 0},
    {CDPP_FAMILY_MATERN, 1, 12, 40, 0.7, 1},  {CDPP_FAMILY_MATERN, 2, 12, 6, 0.6, 0.5},
    {CDPP_FAMILY_CAUCHY, 2, 12, 6, 0.6, 1},   {CDPP_FAMILY_BESSEL, 2, 12, 6, 0.6, 0},
    {CDPP_FAMILY_BESSEL, 1, 12, 40, 0.85, 0}, {CDPP_FAMILY_BESSEL, 3, 12, 3, 0.6, 2},
    {CDPP_FAMILY_POWEREXP, 2, 12, 6, 0.8, 4},
};

static double largest_alpha(size_t dimension, cdpp_family family, double intensity, double shape)
{
    return dpp_spectrum_largest_alpha(&(struct spectrum){
        .dimension = dimension, .family = family, .intensity = intensity, .shape = shape});
}

static cdpp_dataset *simulate(size_t index)
{
    size_t d = cases[index].dimension;
    double side = cases[index].side, shape = cases[index].shape;
    double alpha =
        largest_alpha(d, cases[index].family, 1, shape) * pow(cases[index].peak, 1.0 / d);
    cdpp_window *window;
    ck_ok(cdpp_window_create_box(d, (double[3]){0}, (double[]){side, side, side}, &window));
    cdpp_likelihood_fit *truth = family_in(window, cases[index].family, 1, alpha, shape);
    cdpp_dataset *data = draw(truth, cases[index].patterns, 1);
    cdpp_likelihood_fit_free(truth);
    return data;
}

static cdpp_options holding(cdpp_family family, double alpha, double shape)
{
    cdpp_options options = options_for(CDPP_MODEL_AUTO);
    ck_ok(cdpp_options_set_family(&options, family));
    ck_ok(cdpp_options_set_alpha(&options, alpha));
    ck_ok(cdpp_options_set_shape(&options, shape));
    return options;
}

static double total_score(const cdpp_likelihood_fit *fit, const cdpp_dataset *data)
{
    return mean_score(fit, data) * cdpp_likelihood_fit_pattern_count(fit);
}

/* Of the fitted member with its alpha multiplied by `factor`. */
static double score_beside(const cdpp_likelihood_fit *fit, const cdpp_dataset *data, double factor)
{
    cdpp_likelihood_fit *member =
        family_in(dpp_window_retain(cdpp_likelihood_fit_window(fit)),
                  parameter_of(fit, CDPP_PARAMETER_FAMILY), estimate_of(fit, "intensity"),
                  factor * estimate_of(fit, "alpha"), estimate_of(fit, "shape"));
    double score = mean_score(member, data) * cdpp_likelihood_fit_pattern_count(fit);
    cdpp_likelihood_fit_free(member);
    return score;
}

/* A loss of 0.03 is a quarter of a standard error. */
START_TEST(alpha_maximises_the_exact_score)
{
    cdpp_dataset *data = simulate(_i);
    cdpp_likelihood_fit *fit = fit_with(data, holding(cases[_i].family, NAN, cases[_i].shape));
    double below = score_beside(fit, data, 0.99), at = total_score(fit, data),
           above = score_beside(fit, data, 1.01), bend = 2 * at - below - above;
    ck_assert_double_gt(bend, 0);
    ck_assert_double_lt(square(above - below) / (8 * bend), 0.03);
    ck_assert_int_eq(cdpp_likelihood_fit_model(fit), CDPP_MODEL_FAMILY);
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_CONVERGED);
    ck_assert_double_eq(cdpp_likelihood_fit_df(fit), 2);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_log_likelihood(fit), at,
                            5e-4 * cases[_i].patterns * cdpp_likelihood_fit_mean_count(fit));
    ck_close(expected_count_of(fit), cdpp_likelihood_fit_mean_count(fit), 1e-9);
    ck_assert(!has_warning(fit, CDPP_WARNING_MOST_REPULSION));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* Holding the best alpha must lead back to as good a shape. */
START_TEST(a_free_shape_does_as_well_as_any_held_one)
{
    static const size_t chosen[] = {3, 4, 5, 8};
    cdpp_family family = cases[chosen[_i]].family;
    cdpp_dataset *data = simulate(chosen[_i]);
    cdpp_likelihood_fit *loose = fit_with(data, holding(family, NAN, NAN));
    double best = cdpp_likelihood_fit_log_likelihood(loose), alpha = estimate_of(loose, "alpha");
    ck_assert_double_eq(cdpp_likelihood_fit_df(loose), 3);
    for (int power = -1; power < 5; power += 2) {
        cdpp_likelihood_fit *held = fit_with(data, holding(family, NAN, exp2(power)));
        ck_assert_double_eq(estimate_of(held, "shape"), exp2(power));
        ck_assert_double_lt(cdpp_likelihood_fit_log_likelihood(held), best + 0.1);
        cdpp_likelihood_fit_free(held);
    }
    cdpp_likelihood_fit *held = fit_with(data, holding(family, alpha, NAN));
    ck_assert_double_eq(estimate_of(held, "alpha"), alpha);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_log_likelihood(held), best, 0.1);
    cdpp_likelihood_fit_free(held);
    cdpp_likelihood_fit_free(loose);
    cdpp_dataset_free(data);
}
END_TEST

/* From its usual start alone, each of these searches ends at a lesser optimum. A search may stop
 * 0.001 short, and the rings differ a little between two fits. */
START_TEST(weak_repulsion_does_not_trap_a_free_shape)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 60, 0);
    ck_assert_double_lt(loss_by_freeing_shape(data, _i ? CDPP_FAMILY_BESSEL : CDPP_FAMILY_CAUCHY),
                        0.01);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(a_hard_core_takes_it_to_the_limit_and_it_says_so)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 50, 0.09);
    cdpp_likelihood_fit *fit = fit_with(data, holding(CDPP_FAMILY_GAUSS, NAN, NAN));
    ck_close(estimate_of(fit, "alpha"), 1 / sqrt(50 * DPP_PI), 1e-3);
    ck_assert(has_warning(fit, CDPP_WARNING_MOST_REPULSION));
    cdpp_likelihood_fit_free(fit);

    cdpp_options options = holding(CDPP_FAMILY_GAUSS, 0.08, NAN);
    ck_refused(cdpp_likelihood_fit_create(data, &options, &fit), CDPP_ERROR_DATA,
               "largest valid alpha is 0.079788456");
    options = holding(CDPP_FAMILY_MATERN, NAN, 0);
    ck_refused(cdpp_likelihood_fit_create(data, &options, &fit), CDPP_ERROR_ARGUMENT, "shape");
    cdpp_dataset_free(data);
}
END_TEST

/* Alone, such a pair takes the fit to Poisson. Among many regular points it only costs them. */
START_TEST(a_very_close_pair_counts_in_full)
{
    cdpp_dataset *data = spaced_in_box(2, _i ? 3 : 0, 30, 0.1);
    cdpp_window *window = unit_box(2);
    ck_ok(cdpp_dataset_add(data, window, (double[]){0.5, 0.5, 0.5, 0.5001}, 2));
    cdpp_likelihood_fit *fit = fit_with(data, holding(CDPP_FAMILY_BESSEL, NAN, 2));
    ck_assert_double_eq_tol(cdpp_likelihood_fit_log_likelihood(fit), total_score(fit, data), 1e-9);
    if (_i == 0)
        ck_assert_double_eq_tol(total_score(fit, data), 2 * log(2) - 2, 1e-6);
    else
        ck_assert_double_gt(estimate_of(fit, "strength"), 0.3);
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(window);
    cdpp_dataset_free(data);
}
END_TEST

/* The map changes the intensity that local units rest on. */
START_TEST(a_held_alpha_is_in_the_datas_units)
{
    cdpp_likelihood_fit *truth =
        process_in(rectangle(0, 300, 0, 300), sloping(two_balls(2, 1e-3, 0.5, 0.5, 2), 0.004));
    cdpp_dataset *data = draw(truth, 1, 1);
    cdpp_options options = holding(CDPP_FAMILY_GAUSS, 12, NAN);
    options.trend = _i == 0 ? CDPP_TREND_LINEAR : CDPP_TREND_NONE;
    options.geometry = _i == 0 ? CDPP_GEOMETRY_LINEAR : CDPP_GEOMETRY_CONFORMAL;
    cdpp_likelihood_fit *fit = fit_with(data, options);
    ck_assert_double_eq(parameter_of(fit, CDPP_PARAMETER_ALPHA), 12);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_log_likelihood(fit), total_score(fit, data), 0.15);
    ck_assert(!has_warning(fit, CDPP_WARNING_MOST_REPULSION));
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(truth);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(a_refit_holds_what_the_saved_fit_held)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 30, 0.04), *other = spaced_in_box(2, 1, 25, 0.02);
    cdpp_likelihood_fit *fit = fit_with(data,
                                        holding(CDPP_FAMILY_MATERN, _i ? 0.02 : NAN, _i ? NAN : 2)),
                        *loaded;
    unsigned char bytes[8192];
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, sizeof bytes));
    ck_ok(
        cdpp_likelihood_fit_load_bytes(bytes, cdpp_likelihood_fit_saved_size(fit), NULL, &loaded));
    cdpp_likelihood_fit *again = dpp_arena_object(sizeof *again);
    struct job job = dpp_job_start(NULL, false);
    ck_ok(loaded->model->operations->refit(
        loaded->model, (struct fit_request){.patterns = dpp_dataset_patterns(other)}, &job,
        &again->report, &again->model));
    cdpp_parameter held = _i ? CDPP_PARAMETER_ALPHA : CDPP_PARAMETER_SHAPE,
                   fitted = _i ? CDPP_PARAMETER_SHAPE : CDPP_PARAMETER_ALPHA;
    ck_assert_double_eq(parameter_of(again, held), parameter_of(fit, held));
    ck_assert_double_ne(parameter_of(again, fitted), parameter_of(fit, fitted));
    cdpp_likelihood_fit_free(again);
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(other);
    cdpp_dataset_free(data);
}
END_TEST

/* The data have an intensity of 1. */
START_TEST(alpha_maximises_the_score_at_a_held_intensity)
{
    double intensity = (double[]){0.8, 1.15}[_i];
    cdpp_dataset *data = simulate(0);
    cdpp_options options = holding(CDPP_FAMILY_GAUSS, NAN, NAN);
    ck_ok(cdpp_options_set_intensity(&options, intensity));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    double below = score_beside(fit, data, 0.99), at = total_score(fit, data),
           above = score_beside(fit, data, 1.01);
    ck_assert_double_lt(square(above - below) / (8 * (2 * at - below - above)), 0.03);
    ck_assert_double_eq_tol(cdpp_likelihood_fit_log_likelihood(fit), at, 0.2);
    ck_assert_double_eq(estimate_of(fit, "intensity"), intensity);
    ck_assert_double_eq(cdpp_likelihood_fit_df(fit), 1);

    cdpp_inference *inference;
    ck_ok(cdpp_inference_create(fit, data, NULL, &inference));
    const cdpp_estimates *table = cdpp_inference_estimates(inference);
    size_t alpha = cdpp_estimates_find(table, "alpha");
    ck_assert(cdpp_estimates_lower(table, 0) == intensity &&
              cdpp_estimates_upper(table, 0) == intensity);
    double factor = cdpp_estimates_lower(table, alpha) / estimate_of(fit, "alpha");
    ck_assert_double_eq_tol(2 * (at - score_beside(fit, data, factor)), 3.84, 0.5);
    cdpp_inference_free(inference);
    cdpp_likelihood_fit_free(fit);

    ck_ok(cdpp_options_set_trend(&options, CDPP_TREND_LINEAR));
    ck_assert_int_eq(cdpp_likelihood_fit_create(data, &options, &fit), CDPP_ERROR_UNSUPPORTED);
    cdpp_dataset_free(data);
}
END_TEST

/* A stretch keeps areas, so the same points have the same likelihood before and after. A fit
 * maximises that less the prior's cost, under which a ratio of 2 is one standard deviation. */
START_TEST(a_fitted_stretch_does_as_well_as_the_true_one)
{
    double root = sqrt(3), points[2 * 520];
    cdpp_window *before, *after;
    ck_ok(cdpp_window_create_box(2, (double[2]){0}, (double[]){21 / root, 21 * root}, &before));
    ck_ok(cdpp_window_create_box(2, (double[2]){0}, (double[]){21, 21}, &after));
    cdpp_likelihood_fit *truth = family_in(before, CDPP_FAMILY_GAUSS, 1, 0.5, 0);
    cdpp_dataset *plain = draw(truth, 1, 1 + _i), *stretched;
    size_t count = cdpp_dataset_pattern_size(plain, 0);
    ck_assert_uint_le(2 * count, COUNT_OF(points));
    for (size_t i = 0; i < 2 * count; i++)
        points[i] = cdpp_dataset_points(plain, 0)[i] * (i % 2 ? 1 / root : root);
    ck_ok(cdpp_dataset_create(&stretched));
    ck_ok(cdpp_dataset_add(stretched, after, points, count));

    cdpp_options options = holding(CDPP_FAMILY_GAUSS, NAN, NAN);
    cdpp_likelihood_fit *known = fit_with(plain, options);
    ck_ok(cdpp_options_set_geometry(&options, CDPP_GEOMETRY_LINEAR));
    cdpp_likelihood_fit *fit = fit_with(stretched, options);
    ck_assert_double_gt(total_score(fit, stretched) -
                            square(log2(estimate_of(fit, "anisotropy_ratio"))) / 2,
                        total_score(known, plain) - square(log2(3)) / 2);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(known);
    cdpp_likelihood_fit_free(truth);
    cdpp_dataset_free(stretched);
    cdpp_dataset_free(plain);
    cdpp_window_free(after);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, alpha_maximises_the_exact_score, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, a_free_shape_does_as_well_as_any_held_one, 0, 4);
    tcase_add_test(tests, a_hard_core_takes_it_to_the_limit_and_it_says_so);
    tcase_add_loop_test(tests, a_very_close_pair_counts_in_full, 0, 2);
    tcase_add_loop_test(tests, a_held_alpha_is_in_the_datas_units, 0, 2);
    tcase_add_loop_test(tests, alpha_maximises_the_score_at_a_held_intensity, 0, 2);
    tcase_add_loop_test(tests, a_refit_holds_what_the_saved_fit_held, 0, 2);
    if (is_brief())
        return;
    tcase_add_loop_test(tests, weak_repulsion_does_not_trap_a_free_shape, 0, 2);
    tcase_add_loop_test(tests, a_fitted_stretch_does_as_well_as_the_true_one, 8, 10);
}
