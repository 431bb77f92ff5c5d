/* Conditional scores against ratios of plain ones, the intensity against scores, and draws against
 * the intensity and against whole draws. */
#include "given.h"

#include "window/pieces.h"

#include <stdio.h>

static const struct example {
    size_t dimension;
    enum variant variant;
    bool holed;
} examples[] = {{2, GAUSS, false}, {2, BESSEL, true},  {1, BESSEL, false}, {3, MIXED, false},
                {2, MIXED, true},  {2, TRENDED, true}, {2, MAPPED, false}, {1, TRENDED, false}};

/* The seen part is the left half, or a polygon whose hole holds the middle. */
static struct scene start(struct example example)
{
    size_t d = example.dimension;
    double a = d == 1 ? 20 : d == 2 ? 5 : 2.6;
    struct scene scene = {.window = box_of(d, 0, a, a), .side = a};
    if (example.holed)
        ck_ok(cdpp_window_create_polygon(
            (double[]){0, 0, 4.5, 0, 4, 4.6, 0.4, 4, 1.5, 1.2, 3.4, 1.5, 2.7, 3.5},
            (size_t[]){4, 3}, 2, &scene.part));
    else
        scene.part = box_of(d, 0, a / 2, a);
    scene.fit = model_of(example.variant, scene.window);
    scene.whole = draws_of(scene.fit, 1);
    scene.seen = only(scene.whole, 0, scene.part);
    return scene;
}

static double score_given(struct scene scene, const cdpp_dataset *dataset, int exact)
{
    double score;
    int found;
    ck_ok(cdpp_conditional_score(scene.fit, scene.seen, 0, dataset, NULL, &score, &found));
    ck_assert_int_eq(found, exact);
    return score;
}

/* In a tiny box, the density of one point is the intensity. */
static void check_intensity(struct scene scene, double *x, double tolerance, int exact)
{
    cdpp_window *box;
    cdpp_dataset *one;
    double h = 1e-4 * scene.side, values[2];
    ck_ok(cdpp_window_create_box(scene.window->dimension, (double[]){x[0] - h, x[1] - h, x[2] - h},
                                 (double[]){x[0] + h, x[1] + h, x[2] + h}, &box));
    ck_ok(cdpp_dataset_create(&one));
    ck_ok(cdpp_dataset_add(one, box, x, 1));
    ck_ok(cdpp_conditional_intensity(scene.fit, scene.seen, 0, x, 1, NULL, values));
    ck_ok(cdpp_conditional_intensity(scene.fit, scene.seen, 0, cdpp_dataset_points(scene.seen, 0),
                                     1, NULL, values + 1));
    ck_assert_double_eq_tol(score_given(scene, one, exact), log(values[0]), tolerance);
    ck_assert(values[1] == 0);
    cdpp_dataset_free(one);
    cdpp_window_free(box);
}

START_TEST(the_density_is_a_ratio_of_scores)
{
    struct scene scene = start(examples[_i]);
    double ratio = mean_score(scene.fit, scene.whole) - mean_score(scene.fit, scene.seen);
    double a = scene.side, score = score_given(scene, scene.whole, 1);
    printf("example %d is off by %.5f\n", _i, score - ratio);
    fflush(stdout);
    ck_assert_double_eq_tol(score, ratio, 0.01);
    ck_assert(score_given(scene, scene.seen, 1) == 0);
    check_intensity(scene, (double[]){0.54 * a, 0.45 * a, 0.5 * a}, 0.02, 1);
    finish(scene);
}
END_TEST

/* A smooth weight with both signs, so that a sum over points feels where they lie. */
static double weight_at(struct scene scene, const double *x, size_t which)
{
    return which == 0
               ? 1
               : cos(9 * x[0] / scene.side + 5 * x[scene.window->dimension - 1] / scene.side);
}

