/* The Gibbs model, and the choice of it, through the public API. */
#include "harness/fits.h"
#include "harness/models.h"

#include <string.h>

static cdpp_likelihood_fit *fit_gibbs(const cdpp_dataset *data, cdpp_trend trend,
                                      cdpp_geometry geometry)
{
    cdpp_options options = options_for(CDPP_MODEL_GIBBS);
    options.trend = trend;
    options.geometry = geometry;
    return fit_with(data, options);
}

static const char *gibbs_note(const cdpp_likelihood_fit *fit)
{
    size_t last = cdpp_likelihood_fit_candidate_count(fit) - 1;
    ck_assert_str_eq(cdpp_likelihood_fit_candidate_name(fit, last), "gibbs");
    return cdpp_likelihood_fit_candidate_note(fit, last);
}

/* Discs laid one after another are no Gibbs process. Metropolis's shifts on a torus make them one.
 */
static cdpp_dataset *hard_discs(double core)
{
    enum {
        COUNT = 130,
        STEPS = 300 * COUNT
    };
    cdpp_dataset *laid = spaced_in_box(2, 1, COUNT, core), *data;
    cdpp_rng rng = dpp_rng_seeded(1);
    double points[COUNT][2];
    memcpy(points, cdpp_dataset_points(laid, 0), sizeof points);
    for (size_t step = 0; step < STEPS; step++) {
        double *point = points[step % COUNT], to[2];
        bool clear = true;
        for (size_t k = 0; k < 2; k++)
            to[k] = fmod(1 + point[k] + core * (cdpp_rng_uniform(&rng) - 0.5), 1);
        for (size_t j = 0; clear && j < COUNT; j++)
            clear = j == step % COUNT || square(remainder(to[0] - points[j][0], 1)) +
                                                 square(remainder(to[1] - points[j][1], 1)) >=
                                             square(core);
        if (clear)
            memcpy(point, to, sizeof to);
    }
    ck_ok(cdpp_dataset_create(&data));
    ck_ok(cdpp_dataset_add(data, cdpp_dataset_window(laid, 0), (double *)points, COUNT));
    cdpp_dataset_free(laid);
    return data;
}

