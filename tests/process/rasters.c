/* Under a raster that is finer than the nodes, against the dense formulas on a rule for each cell.
 */
#include "separable.h"

#include "process/operator.h"

enum {
    DRAWS = 3
};

/* Cells are from a third of a spacing to four. The last is scored in several tiles. */
static const struct habitat habitats[] = {
    {2, 16, 7, 0, .nodes = 2},
    {2, 2, 10, 0, .nodes = 16},
    {2, 7, 7, 0, .nodes = 3, .polygon = true},
    {2, 14, 6, 0.45, .nodes = 2, .geometry = CDPP_GEOMETRY_CONFORMAL},
    {3, 5, 2.8, 0, .nodes = 2, .geometry = CDPP_GEOMETRY_LINEAR},
    {1, 40, 24, 0, .nodes = 4, .geometry = CDPP_GEOMETRY_CONFORMAL},
    {1, 250, 310, 0, .nodes = 6},
};

static double points_in_pattern(const struct dense *dense, size_t i)
{
    return (double)cdpp_dataset_pattern_size(dense->dataset, i);
}

/* The errors are random, so their bounds grow as the root of the points: from 0.1 at 300 for a
 * score, and for a fit from the 0.3 at 100 that is its standard deviation. */
START_TEST(scores_and_counts_agree_with_the_dense_formulas)
{
    struct dense dense;
    struct errors errors[DRAWS] = {0};
    settle_habitat(habitats[_i], DRAWS, &dense);
    ck_assert(find_errors(&dense, true_scores(habitats[_i], &dense), true, errors));
    for (size_t i = 0; i < DRAWS; i++) {
        double points = points_in_pattern(&dense, i);
        ck_assert_double_eq_tol(errors[i].score, 0, 0.1 * sqrt(points / 300));
        ck_assert_double_eq_tol(errors[i].halos, 0, 0.2 * sqrt(points / 300));
        ck_assert_double_eq_tol(errors[i].fit, 0, 3 * 0.3 * sqrt(points / 100));
    }

    size_t order = dense.nodes.rows;
    double mean = dpp_dot(dense.node_scales, dense.node_scales, order), variance;
    double lack = dpp_dot(dense.kernel.data, dense.kernel.data, order * order);
    ck_ok(dpp_process_count_variance(&dense.process, dense.window, &dense.arena, &variance));
    ck_close(mean - variance, lack, 0.02);
    tear_down(&dense);
}
END_TEST

START_TEST(a_score_of_300_points_is_right_to_a_tenth)
{
    struct habitat habitat = {2, 52, 23, 0.5, .nodes = 4};
    struct dense dense;
    struct errors errors[DRAWS] = {0};
    settle_habitat(habitat, DRAWS, &dense);
    ck_assert(find_errors(&dense, true_scores(habitat, &dense), false, errors));
    for (size_t i = 0; i < DRAWS; i++)
        ck_assert_double_eq_tol(errors[i].score, 0, 0.1);
    tear_down(&dense);
}
END_TEST

static double dense_score_in(struct habitat habitat, const cdpp_dataset *dataset,
                             struct dense *dense)
{
    struct pattern pattern = dpp_dataset_patterns(dataset).items[0];
    factor_by_cells(habitat, pattern.window, dense);
    return dense_score(dense, matrix_over((double *)pattern.points, pattern.count, 2));
}

/* The seen part is a corner, so that the rest is two boxes. */
START_TEST(a_conditional_score_is_a_ratio_of_dense_ones)
{
    struct habitat habitat = {2, 12, 6, 0, .nodes = 2};
    struct dense dense;
    settle_habitat(habitat, 1, &dense);
    cdpp_window *corner = rectangle(0, 4, 0, 3.5);
    cdpp_dataset *seen;
    ck_ok(cdpp_dataset_create(&seen));
    ck_ok(cdpp_dataset_set_outside(seen, CDPP_POLICY_DROP));
    ck_ok(cdpp_dataset_add(seen, corner, cdpp_dataset_points(dense.dataset, 0),
                           cdpp_dataset_pattern_size(dense.dataset, 0)));
    cdpp_likelihood_fit *fit = process_in(dpp_window_retain(dense.window), dense.process);
    double score, ratio = dense_score_in(habitat, dense.dataset, &dense);
    ratio -= dense_score_in(habitat, seen, &dense);
    int exact;
    ck_ok(cdpp_conditional_score(fit, seen, 0, dense.dataset, NULL, &score, &exact));
    ck_assert(exact);
    ck_assert_double_eq_tol(score, ratio, 0.1 * sqrt(points_in_pattern(&dense, 0) / 300));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(seen);
    cdpp_window_free(corner);
    tear_down(&dense);
}
END_TEST

/* From 17,000 points, alpha has a standard error of 1.3%. */
START_TEST(alpha_is_found_within_a_twentieth)
{
    struct dense dense;
    settle_habitat((struct habitat){2, 18, 8, .alpha = 0.45}, 460, &dense);
    ck_close(fitted_alpha(&dense), 0.45, 0.05);
    tear_down(&dense);
}
END_TEST

