/* Tiled scores and draws against whole ones, and operators on windows with far parts. */
#include "given.h"

#include "process/halo_score.h"

#include <stdio.h>

enum {
    DRAWS = 3
};

static const struct example {
    size_t dimension;
    double side;
    enum variant variant;
    bool polygon;
    double tolerance; /* nats per 100 points */
} examples[] = {
    {1, 600, BESSEL, false, 0.1},  {2, 26, TRENDED, true, 0.1}, {2, 37.4, BESSEL, false, 0.2},
    {2, 37.4, GAUSS, false, 0.01}, {3, 7, MIXED, false, 0.5},   {2, 24, MAPPED, false, 0.1},
};

static cdpp_window *window_of(struct example example)
{
    double a = example.side;
    cdpp_window *window;
    if (!example.polygon)
        return box_of(example.dimension, 0, a, a);
    ck_ok(
        cdpp_window_create_polygon((double[]){0, 0, a, 2, a - 3, a, 1, a - 2, 9, 9, 17, 10, 12, 16},
                                   (size_t[]){4, 3}, 2, &window));
    return window;
}

START_TEST(tiles_lose_little)
{
    struct example example = examples[_i];
    cdpp_window *window = window_of(example);
    cdpp_likelihood_fit *fit = model_of(example.variant, window);
    cdpp_dataset *drawn = draws_of(fit, DRAWS);
    double whole[DRAWS], tiled[DRAWS], loss = 0;
    int exact;
    ck_ok(cdpp_likelihood_fit_score(fit, drawn, NULL, whole, &exact));
    ck_assert(exact);

    struct process process = process_of_variant(example.variant, window);
    struct patterns patterns = dpp_dataset_patterns(drawn);
    struct observation nothing = {.target = window,
                                  .rest = {(const cdpp_window *[]){window}, 1, 1}};
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    ck_ok(dpp_score_in_halos(&process, &nothing, patterns, &job, tiled));
    for (size_t i = 0; i < DRAWS; i++)
        loss += 100 * (whole[i] - tiled[i]) / (double)dpp_patterns_total(patterns);
    printf("example %d loses %.4f nats per 100 points\n", _i, loss);
    fflush(stdout);
    ck_assert(loss != 0);
    ck_assert_double_eq_tol(loss, 0, example.tolerance);
    cdpp_dataset_free(drawn);
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(window);
}
END_TEST

/* A pattern's mean score is minus the entropy, from which a seam would part it. */
START_TEST(tiled_draws_score_like_whole_ones)
{
    size_t d = _i == 2 ? 3 : 2;
    double a = (double[]){32, 36, 6}[_i];
    struct scene scene = {box_of(d, 0, a + 1, a), box_of(d, 0, 1, a), .side = a};
    cdpp_sampler *sampler;
    scene.fit = model_of((enum variant[]){BESSEL, MAPPED, BESSEL}[_i], scene.window);
    scene.whole = draws_of(scene.fit, 1);
    scene.seen = only(scene.whole, 0, scene.part);
    ck_ok(cdpp_conditional_sampler_create(scene.fit, scene.seen, 0, NULL, NULL, &sampler));
    ck_assert(!cdpp_sampler_is_exact(sampler));
    cdpp_dataset *rest = draw_from(sampler, 1, 2);
    double scores[2];
    ck_ok(cdpp_conditional_score(scene.fit, scene.seen, 0, rest, NULL, scores, NULL));
    ck_ok(cdpp_conditional_score(scene.fit, scene.seen, 0, scene.whole, NULL, scores + 1, NULL));
    double count = (double)cdpp_dataset_pattern_size(rest, 0), expected;
    const struct model *model = scene.fit->model;
    ck_ok(model->operations->expected_count(model, NULL, &expected));
    expected -= (double)cdpp_dataset_pattern_size(scene.seen, 0);
    printf("tiled %.1f, whole %.1f; %.0f points of %.0f\n", scores[0], scores[1], count, expected);
    fflush(stdout);
    ck_assert_double_eq_tol(scores[0], scores[1], 2.5 * sqrt(expected));
    ck_assert_double_eq_tol(count, expected, _i == 1 ? 60 : 20);
    cdpp_dataset_free(rest);
    finish(scene);
}
END_TEST

/* The determinant, the two largest eigenvalues, and a(x,y) within and between the plots. */
static void read_operator(cdpp_window *window, double gap, double numbers[5])
{
    cdpp_likelihood_fit *fit = model_of(MIXED, window);
    cdpp_correlation_fit *correlation;
    size_t count;
    ck_ok(cdpp_correlation_fit_create(fit, 1, NULL, &correlation));
    ck_ok(cdpp_likelihood_fit_log_determinant(fit, NULL, numbers));
    ck_ok(cdpp_correlation_fit_eigenvalues(correlation, numbers + 1, 2, &count));
    ck_ok(cdpp_likelihood_fit_evaluate(fit, (double[]){gap + 1, 1, 1, 1},
                                       (double[]){gap + 1.3, 1, gap + 1, 1}, 2, numbers + 3));
    cdpp_correlation_fit_free(correlation);
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(window);
}

START_TEST(empty_space_changes_no_operator)
{
    double gap = _i ? 1e6 : 50, one[5], two[5];
    cdpp_window *plots;
    ck_ok(cdpp_window_create_polygon(
        (double[]){0, 0, 3, 0, 3, 3, 0, 3, gap, 0, gap + 3, 0, gap + 3, 3, gap, 3},
        (size_t[]){4, 4}, 2, &plots));
    read_operator(box_of(2, 0, 3, 3), 0, one);
    read_operator(plots, gap, two);
    const double expected[] = {2 * one[0], one[1], one[1], one[3], 0};
    for (size_t i = 0; i < 5; i++)
        ck_assert_double_eq_tol(two[i], expected[i], 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, tiles_lose_little, 0, is_thorough() ? COUNT_OF(examples) : 2);
    tcase_add_loop_test(tests, empty_space_changes_no_operator, 0, 2);
    tcase_add_loop_test(tests, tiled_draws_score_like_whole_ones, 0, is_thorough() ? 3 : 1);
}
