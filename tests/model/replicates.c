/* Replicates with an intensity each. */
#include "harness/replicates.h"

#include "fit/handles.h"
#include "linalg/runtime.h"
#include "model/replicates/peak.h"
#include "pattern/separation.h"
#include "select/dispersion.h"

/* Two patterns at each of three intensities. */
static cdpp_dataset *unequal(struct recipe recipe)
{
    struct source sources[3];
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t s = 0; s < 3; s++) {
        sources[s] = source_of(recipe, 1);
        recipe.intensity *= 2;
    }
    cdpp_dataset *data = drawn_from(sources, (size_t[]){2, 2, 2}, 3, &rng);
    for (size_t s = 0; s < 3; s++)
        source_free(&sources[s]);
    return data;
}

static cdpp_likelihood_fit *fit_apart(const cdpp_dataset *data, cdpp_options options)
{
    options.intensities = CDPP_INTENSITIES_SEPARATE;
    return fit_with(data, options);
}

static double score_at(const struct model *model, const struct pattern *pattern, double factor)
{
    struct model *at = NULL;
    struct arena scratch = {0};
    struct job job = dpp_job_start(NULL, false);
    double score;
    bool exact = true;
    ck_ok(model->typical->operations->stationary->denser(model->typical, factor, pattern->window,
                                                         &at));
    ck_ok(at->operations->score(at, (struct patterns){pattern, 1}, &job, &scratch, &score, &exact));
    dpp_arena_free(&scratch);
    dpp_model_free(at);
    return score;
}

