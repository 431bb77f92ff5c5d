/* Draws that are made tile after tile, and in parts. */
#include "simulate/seams.h"

#include "linalg/product.h"
#include "sampler/ensemble.h"
#include "simulate/replicator.h"

/* Each statistic is within five of its standard errors, which so few draws only roughly tell. */
static void check_seams(struct process process, double side, size_t draws)
{
    struct seams seams = measure_seams(process, side, draws);
    for (size_t s = 0; s < STATISTICS; s++)
        ck_assert_double_eq_tol(mean_of(seams.ratios[s]), 1, 5 * error_of(seams.ratios[s]));
    /* Independent tiles would give over 1.5 times as many. */
    ck_assert_double_lt(mean_of(seams.ratios[CLOSE_PAIRS]), 1.4);
}

START_TEST(there_is_no_seam_on_a_line)
{
    struct process processes[] = {
        member_at(1, CDPP_FAMILY_GAUSS, 0, 0.95), member_at(1, CDPP_FAMILY_BESSEL, 0, 0.95),
        member_at(1, CDPP_FAMILY_MATERN, 0.5, 1), two_balls(1, 1, 0.7, 0.2, 4)};
    check_seams(processes[_i], 4000, 8);
}
END_TEST

START_TEST(there_is_no_seam_in_the_plane)
{
    check_seams(member_at(2, CDPP_FAMILY_BESSEL, 0, 0.95), 52, 8);
}
END_TEST

/* A subspace's projector has the mean K = L (I + L)^-1. */
START_TEST(subspaces_average_to_the_correlation_kernel)
{
    const double kernel[] = {5.0 / 8, 1.0 / 8, 1.0 / 8, 5.0 / 8};
    struct tally entries[4] = {0};
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < 4000; i++) {
        double likelihood[] = {2, 1, 1, 2}, projector[4];
        struct arena scratch = {0};
        struct matrix span;
        ck_ok(dpp_ensemble_select(matrix_over(likelihood, 2, 2), &rng, &scratch, &span));
        dpp_multiply(1, span, TRANSPOSED, span, PLAIN, 0, matrix_over(projector, 2, 2));
        for (size_t j = 0; j < 4; j++)
            tally_add(&entries[j], projector[j]);
        dpp_arena_free(&scratch);
    }
    for (size_t j = 0; j < 4; j++)
        ck_mean(entries[j], kernel[j]);
}
END_TEST

static cdpp_window *polygon_of(const double *vertices, const size_t *sizes, size_t rings)
{
    cdpp_window *window = NULL;
    ck_ok(cdpp_window_create_polygon(vertices, sizes, rings, &window));
    return window;
}

/* A triangle of area 3,600 with a hole of 200, and a far square of 100. */
static cdpp_likelihood_fit *large_fit(void)
{
    const double vertices[] = {0,  0,  90,  10, 0,        80, 10,       10, 10,  30,
                               30, 10, 1e5, 0,  1e5 + 10, 0,  1e5 + 10, 10, 1e5, 10};
    return process_in(polygon_of(vertices, (size_t[]){3, 3, 4}, 3),
                      member_at(2, CDPP_FAMILY_BESSEL, 0, 0.9));
}

