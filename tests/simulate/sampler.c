/* The sampler's promises, other than its law. */
#include "harness/models.h"

#include "sampler/window_sampler.h"

static cdpp_likelihood_fit *model_of_kind(int kind)
{
    if (kind == 0)
        return family_in(holed_polygon(), CDPP_FAMILY_GAUSS, 30, 0.1, 0);
    if (kind == 1)
        return process_in(unit_box(2), sloping(two_balls(2, 30, 0.8, 0.1, 2), 1));
    return papers_in(unit_box(2), 0.15, 1e-3, true);
}

static void check_same(const cdpp_dataset *a, size_t i, const cdpp_dataset *b, size_t j)
{
    size_t size = cdpp_dataset_pattern_size(a, i);
    ck_assert_uint_eq(size, cdpp_dataset_pattern_size(b, j));
    ck_assert_mem_eq(cdpp_dataset_points(a, i), cdpp_dataset_points(b, j),
                     2 * size * sizeof(double));
}

START_TEST(patterns_depend_on_the_seed_alone)
{
    cdpp_likelihood_fit *fit = model_of_kind(_i);
    cdpp_dataset *together = draw(fit, 6, 7), *other = draw(fit, 1, 8), *first = NULL, *rest = NULL;
    cdpp_sampler *sampler = NULL;
    ck_ok(cdpp_sampler_create(fit, NULL, NULL, &sampler));
    cdpp_likelihood_fit_free(fit);

    cdpp_options options = settings(0, 3);
    cdpp_rng rng = dpp_rng_seeded(7);
    ck_ok(cdpp_sampler_draw(sampler, &rng, 1, &options, &first));
    ck_ok(cdpp_sampler_draw(sampler, &rng, 5, &options, &rest));
    cdpp_sampler_free(sampler);
    for (size_t i = 0; i < 6; i++)
        check_same(together, i, i == 0 ? first : rest, i - (i > 0));
    ck_assert_double_ne(*cdpp_dataset_points(together, 0), *cdpp_dataset_points(other, 0));
    cdpp_dataset_free(together);
    cdpp_dataset_free(other);
    cdpp_dataset_free(first);
    cdpp_dataset_free(rest);
}
END_TEST

static void check_mean_count(const cdpp_likelihood_fit *fit, cdpp_window *window, double expected)
{
    cdpp_dataset *patterns = draw_in(fit, window, 300, 1);
    struct tally counts = {0};
    for (size_t i = 0; i < 300; i++)
        tally_add(&counts, (double)cdpp_dataset_pattern_size(patterns, i));
    ck_mean(counts, expected);
    ck_assert_ptr_eq(cdpp_dataset_window(patterns, 0), window);
    cdpp_dataset_free(patterns);
    cdpp_window_free(window);
}

static cdpp_window *polygon_of(const double *vertices, const size_t *sizes, size_t rings)
{
    cdpp_window *window = NULL;
    ck_ok(cdpp_window_create_polygon(vertices, sizes, rings, &window));
    return window;
}