static void check_draws(struct scene scene, size_t draws, int exact)
{
    struct arena arena = {0};
    struct pieces rest = {0};
    cdpp_sampler *sampler;
    size_t d = scene.window->dimension;
    double expected[2] = {0}, f = (d == 1 ? 80 : d == 2 ? 20 : 6) / scene.side;
    ck_ok(dpp_pieces_subtract(scene.window, scene.part, &arena, &rest));
    for (size_t i = 0; i < rest.count; i++) {
        struct quadrature rule;
        ck_ok(dpp_quadrature_gauss(rest.items[i], (double[]){f, f, f}, &arena, &rule));
        double *values = NEW(&arena, double, rule.nodes.rows);
        ck_ok(cdpp_conditional_intensity(scene.fit, scene.seen, 0, rule.nodes.data, rule.nodes.rows,
                                         NULL, values));
        for (size_t q = 0; q < 2 * rule.nodes.rows; q++)
            expected[q % 2] += rule.weights[q / 2] * values[q / 2] *
                               weight_at(scene, row_of(rule.nodes, q / 2), q % 2);
    }
    ck_ok(cdpp_conditional_sampler_create(scene.fit, scene.seen, 0, NULL, NULL, &sampler));
    ck_assert_int_eq(cdpp_sampler_is_exact(sampler), exact);
    cdpp_dataset *drawn = draw_from(sampler, draws, 2);
    for (size_t which = 0; which < 2; which++) {
        double sum = 0, squares = 0, n = (double)draws;
        for (size_t i = 0; i < draws; i++) {
            double error = -expected[which];
            for (size_t j = 0; j < cdpp_dataset_pattern_size(drawn, i); j++)
                error += weight_at(scene, cdpp_dataset_points(drawn, i) + j * d, which);
            sum += error;
            squares += square(error);
        }
        ck_assert_double_eq_tol(sum / n, 0, 4 * sqrt(squares - square(sum) / n) / n);
    }
    cdpp_dataset_free(drawn);
    dpp_arena_free(&arena);
}

START_TEST(draws_have_the_intensity)
{
    struct scene scene = start(examples[_i]);
    check_draws(scene, 200, 1);
    finish(scene);
}
END_TEST

static double pairs_between(const cdpp_dataset *left, const cdpp_dataset *right, size_t index,
                            double cut, double reach)
{
    size_t d = cdpp_dataset_window(left, 0)->dimension;
    double count = 0;
    for (size_t i = 0; i < cdpp_dataset_pattern_size(left, 0); i++) {
        for (size_t j = 0; j < cdpp_dataset_pattern_size(right, index); j++) {
            const double *y = cdpp_dataset_points(right, index) + j * d;
            count += y[0] > cut &&
                     squared_distance(cdpp_dataset_points(left, 0) + i * d, y, d) < square(reach);
        }
    }
    return count;
}

/* An independent half would have about 1.1 more pairs in each. */
START_TEST(a_completed_half_has_the_pairs_of_a_whole)
{
    const size_t count = 120;
    cdpp_window *window = box_of(2, 0, 3, 8), *half = box_of(2, 0, 1.5, 8);
    cdpp_likelihood_fit *fit = model_of(BESSEL, window);
    cdpp_dataset *wholes = draws_of(fit, count);
    double sums[2] = {0}, squares[2] = {0}, reaches[] = {0.6, 1.2}, n = (double)count;
    for (size_t i = 0; i < count; i++) {
        cdpp_dataset *seen = only(wholes, i, half);
        cdpp_sampler *sampler;
        ck_ok(cdpp_conditional_sampler_create(fit, seen, 0, NULL, NULL, &sampler));
        cdpp_dataset *rest = draw_from(sampler, 1, 2 + i);
        for (size_t r = 0; r < 2; r++) {
            double excess = pairs_between(seen, rest, 0, 1.5, reaches[r]) -
                            pairs_between(seen, wholes, i, 1.5, reaches[r]);
            sums[r] += excess;
            squares[r] += square(excess);
        }
        cdpp_dataset_free(seen);
        cdpp_dataset_free(rest);
    }
    for (size_t r = 0; r < 2; r++) {
        printf("within %g: %.3f more pairs, standard error %.3f\n", reaches[r], sums[r] / n,
               sqrt(squares[r]) / n);
        fflush(stdout);
        ck_assert_double_eq_tol(sums[r], 0, 3.5 * sqrt(squares[r]));
    }
    cdpp_dataset_free(wholes);
    cdpp_likelihood_fit_free(fit);
    cdpp_window_free(window);
    cdpp_window_free(half);
}
END_TEST