static double likelihood_at(struct tiling *tiling, struct spectrum spectrum, double factor,
                            struct workspace *work, struct split *split, struct split *gradient)
{
    double scores[DPP_MOST_IN_BATCH];
    dpp_split_fill(&spectrum, band_of(tiling, tiling->batches->region), split);
    dpp_matrix_scale(matrix_over(split->low.values, 1, split->low.size), factor);
    dpp_matrix_scale(matrix_over(split->whole.values, 1, split->whole.size), square(factor));
    ck_assert(dpp_batch_likelihood(tiling->batches[0], 2, split, work, scores, gradient));
    return scores[0];
}

START_TEST(the_gradient_takes_in_the_exposure)
{
    struct dense dense;
    struct tiling tiling;
    struct workspace *work;
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    settle_habitat((struct habitat){2, 12, 6, .alpha = 0.45}, 1, &dense);
    struct spectrum spectrum = dense.process.spectrum;
    struct discretisation to_fit = dpp_discretisation_to_fit(&spectrum);
    ck_ok(dpp_tile(dpp_dataset_patterns(dense.dataset), NULL, &dense.process, &to_fit, &job,
                   &dense.arena, &tiling));
    ck_assert_ptr_nonnull(tiling.subpatterns->exposure.values);
    ck_ok(dpp_workspaces(&tiling, true, &job, &dense.arena, &work));
    struct split split = dpp_split_new(&dense.arena, tiling.band),
                 gradient = dpp_split_new(&dense.arena, tiling.band);
    double step = 1e-5, above = likelihood_at(&tiling, spectrum, 1 + step, work, &split, NULL),
           below = likelihood_at(&tiling, spectrum, 1 - step, work, &split, NULL);
    likelihood_at(&tiling, spectrum, 1, work, &split, &gradient);
    double slope = dpp_dot(gradient.low.values, split.low.values, split.low.size) +
                   2 * dpp_dot(gradient.whole.values, split.whole.values, split.whole.size);
    ck_assert_double_eq_tol(slope, (above - below) / (2 * step), 1e-5);
    tear_down(&dense);
}
END_TEST

static int read_raster(void *raster, size_t dimension, const double *points, size_t count,
                       size_t covariates, double *values)
{
    (void)dimension, (void)covariates;
    return cdpp_raster_evaluate(raster, points, count, values) != CDPP_OK;
}

/* The library cannot know where a callback jumps. */
START_TEST(a_patchy_callback_is_not_called_exact)
{
    struct dense dense;
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    settle_habitat((struct habitat){2, 20, 9, .alpha = 0}, 1, &dense);
    struct process process = dense.process;
    process.trend.covariates =
        (struct covariates){1, read_raster, .user = process.trend.covariates.layers[0]->raster};
    double score;
    bool exact = true;
    ck_ok(dpp_process_score(&process, dpp_dataset_patterns(dense.dataset), false, &job, &score,
                            &exact));
    ck_assert(!exact);
    tear_down(&dense);
}
END_TEST

/* The cube has room for 180 points, for which a score's cut would need 5,800 nodes. The sum of the
 * eigenvalues is the mean count, and that of their squares what its variance lacks. */
START_TEST(a_small_cube_with_a_trend_has_eigenvalues)
{
    struct arena arena = {0};
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct numbers eigenvalues;
    cdpp_window *cube = unit_box(3);
    struct process process = sloping(two_balls(3, 180, 0.5, 0.5, 4), 1.2);
    process.trend.dimension = 3;
    process.trend.ceiling = 1;
    double mean = 180 * -expm1(-1.2) / 1.2, variance, sum = 0;
    ck_ok(dpp_process_eigenvalues(&process, cube, &job, &arena, &eigenvalues));
    ck_ok(dpp_process_count_variance(&process, cube, &arena, &variance));
    for (size_t i = 0; i < eigenvalues.count; i++)
        sum += eigenvalues.values[i];
    ck_close(sum, mean, 1e-3);
    ck_close(sum - dpp_dot(eigenvalues.values, eigenvalues.values, eigenvalues.count), variance,
             0.05);
    cdpp_window_free(cube);
    dpp_arena_free(&arena);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scores_and_counts_agree_with_the_dense_formulas, 0,
                        COUNT_OF(habitats));
    tcase_add_test(tests, a_conditional_score_is_a_ratio_of_dense_ones);
    tcase_add_test(tests, the_gradient_takes_in_the_exposure);
    tcase_add_test(tests, a_patchy_callback_is_not_called_exact);
    if (is_brief())
        return;
    tcase_add_test(tests, a_score_of_300_points_is_right_to_a_tenth);
    tcase_add_test(tests, alpha_is_found_within_a_twentieth);
    tcase_add_test(tests, a_small_cube_with_a_trend_has_eigenvalues);
}