START_TEST(a_stationary_model_is_drawn_in_any_window)
{
    const double slanted[] = {0, 0, 6, 8, 5.96, 8.03, -0.04, 0.03};
    const double islands[] = {0, 0,  0.5, 0, 0,  0.5, 20, 0, 20.5,
                              0, 20, 0.5, 0, 20, 0.5, 20, 0, 20.5};
    cdpp_likelihood_fit *fit =
        family_in(unit_box(2), _i ? CDPP_FAMILY_BESSEL : CDPP_FAMILY_GAUSS, 30, 0.1, 0);
    check_mean_count(fit, rectangle(5e6, 5e6 + 2, -1e6, -1e6 + 0.25), 15);
    check_mean_count(fit, polygon_of(slanted, (size_t[]){4}, 1), 15);
    check_mean_count(fit, polygon_of(islands, (size_t[]){3, 3, 3}, 3), 11.25);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(units_do_not_matter)
{
    double unit = _i ? 1e-100 : 1e100;
    for (int bessel = 0; bessel < 2; bessel++) {
        cdpp_likelihood_fit *fit =
            family_in(rectangle(0, unit, 0, unit), bessel ? CDPP_FAMILY_BESSEL : CDPP_FAMILY_GAUSS,
                      20 / unit / unit, 0.1 * unit, 0);
        check_mean_count(fit, rectangle(0, unit, 0, unit), 20);
        cdpp_likelihood_fit_free(fit);
    }
}
END_TEST

/* Here the probes have missed most of the peak, and each draw must find that out for itself. */
START_TEST(a_bound_that_is_too_low_is_raised)
{
    cdpp_likelihood_fit *fit = process_in(unit_box(2), sloping(two_balls(2, 40, 0.8, 0.1, 2), 1));
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct base_sampler *base = NULL;
    struct window_sampler sampler;
    ck_ok(dpp_base_sampler_create(dpp_stationary_process(fit->model), fit->model->window,
                                  fit->model->window, &job, &base));
    ck_ok(dpp_window_sampler_prepare(base, fit->model->window, &job, &sampler));
    ck_assert_int_eq(base->method, IN_EIGENBASIS);
    dpp_matrix_scale(base->basis.squares, 0.3);
    sampler.peak *= 0.6;

    cdpp_rng rng = dpp_rng_seeded(1);
    struct arena arena = {0};
    struct tally counts = {0};
    for (size_t i = 0; i < 300; i++) {
        struct pattern pattern;
        ck_ok(dpp_window_sampler_draw(&sampler, &rng, &job, &arena, &pattern));
        tally_add(&counts, (double)pattern.count);
    }
    ck_mean(counts, 40 * (1 - exp(-1)));
    dpp_arena_free(&arena);
    dpp_base_sampler_free(base);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(it_can_be_cancelled_at_every_stage)
{
    cdpp_likelihood_fit *fit = model_of_kind(_i);
    cdpp_options options = settings(0, 1);
    cdpp_status status = CDPP_ERROR_CANCELLED;
    int left, allowed = 0;
    ck_ok(cdpp_options_set_cancel(&options, count_down, &left));
    for (; status == CDPP_ERROR_CANCELLED; allowed += 1 + allowed / 8) {
        cdpp_sampler *sampler = NULL;
        cdpp_dataset *patterns = NULL;
        cdpp_rng rng = dpp_rng_seeded(1);
        left = allowed;
        status = cdpp_sampler_create(fit, NULL, &options, &sampler);
        if (status == CDPP_OK)
            status = cdpp_sampler_draw(sampler, &rng, 3, &options, &patterns);
        ck_assert((status == CDPP_OK) == (patterns != NULL));
        cdpp_dataset_free(patterns);
        cdpp_sampler_free(sampler);
    }
    ck_ok(status);
    ck_assert_int_gt(allowed, 10);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(progress_rises_to_one)
{
    const size_t counts[] = {0, 1, 5, 1500};
    cdpp_likelihood_fit *fit = family_in(unit_box(1), CDPP_FAMILY_GAUSS, 4, 0.1, 0);
    cdpp_sampler *sampler = NULL;
    cdpp_dataset *patterns = NULL;
    cdpp_options options = settings(0, 1);
    cdpp_rng rng = dpp_rng_seeded(1);
    double fraction = 0;
    ck_ok(cdpp_options_set_progress(&options, follow, &fraction));
    ck_ok(cdpp_sampler_create(fit, NULL, NULL, &sampler));
    ck_ok(cdpp_sampler_draw(sampler, &rng, counts[_i], &options, &patterns));
    ck_assert_uint_eq(cdpp_dataset_pattern_count(patterns), counts[_i]);
    ck_assert_double_eq(fraction, counts[_i] > 0);
    cdpp_dataset_free(patterns);
    cdpp_sampler_free(sampler);
    cdpp_likelihood_fit_free(fit);
}
END_TEST

START_TEST(what_cannot_be_done_is_refused)
{
    struct process poisson = {
        .spectrum = {.dimension = 2}, .background = 30, .trend = {.kind = CDPP_TREND_NONE}};
    cdpp_likelihood_fit *fits[] = {model_of_kind(0), model_of_kind(1), model_of_kind(2),
                                   process_in(unit_box(2), poisson)};
    cdpp_window *line = unit_box(1), *large = rectangle(0, 100, 0, 100),
                *vast = rectangle(0, 1e100, 0, 1e100);
    cdpp_sampler *sampler = NULL;
    ck_refused(cdpp_sampler_create(fits[0], line, NULL, &sampler), CDPP_ERROR_ARGUMENT,
               "dimensions");
    ck_refused(cdpp_sampler_create(fits[2], large, NULL, &sampler), CDPP_ERROR_UNSUPPORTED,
               "fitted in");
    cdpp_options exact = settings(0, 1);
    ck_ok(cdpp_options_set_exact_draws(&exact, 1));
    ck_refused(cdpp_sampler_create(fits[0], large, &exact, &sampler), CDPP_ERROR_LIMIT,
               "smaller window");
    ck_refused(cdpp_sampler_create(fits[1], vast, NULL, &sampler), CDPP_ERROR_LIMIT,
               "smaller window");
    ck_refused(cdpp_sampler_create(fits[3], vast, NULL, &sampler), CDPP_ERROR_LIMIT,
               "smaller window");
    ck_assert_ptr_null(sampler);

    cdpp_dataset *patterns = NULL;
    cdpp_rng rng = dpp_rng_seeded(1);
    ck_ok(cdpp_sampler_create(fits[0], NULL, NULL, &sampler));
    ck_refused(cdpp_sampler_draw(sampler, &rng, SIZE_MAX, NULL, &patterns), CDPP_ERROR_LIMIT,
               "fewer");
    ck_refused(cdpp_sampler_draw(sampler, NULL, 1, NULL, &patterns), CDPP_ERROR_ARGUMENT, "rng");
    cdpp_sampler_free(sampler);
    for (size_t i = 0; i < COUNT_OF(fits); i++)
        cdpp_likelihood_fit_free(fits[i]);
    cdpp_window_free(line);
    cdpp_window_free(large);
    cdpp_window_free(vast);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, patterns_depend_on_the_seed_alone, 0, 3);
    tcase_add_loop_test(tests, a_stationary_model_is_drawn_in_any_window, 0, 2);
    tcase_add_loop_test(tests, units_do_not_matter, 0, 2);
    tcase_add_test(tests, a_bound_that_is_too_low_is_raised);
    tcase_add_loop_test(tests, it_can_be_cancelled_at_every_stage, 0, 3);
    tcase_add_loop_test(tests, progress_rises_to_one, 0, 4);
    tcase_add_test(tests, what_cannot_be_done_is_refused);
}