START_TEST(large_regions_are_tiled)
{
    struct scene scene = {box_of(1, 0, 4000, 0), box_of(1, 0, 2000, 0), .side = 4000};
    scene.fit = model_of(MIXED, scene.window);
    scene.whole = draws_of(scene.fit, 1);
    scene.seen = only(scene.whole, 0, scene.part);
    ck_assert_double_eq_tol(score_given(scene, scene.whole, 0),
                            mean_score(scene.fit, scene.whole) - mean_score(scene.fit, scene.seen),
                            0.2);
    scene.side = 1;
    check_intensity(scene, (double[]){2000.3, 0, 0}, 0.02, 1);
    finish(scene);
}
END_TEST

/* Neither has a score in the seen part alone to compare with, but log p(X) cannot depend on the
 * rest. */
START_TEST(poisson_and_the_papers_model)
{
    struct scene scene = {unit_box(2), _i == 1 ? holed_polygon() : box_of(2, 0.3, 0.7, 0.6),
                          .side = 1};
    cdpp_options *options;
    scene.whole = spaced_patterns(scene.window, 1, 20, 0.1, 1);
    scene.seen = only(scene.whole, 0, scene.part);
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_model(options, _i ? CDPP_MODEL_RKHS : CDPP_MODEL_POISSON));
    if (_i) {
        cdpp_kernel *kernel;
        ck_ok(cdpp_kernel_create(CDPP_KERNEL_GAUSSIAN, (double[]){0.15}, 1, &kernel));
        ck_ok(cdpp_options_set_kernel(options, kernel));
        ck_ok(cdpp_options_set_lambda(options, 0.1));
        ck_ok(cdpp_options_set_calibrate(options, _i == 2));
        cdpp_kernel_free(kernel);
    }
    ck_ok(cdpp_likelihood_fit_create(scene.whole, options, &scene.fit));
    cdpp_dataset *bare = only(scene.seen, 0, scene.window);
    ck_assert_double_eq_tol(score_given(scene, scene.whole, 1) - score_given(scene, bare, 1),
                            mean_score(scene.fit, scene.whole) - mean_score(scene.fit, bare), 1e-3);
    check_intensity(scene, (double[]){0.8, 0.8, 0}, 0.01, 1);
    check_draws(scene, 400, 1);

    double score;
    cdpp_dataset *other = spaced_patterns(scene.window, 1, 20, 0.1, 2);
    ck_refused(cdpp_conditional_score(scene.fit, scene.seen, 0, other, NULL, &score, NULL),
               CDPP_ERROR_DATA, "not among the seen");
    cdpp_dataset_free(other);
    cdpp_dataset_free(bare);
    cdpp_options_free(options);
    finish(scene);
}
END_TEST

/* |A| - |A less B| and |B| - |B less A| are both the overlap, which random points measure too. */
START_TEST(polygons_are_subtracted)
{
    cdpp_window *a = coastline(20 + 150 * (size_t)_i, 0.3),
                *b = _i % 2 ? coastline(31, 0.4) : holed_polygon();
    struct arena arena = {0};
    struct pieces only_a = {0}, only_b = {0};
    cdpp_rng rng = dpp_rng_seeded(1);
    ck_ok(dpp_pieces_subtract(a, b, &arena, &only_a));
    ck_ok(dpp_pieces_subtract(b, a, &arena, &only_b));
    ck_assert_double_eq_tol(a->volume - dpp_pieces_volume(only_a),
                            b->volume - dpp_pieces_volume(only_b), 1e-8);
    for (size_t i = 0; i < 2000; i++) {
        double x[2];
        dpp_window_draw(a, &rng, x);
        ck_assert(dpp_pieces_hold(only_a, x) != dpp_window_holds(b, x));
    }
    dpp_arena_free(&arena);
    cdpp_window_free(a);
    cdpp_window_free(b);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_density_is_a_ratio_of_scores, 0, COUNT_OF(examples));
    tcase_add_loop_test(tests, draws_have_the_intensity, 0, COUNT_OF(examples));
    tcase_add_test(tests, a_completed_half_has_the_pairs_of_a_whole);
    tcase_add_test(tests, large_regions_are_tiled);
    tcase_add_loop_test(tests, poisson_and_the_papers_model, 0, 3);
    tcase_add_loop_test(tests, polygons_are_subtracted, 0, 4);
}