START_TEST(threads_change_nothing)
{
    cdpp_likelihood_fit *fit = large_fit();
    cdpp_dataset *patterns[2];
    for (size_t i = 0; i < 2; i++) {
        cdpp_options options = settings(0, 1 + 2 * i);
        cdpp_sampler *sampler = NULL;
        cdpp_rng rng = dpp_rng_seeded(3);
        double fraction = 0;
        ck_ok(cdpp_options_set_progress(&options, follow, &fraction));
        ck_ok(cdpp_sampler_create(fit, NULL, &options, &sampler));
        ck_assert(!cdpp_sampler_is_exact(sampler));
        ck_ok(cdpp_sampler_draw(sampler, &rng, 2, &options, &patterns[i]));
        ck_assert_double_eq(fraction, 1);
        cdpp_sampler_free(sampler);
    }
    for (size_t j = 0; j < 2; j++) {
        size_t size = cdpp_dataset_pattern_size(patterns[0], j);
        ck_assert_double_eq_tol((double)size, 3500, 90); /* four standard deviations */
        ck_assert_uint_eq(size, cdpp_dataset_pattern_size(patterns[1], j));
        ck_assert_mem_eq(cdpp_dataset_points(patterns[0], j), cdpp_dataset_points(patterns[1], j),
                         2 * size * sizeof(double));
    }
    cdpp_dataset_free(patterns[0]);
    cdpp_dataset_free(patterns[1]);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(small_draws_are_exact_and_so_are_others_on_request)
{
    cdpp_likelihood_fit *fit = family_in(unit_box(1), CDPP_FAMILY_GAUSS, _i ? 5000 : 2000, 1e-4, 0);
    for (int forced = 0; forced < 2; forced++) {
        cdpp_options options = settings(0, 1);
        cdpp_sampler *sampler = NULL;
        ck_ok(cdpp_options_set_exact_draws(&options, forced));
        ck_ok(cdpp_sampler_create(fit, NULL, &options, &sampler));
        ck_assert_int_eq(cdpp_sampler_is_exact(sampler), forced || !_i);
        cdpp_sampler_free(sampler);
    }
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* Under exp(-x / 1000), a band holds 1000 times the fall in p. Beyond x = 3400 tiles are faint. */
START_TEST(a_steep_trend_is_followed)
{
    const double edges[] = {0, 1000, 3000, 4000, 1e5};
    cdpp_window *line = NULL;
    ck_ok(cdpp_window_create_box(1, edges, edges + 4, &line));
    struct process process = sloping(two_balls(1, 1, 0.8, 0.1, 2), 1e-3);
    process.trend.dimension = 1;
    cdpp_likelihood_fit *fit = process_in(line, process);
    cdpp_dataset *patterns = draw(fit, 16, 1);
    for (size_t band = 0; band < 4; band++) {
        struct tally counts = {0};
        for (size_t i = 0; i < 16; i++) {
            const double *x = cdpp_dataset_points(patterns, i);
            double count = 0;
            for (size_t j = 0; j < cdpp_dataset_pattern_size(patterns, i); j++)
                count += x[j] >= edges[band] && x[j] < edges[band + 1];
            tally_add(&counts, count);
        }
        ck_mean(counts, 1000 * (exp(-edges[band] / 1000) - exp(-edges[band + 1] / 1000)));
    }
    cdpp_dataset_free(patterns);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* Outside its window a trend makes a faint process as repulsive as can be, and 25 times as dense.
 */
START_TEST(a_trend_may_rise_beyond_its_window)
{
    struct process process = sloping(two_balls(1, 1, 0.04, 0, 2), -1);
    process.trend.dimension = 1;
    process.background = 0;
    cdpp_likelihood_fit *fit = process_in(unit_box(1), process);
    cdpp_window *far = NULL;
    ck_ok(cdpp_window_create_box(1, (double[]){10}, (double[]){4010}, &far));
    cdpp_dataset *patterns = draw_in(fit, far, 6, 1);
    for (size_t i = 0; i < 6; i++) /* independent points would be off by 63 */
        ck_assert_double_eq_tol((double)cdpp_dataset_pattern_size(patterns, i), 3996, 25);
    cdpp_dataset_free(patterns);
    cdpp_window_free(far);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

/* Two squares of side 5 have twice the count's mean and variance of one, and cost twice as much. */
START_TEST(space_between_parts_costs_nothing)
{
    double far = _i ? 1e7 : 100, work = 0, sides[] = {5, 5};
    const double vertices[] = {0,   0,   5,       0,   5,       5,       0,   5,
                               far, far, far + 5, far, far + 5, far + 5, far, far + 5};
    struct process process = member_at(2, CDPP_FAMILY_GAUSS, 0, 0.8);
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    cdpp_likelihood_fit *fit = NULL;
    for (size_t rings = 1; rings <= 2; rings++) {
        struct base_sampler *base = NULL;
        cdpp_likelihood_fit_free(fit);
        fit = process_in(polygon_of(vertices, (size_t[]){4, 4}, rings), process);
        ck_ok(dpp_base_sampler_create(dpp_stationary_process(fit->model), fit->model->window,
                                      fit->model->window, &job, &base));
        work = rings == 1 ? base->work : work;
        ck_assert_double_eq_tol(base->work / work, (double)rings, 1e-3);
        ck_assert(!base->tiled);
        dpp_base_sampler_free(base);
    }
    cdpp_dataset *patterns = draw(fit, 400, 1);
    struct tally counts = {0}, deviations = {0};
    for (size_t i = 0; i < 400; i++) {
        tally_add(&counts, (double)cdpp_dataset_pattern_size(patterns, i));
        tally_add(&deviations, square((double)cdpp_dataset_pattern_size(patterns, i) - 50));
    }
    ck_mean(counts, 50);
    ck_mean(deviations, 2 * (25 - integrate_square(&process, sides, box_covariance, false)));
    cdpp_dataset_free(patterns);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(a_subsample_keeps_data_and_samplers_together)
{
    cdpp_likelihood_fit *fit = family_in(unit_box(1), CDPP_FAMILY_GAUSS, 4000, 1e-4, 0);
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct pattern pattern = {fit->model->window, (double[]){0.3, 0.6}, 2};
    struct replicator replicator = {0};
    ck_ok(dpp_replicator_prepare(fit->model, (struct patterns){&pattern, 1}, &job, &replicator));
    double work = replicator.work;
    ck_assert_uint_eq(replicator.data.count, 20);
    ck_ok(dpp_replicator_subsample(&replicator, 5));
    ck_assert_double_eq_tol(replicator.work / work, 0.25, 1e-9);
    ck_assert_double_eq_tol(dpp_patterns_volume(replicator.data), 0.25, 1e-9);
    for (size_t i = 0; i < 5; i++)
        ck_assert_ptr_eq(replicator.data.items[i].window, replicator.samplers[i]->window);
    dpp_replicator_free(&replicator);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(it_can_be_cancelled_at_every_stage)
{
    cdpp_likelihood_fit *fit = large_fit();
    cdpp_options options = settings(0, 1);
    cdpp_status status = CDPP_ERROR_CANCELLED;
    int left, allowed = 0;
    ck_ok(cdpp_options_set_cancel(&options, count_down, &left));
    for (; status == CDPP_ERROR_CANCELLED; allowed += 1 + 2 * allowed) {
        cdpp_sampler *sampler = NULL;
        cdpp_dataset *patterns = NULL;
        cdpp_rng rng = dpp_rng_seeded(1);
        left = allowed;
        status = cdpp_sampler_create(fit, NULL, &options, &sampler);
        if (status == CDPP_OK)
            status = cdpp_sampler_draw(sampler, &rng, 1, &options, &patterns);
        ck_assert((status == CDPP_OK) == (patterns != NULL));
        cdpp_dataset_free(patterns);
        cdpp_sampler_free(sampler);
    }
    ck_ok(status);
    ck_assert_int_gt(allowed, 500);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, subspaces_average_to_the_correlation_kernel);
    tcase_add_test(tests, threads_change_nothing);
    tcase_add_loop_test(tests, small_draws_are_exact_and_so_are_others_on_request, 0, 2);
    tcase_add_test(tests, a_steep_trend_is_followed);
    tcase_add_test(tests, a_trend_may_rise_beyond_its_window);
    tcase_add_loop_test(tests, space_between_parts_costs_nothing, 0, 2);
    tcase_add_test(tests, a_subsample_keeps_data_and_samplers_together);
    tcase_add_test(tests, it_can_be_cancelled_at_every_stage);
    if (is_brief())
        return;
    tcase_add_loop_test(tests, there_is_no_seam_on_a_line, 0, 4);
    tcase_add_test(tests, there_is_no_seam_in_the_plane);
}