START_TEST(any_finds_a_hard_core_that_auto_warns_of)
{
    const double core = 0.06;
    cdpp_dataset *data = hard_discs(core);
    cdpp_likelihood_fit *dpp = fit_with(data, options_for(CDPP_MODEL_AUTO)),
                        *fit = fit_with(data, options_for(CDPP_MODEL_ANY));
    ck_assert_int_eq(cdpp_likelihood_fit_model(dpp), CDPP_MODEL_STATIONARY);
    ck_assert(has_warning(dpp, CDPP_WARNING_MOST_REPULSION));
    ck_assert_int_eq(cdpp_likelihood_fit_model(fit), CDPP_MODEL_GIBBS);
    ck_assert_uint_eq(cdpp_likelihood_fit_warning_count(fit), 0);
    ck_assert_double_gt(cdpp_likelihood_fit_log_likelihood(fit),
                        cdpp_likelihood_fit_log_likelihood(dpp) + 10);

    const cdpp_estimates *table = cdpp_likelihood_fit_estimates(fit);
    size_t row = cdpp_estimates_find(table, "core");
    ck_assert_double_lt(cdpp_estimates_lower(table, row), core);
    ck_assert_double_gt(cdpp_estimates_upper(table, row), core);
    ck_assert_double_eq_tol(estimate_of(fit, "packing"),
                            130 * DPP_PI * square(estimate_of(fit, "core")) / 4, 1e-6);

    cdpp_correlation_fit *correlation = correlation_of(fit);
    double r[400], phi[400], integral = 0, step = 0.2 / 400;
    for (size_t i = 0; i < COUNT_OF(r); i++)
        r[i] = ((double)i + 0.5) * step;
    ck_ok(cdpp_correlation_fit_potential(correlation, r, COUNT_OF(r), phi));
    for (size_t i = 0; i < COUNT_OF(r); i++)
        integral -= step * expm1(-phi[i]);
    ck_assert_double_eq_tol(integral, estimate_of(fit, "core"), 1e-4);
    ck_assert_double_lt(summary_at(fit, CDPP_SUMMARY_PAIR_CORRELATION, core / 2), 0.05);
    ck_assert_double_gt(summary_at(fit, CDPP_SUMMARY_PAIR_CORRELATION, 1.25 * core), 1);
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(dpp);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(any_is_auto_where_a_core_has_no_chance)
{
    cdpp_dataset *data = spaced_in_box(_i ? 4 : 2, 1, 100, 0);
    cdpp_likelihood_fit *dpp = fit_with(data, options_for(CDPP_MODEL_AUTO)),
                        *fit = fit_with(data, options_for(CDPP_MODEL_ANY));
    ck_assert_int_eq(cdpp_likelihood_fit_model(fit), cdpp_likelihood_fit_model(dpp));
    ck_assert(cdpp_likelihood_fit_log_likelihood(fit) == cdpp_likelihood_fit_log_likelihood(dpp));
    ck_assert_ptr_nonnull(
        strstr(gibbs_note(fit), _i ? "skipped: it needs 1 to 3" : "skipped: close pairs"));
    cdpp_likelihood_fit_free(fit);
    cdpp_likelihood_fit_free(dpp);
    cdpp_dataset_free(data);
}
END_TEST

static void run_on(size_t threads, const cdpp_dataset *data, double numbers[4])
{
    cdpp_options options = options_for(CDPP_MODEL_GIBBS);
    options.threads = threads;
    cdpp_likelihood_fit *fit = fit_with(data, options);
    cdpp_sampler *sampler;
    cdpp_dataset *drawn;
    cdpp_rng rng = dpp_rng_seeded(1);
    int exact;
    numbers[0] = estimate_of(fit, "core");
    ck_ok(cdpp_likelihood_fit_score_with_errors(fit, data, &options, numbers + 1, numbers + 2,
                                                &exact));
    ck_assert(!exact && numbers[2] > 0 && numbers[2] < 0.5);
    ck_ok(cdpp_sampler_create(fit, NULL, &options, &sampler));
    ck_assert(!cdpp_sampler_is_exact(sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, 3, &options, &drawn));
    numbers[3] = *cdpp_dataset_points(drawn, 2);
    cdpp_dataset_free(drawn);
    cdpp_sampler_free(sampler);
    cdpp_likelihood_fit_free(fit);
}

START_TEST(threads_change_nothing)
{
    cdpp_dataset *data = spaced_in_box(1, 1, 30, 0.015);
    double one[4], two[4];
    run_on(1, data, one);
    run_on(2, data, two);
    ck_assert_mem_eq(one, two, sizeof one);
    cdpp_dataset_free(data);
}
END_TEST

/* The score of no points in a small window is the log of how often a draw there is empty, and that
 * of one point, integrated over the window, the log of how often it holds one. A Jacobian or an
 * intensity that was left out would show in the second. */
START_TEST(scores_are_the_chances_of_draws)
{
    enum {
        DRAWS = 1500,
        NODES = 5
    };
    const double low = 0.6, high = 0.64;
    cdpp_dataset *data = spaced_in_box(1, 1, 30, 0.015), *tried, *drawn;
    cdpp_likelihood_fit *fit = fit_gibbs(data, _i ? CDPP_TREND_NONE : CDPP_TREND_QUADRATIC,
                                         _i ? CDPP_GEOMETRY_CONFORMAL : CDPP_GEOMETRY_NONE);
    cdpp_window *window;
    cdpp_sampler *sampler;
    cdpp_rng rng = dpp_rng_seeded(1);
    double scores[1 + NODES], errors[1 + NODES], chances[2] = {0}, seen[2] = {0};
    ck_ok(cdpp_window_create_box(1, &low, &high, &window));
    ck_ok(cdpp_dataset_create(&tried));
    for (size_t i = 0; i <= NODES; i++)
        ck_ok(cdpp_dataset_add(tried, window,
                               &(double){low + (high - low) * ((double)i - 0.5) / NODES}, i > 0));
    ck_ok(cdpp_likelihood_fit_score_with_errors(fit, tried, NULL, scores, errors, NULL));
    for (size_t i = 0; i <= NODES; i++)
        chances[i > 0] += exp(scores[i]) * (i > 0 ? (high - low) / NODES : 1);
    ck_ok(cdpp_sampler_create(fit, window, NULL, &sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, DRAWS, NULL, &drawn));
    for (size_t i = 0; i < DRAWS; i++)
        if (cdpp_dataset_pattern_size(drawn, i) < 2)
            seen[cdpp_dataset_pattern_size(drawn, i)]++;
    for (size_t n = 0; n < 2; n++)
        ck_assert_double_eq_tol(log(seen[n] / DRAWS), log(chances[n]),
                                4 * hypot(largest_of(errors, 1 + NODES), 1 / sqrt(seen[n])));
    cdpp_dataset_free(drawn);
    cdpp_sampler_free(sampler);
    cdpp_dataset_free(tried);
    cdpp_window_free(window);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* Just beyond a seen point there is a hole, and both ways of conditioning must show it. The
 * intensity's own Monte Carlo error, over its 20,000 samples, is under 0.02 of a point. */
START_TEST(the_conditional_intensity_is_that_of_conditional_draws)
{
    enum {
        DRAWS = 1000,
        NODES = 40
    };
    const double edge = 0.5, end = 0.53;
    cdpp_dataset *data = spaced_in_box(1, 1, 30, 0.02), *seen, *drawn;
    cdpp_likelihood_fit *fit = fit_gibbs(data, CDPP_TREND_NONE, CDPP_GEOMETRY_NONE);
    cdpp_window *left, *gap;
    cdpp_sampler *sampler;
    cdpp_rng rng = dpp_rng_seeded(1);
    struct tally counts = {0};
    double places[NODES], values[NODES], expected = 0;
    ck_ok(cdpp_window_create_box(1, &(double){0.4}, &edge, &left));
    ck_ok(cdpp_window_create_box(1, &edge, &end, &gap));
    ck_ok(cdpp_dataset_create(&seen));
    ck_ok(cdpp_dataset_add(seen, left, (double[]){0.43, 0.465, 0.499}, 3));
    for (size_t i = 0; i < NODES; i++)
        places[i] = edge + (end - edge) * ((double)i + 0.5) / NODES;
    ck_ok(cdpp_conditional_intensity(fit, seen, 0, places, NODES, NULL, values));
    for (size_t i = 0; i < NODES; i++)
        expected += values[i] * (end - edge) / NODES;
    ck_assert_double_lt(values[0], 0.1 * 30);
    ck_ok(cdpp_conditional_sampler_create(fit, seen, 0, gap, NULL, &sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, DRAWS, NULL, &drawn));
    for (size_t i = 0; i < DRAWS; i++)
        tally_add(&counts, (double)cdpp_dataset_pattern_size(drawn, i));
    ck_mean(counts, expected);
    cdpp_dataset_free(drawn);
    cdpp_sampler_free(sampler);
    cdpp_dataset_free(seen);
    cdpp_window_free(gap);
    cdpp_window_free(left);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_is_auto_where_a_core_has_no_chance, 0, 2);
    tcase_add_test(tests, threads_change_nothing);
    tcase_add_test(tests, the_conditional_intensity_is_that_of_conditional_draws);
    if (is_brief())
        return;
    tcase_add_test(tests, any_finds_a_hard_core_that_auto_warns_of);
    tcase_add_loop_test(tests, scores_are_the_chances_of_draws, 0, 2);
}