START_TEST(a_score_is_the_integral_over_the_intensity)
{
    cdpp_dataset *data = unequal((struct recipe){CDPP_FAMILY_BESSEL, 1, 4, 0});
    ck_ok(cdpp_dataset_add(data, cdpp_dataset_window(data, 0), NULL, 0));
    cdpp_likelihood_fit *fit =
        fit_apart(data, options_for(_i ? CDPP_MODEL_STATIONARY : CDPP_MODEL_POISSON));
    double scores[7], spread = parameter_of(fit, CDPP_PARAMETER_INTENSITY_SPREAD), step = 0.07;
    ck_ok(cdpp_likelihood_fit_score(fit, data, NULL, scores, NULL));
    for (size_t i = 0; i < 7; i += i ? 1 : 5) {
        double sum = 0;
        for (int k = -64; k < 24; k++) {
            double t = k * step, z = t / spread + spread / 2;
            sum += exp(score_at(fit->model, &dpp_dataset_patterns(data).items[i], exp(t)) -
                       square(z) / 2);
        }
        ck_assert_double_eq_tol(scores[i], log(sum * step / (spread * sqrt(2 * DPP_PI))), 0.005);
    }
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* As a DPP's: a quasi-Poisson count of dispersion phi, with a border, and a softened pair term. */
static double toy_likelihood(double seen, double phi, double t)
{
    return (seen * t - 20 * exp(t)) / phi + exp(t / 2) - log1p(exp(-t));
}

/* From no points to many, narrow and wide, and with the count's guess up to three deviations off.
 */
START_TEST(a_peak_is_integrated_from_few_values)
{
    const double seen = (double[]){0, 2, 20, 400}[_i % 4], spread = _i / 4 % 2 ? 3 : 0.3;
    const double phi = (double[]){1, 0.4, 0.02}[_i / 8 % 3], step = 1e-3;
    struct tally count = {seen + (_i / 24 ? 3 * sqrt(seen) : 0), 20};
    struct peak_integral peak = dpp_peak_start(count, spread);
    while (!isnan(peak.wanted))
        dpp_peak_add(&peak, toy_likelihood(seen, phi, peak.wanted), true);
    double sum = 0;
    for (int k = -25000; k < 6000; k++)
        sum += exp(toy_likelihood(seen, phi, k * step) -
                   square(k * step / spread + spread / 2) / 2 - peak.log_integral);
    ck_assert(peak.exact);
    ck_assert_double_eq_tol(log(sum * step / (spread * sqrt(2 * DPP_PI))), 0, 0.005);
    ck_assert(seen < 400 || phi < 0.4 || peak.count <= 7);
}
END_TEST

/* Patterns that want the same intensity are scored together, which must not change a score. */
START_TEST(a_score_does_not_depend_on_its_company)
{
    cdpp_dataset *data = unequal((struct recipe){CDPP_FAMILY_GAUSS, 1, 6, 0});
    cdpp_likelihood_fit *fit = fit_apart(data, options_for(CDPP_MODEL_STATIONARY));
    double together[6], alone;
    ck_ok(cdpp_likelihood_fit_score(fit, data, NULL, together, NULL));
    for (size_t i = 0; i < COUNT_OF(together); i++) {
        cdpp_dataset *one;
        ck_ok(cdpp_dataset_create(&one));
        ck_ok(cdpp_dataset_add(one, cdpp_dataset_window(data, i), cdpp_dataset_points(data, i),
                               cdpp_dataset_pattern_size(data, i)));
        ck_ok(cdpp_likelihood_fit_score(fit, one, NULL, &alone, NULL));
        ck_assert_double_eq_tol(together[i], alone, 1e-6);
        cdpp_dataset_free(one);
    }
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(patterns_of_one_count_share_their_nodes)
{
    const double points[] = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6};
    cdpp_window *window = unit_box(2);
    const struct pattern items[] = {
        {window, points, 3}, {window, points, 1}, {window, points, 3}, {window, points, 2}};
    struct arena arena = {0};
    struct separation separation;
    ck_ok(dpp_separate((struct patterns){items, 4}, 1, false, &arena, &separation));
    ck_assert_uint_eq(separation.groups.count, 3);
    ck_assert_uint_eq(separation.groups.items[2].count, 2);
    for (size_t i = 0; i < 4; i++)
        ck_assert_uint_eq(separation.origins[i], ((size_t[]){1, 3, 0, 2})[i]);
    for (size_t shared = 0, load; shared < 2; shared++) {
        ck_ok(dpp_separation_load((struct patterns){items, 4}, shared, &load));
        ck_assert_uint_eq(load, shared ? 3 : 1 + 2 + 3);
    }
    dpp_separation_release(&separation);
    dpp_arena_free(&arena);
    cdpp_window_free(window);
}
END_TEST

START_TEST(draws_have_the_stated_mean_and_variance)
{
    const size_t draws = _i ? 100 : 3000; /* each of a DPP needs a sampler of its own */
    const double error = 1 / sqrt((double)draws);
    cdpp_dataset *data = unequal((struct recipe){CDPP_FAMILY_GAUSS, 1, 5, 0}), *drawn;
    cdpp_likelihood_fit *fit =
        fit_apart(data, options_for(_i ? CDPP_MODEL_STATIONARY : CDPP_MODEL_POISSON));
    cdpp_correlation_fit *correlation = correlation_of(fit);
    cdpp_sampler *sampler;
    cdpp_rng rng = dpp_rng_seeded(2);
    ck_ok(cdpp_sampler_create(fit, NULL, NULL, &sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, draws, NULL, &drawn));
    double mean = 0, squares = 0, variance;
    for (size_t i = 0; i < draws; i++) {
        mean += (double)cdpp_dataset_pattern_size(drawn, i) / draws;
        squares += square((double)cdpp_dataset_pattern_size(drawn, i)) / draws;
    }
    ck_ok(cdpp_correlation_fit_count_variance(correlation, &variance));
    ck_close(expected_count_of(fit), cdpp_likelihood_fit_mean_count(fit), 1e-9);
    ck_close(mean, expected_count_of(fit), 2 * error);
    ck_close(squares - square(mean), variance, 7 * error);
    ck_assert_double_gt(variance, 2 * mean);
    cdpp_dataset_free(drawn);
    cdpp_sampler_free(sampler);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(the_repulsion_is_shared_in_units_of_spacing)
{
    cdpp_dataset *data = unequal((struct recipe){CDPP_FAMILY_BESSEL, 1, 25, 0});
    cdpp_likelihood_fit *fit = fit_with(data, options_for(CDPP_MODEL_AUTO)), *own;
    ck_assert_double_gt(estimate_of(fit, "strength"), 0.75);
    ck_close(parameter_of(fit, CDPP_PARAMETER_INTENSITY_SPREAD), 0.62, 0.15);

    cdpp_correlation_fit *correlation = correlation_of(fit);
    double r = 0.6 / sqrt(estimate_of(fit, "intensity")), seen;
    for (cdpp_summary summary = 0; summary <= CDPP_SUMMARY_NEAREST_NEIGHBOUR; summary++) {
        ck_ok(cdpp_correlation_fit_observed_summary(correlation, data, summary, &r, 1, &seen));
        ck_close(seen, summary_at(fit, summary, r), 0.2);
    }
    ck_ok(cdpp_likelihood_fit_create_for_pattern(fit, data, 5, &own));
    ck_close(expected_count_of(own), cdpp_dataset_pattern_size(data, 5), 1e-9);
    ck_close(estimate_of(own, "strength"), estimate_of(fit, "strength"), 1e-9);
    cdpp_likelihood_fit_free(own);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* Left unadjusted, the strength from patterns of ten points is 0.14 too high. */
START_TEST(own_intensities_add_no_repulsion)
{
    struct source source = source_of((struct recipe){CDPP_FAMILY_GAUSS, 0.7, 10, 0}, 1);
    cdpp_rng rng = dpp_rng_seeded(1);
    cdpp_dataset *data = drawn_from(&source, (size_t[]){200}, 1, &rng);
    cdpp_options options = options_for(CDPP_MODEL_STATIONARY);
    cdpp_likelihood_fit *shared = fit_with(data, options), *apart = fit_apart(data, options);
    ck_assert_double_eq_tol(estimate_of(apart, "strength"), estimate_of(shared, "strength"), 0.07);
    ck_assert_double_lt(parameter_of(apart, CDPP_PARAMETER_INTENSITY_SPREAD), 0.15);
    cdpp_likelihood_fit_free(shared);
    cdpp_likelihood_fit_free(apart);
    cdpp_dataset_free(data);
    source_free(&source);
}
END_TEST

static cdpp_dataset *with_geometry(cdpp_geometry geometry, cdpp_options *options)
{
    *options = options_for(CDPP_MODEL_STATIONARY);
    options->geometry = geometry;
    options->trend = geometry == CDPP_GEOMETRY_NONE ? CDPP_TREND_LINEAR : CDPP_TREND_NONE;
    return unequal((struct recipe){CDPP_FAMILY_BESSEL, 1, 25, 1});
}

START_TEST(trends_and_maps_are_fitted_given_the_counts)
{
    cdpp_options options;
    cdpp_dataset *data = with_geometry(CDPP_GEOMETRY_NONE + _i, &options);
    cdpp_likelihood_fit *fit = fit_apart(data, options);
    double west[] = {0.1, 0.5}, east[] = {0.9, 0.5};
    ck_close(expected_count_of(fit), cdpp_likelihood_fit_mean_count(fit), 1e-6);
    if (options.geometry == CDPP_GEOMETRY_LINEAR)
        ck_assert_double_lt(estimate_of(fit, "anisotropy_ratio"), 1.5);
    else
        ck_assert_double_eq_tol(log(intensity_at(fit, west) / intensity_at(fit, east)), 0.8, 0.4);
    ck_assert_double_gt(estimate_of(fit, "strength"), 0.4);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(a_trend_explains_the_counts_of_different_windows)
{
    struct recipe recipe = {CDPP_FAMILY_GAUSS, 0.01, 150, 2};
    struct source sources[] = {source_of(recipe, 0.5), source_of(recipe, 2)};
    cdpp_rng rng = dpp_rng_seeded(1);
    cdpp_dataset *data = drawn_from(sources, (size_t[]){2, 2}, 2, &rng);
    for (cdpp_model model = CDPP_MODEL_AUTO; model <= CDPP_MODEL_POISSON; model++) {
        cdpp_options options = options_for(model);
        struct job job = dpp_job_start(&options, false);
        struct dispersion dispersion;
        ck_ok(dpp_test_dispersion(dpp_dataset_patterns(data), &job, &dispersion));
        ck_assert(dispersion.excessive == (model == CDPP_MODEL_POISSON));
    }
    cdpp_dataset_free(data);
    source_free(&sources[0]);
    source_free(&sources[1]);
}
END_TEST

/* Half of a pattern at four times the sparsest intensity speaks for the other half. */
START_TEST(what_was_seen_sets_the_intensity_of_the_rest)
{
    cdpp_dataset *data = unequal((struct recipe){CDPP_FAMILY_GAUSS, 1, 20, 0}), *seen, *drawn;
    cdpp_likelihood_fit *fit = fit_apart(data, options_for(CDPP_MODEL_STATIONARY));
    cdpp_window *west;
    ck_ok(cdpp_window_create_box(2, (double[]){0, 0}, (double[]){0.5, 1}, &west));
    ck_ok(cdpp_dataset_create(&seen));
    ck_ok(cdpp_dataset_set_outside(seen, CDPP_POLICY_DROP));
    ck_ok(cdpp_dataset_add(seen, west, cdpp_dataset_points(data, 5),
                           cdpp_dataset_pattern_size(data, 5)));
    double count = (double)cdpp_dataset_pattern_size(seen, 0), intensity, scores[8];
    ck_ok(cdpp_conditional_intensity(fit, seen, 0, (double[]){0.9, 0.5}, 1, NULL, &intensity));
    ck_close(intensity, 2 * count, 0.1);

    cdpp_sampler *sampler;
    cdpp_rng rng = dpp_rng_seeded(1);
    ck_ok(cdpp_conditional_sampler_create(fit, seen, 0, NULL, NULL, &sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, COUNT_OF(scores), NULL, &drawn));
    ck_close((double)dpp_patterns_total(dpp_dataset_patterns(drawn)) / 8, count, 0.2);
    ck_ok(cdpp_conditional_score(fit, seen, 0, drawn, NULL, scores, NULL));
    double n = (double)cdpp_dataset_pattern_size(drawn, 0);
    ck_close(scores[0], n * log(intensity) - intensity / 2, 0.1);
    cdpp_dataset_free(drawn);
    cdpp_sampler_free(sampler);
    cdpp_dataset_free(seen);
    cdpp_window_free(west);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_score_is_the_integral_over_the_intensity, 0, 2);
    tcase_add_loop_test(tests, a_peak_is_integrated_from_few_values, 0, 48);
    tcase_add_test(tests, a_score_does_not_depend_on_its_company);
    tcase_add_test(tests, patterns_of_one_count_share_their_nodes);
    tcase_add_loop_test(tests, draws_have_the_stated_mean_and_variance, 0, 2);
    tcase_add_test(tests, what_was_seen_sets_the_intensity_of_the_rest);
    tcase_add_test(tests, own_intensities_add_no_repulsion);
    tcase_add_loop_test(tests, trends_and_maps_are_fitted_given_the_counts, 0, 3);
    tcase_add_test(tests, a_trend_explains_the_counts_of_different_windows);
    if (is_brief())
        return;
    tcase_add_test(tests, the_repulsion_is_shared_in_units_of_spacing);
}
