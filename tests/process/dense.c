/* Scores and operators against the dense formulas. */
#include "plain.h"

#include "process/chart.h"
#include "process/score.h"

enum {
    POINTS = 14
};

static const struct example {
    size_t dimension;
    bool polygon, trend, gaussian;
    cdpp_geometry geometry;
} examples[] = {
    {.dimension = 1},
    {1, .trend = true, .gaussian = true},
    {.dimension = 2},
    {2, .gaussian = true},
    {2, .trend = true},
    {2, .polygon = true},
    {2, .polygon = true, .trend = true, .gaussian = true},
    {.dimension = 3},
    {1, .geometry = CDPP_GEOMETRY_CONFORMAL},
    {2, .trend = true, .geometry = CDPP_GEOMETRY_LINEAR},
    {2, .polygon = true, .geometry = CDPP_GEOMETRY_CONFORMAL},
    {2, .gaussian = true, .geometry = CDPP_GEOMETRY_SMOOTH},
    {3, .geometry = CDPP_GEOMETRY_LINEAR},
};

static struct process process_for(struct example example, cdpp_window *window)
{
    size_t d = example.dimension;
    double intensity = POINTS / window->volume;
    struct process process = {
        .spectrum = {.dimension = d, .ball_count = 3, .weights = {0.5, 0.3, 0.1}},
        .background = 0.1 * intensity};
    for (size_t j = 0; j < 3; j++)
        process.spectrum.radii[j] = dpp_ball_radius(d, intensity * (0.6 + 0.5 * (double)j));
    if (example.gaussian)
        ck_ok(dpp_spectrum_family(d, CDPP_FAMILY_GAUSS, intensity,
                                  0.53 * pow(intensity, -1.0 / (double)d), 0, &process.spectrum));
    ck_ok(dpp_trend_start(example.trend ? CDPP_TREND_LINEAR : CDPP_TREND_NONE, window,
                          (struct covariates){0}, &process.trend));
    process.trend.offset = -0.6;
    process.trend.coefficients[0] = 1.2;
    process.map = random_map(example.geometry, window, d == 3 ? 0.15 : 0.3, 1);
    if (process.map.flow.dimension == 2)
        make_wavy(&process.map);
    return process;
}

/* On a rule for frequencies up to `top`. */
static void discretise(struct dense *dense, double top)
{
    struct quadrature rule;
    ck_ok(dpp_quadrature_gauss(dense->window, (double[]){top, top, top}, &dense->arena, &rule));
    factor_on(dense, rule);
}

static void set_up(struct example example, struct dense *dense)
{
    *dense =
        (struct dense){.window = example.polygon ? holed_polygon() : unit_box(example.dimension)};
    dense->process = process_for(example, dense->window);
    dense->dataset = spaced_patterns(dense->window, 1, POINTS,
                                     0.3 * pow(POINTS, -1.0 / (double)example.dimension), 3);
    ck_ok(dpp_stationary_create(&dense->process, dense->window, &dense->model));
    const struct map *map = &dense->process.map;
    double bends = map->bend == FLOW_BEND
                       ? (double)map->flow.knots[0] * (example.dimension == 1 ? 4 : 0.2)
                       : 0;
    discretise(dense, (example.gaussian ? 1.3 : 2) *
                              dpp_spectrum_band_limit(&dense->process.spectrum, 1e-3) +
                          bends);
}

static void check_likelihood(struct dense *dense)
{
    const struct model_operations *operations = dense->model->operations;
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    size_t d = dense->window->dimension;
    struct matrix points = matrix_over((double *)cdpp_dataset_points(dense->dataset, 0), POINTS, d);
    struct matrix l = likelihood_kernel(dense, points);
    double values[POINTS], value, log_determinant = -dpp_cholesky_log_determinant(dense->factor);

    ck_ok(operations->kernels->likelihood(dense->model,
                                          (struct pairs){points.data, points.data + d, POINTS - 1},
                                          &dense->arena, values));
    for (size_t i = 0; i + 1 < POINTS; i++)
        ck_assert_double_eq_tol(values[i], row_of(l, i)[i + 1], 2e-3 * row_of(l, i)[i]);
    ck_ok(operations->kernels->log_determinant(dense->model, &job, &dense->arena, &value));
    ck_assert_double_eq_tol(value, log_determinant, 3e-3);

    bool exact = true;
    ck_ok(operations->score(dense->model, dpp_dataset_patterns(dense->dataset), &job, &dense->arena,
                            &value, &exact));
    ck_assert_double_eq_tol(value, dense_score(dense, points), 3e-3);
    ck_assert(exact);
}

static void check_counts(struct dense *dense)
{
    const struct model_operations *operations = dense->model->operations;
    size_t order = dense->nodes.rows;
    double *lambda = NEW(&dense->arena, double, order), mean = background_mass(dense), value;
    ck_ok(dpp_eigenvalues(dense->kernel, lambda, dpp_eigen_work(&dense->arena, order)));
    for (size_t i = 0; i < order; i++)
        mean += lambda[i];

    struct numbers eigenvalues;
    ck_ok(operations->kernels->eigenvalues(
        dense->model, &(struct job){dpp_options_or_defaults(NULL), .threads = 1}, &dense->arena,
        &eigenvalues));
    for (size_t i = 0; i < POINTS; i++)
        ck_assert_double_eq_tol(eigenvalues.values[i], lambda[i], 1e-3);
    ck_ok(operations->expected_count(dense->model, &dense->arena, &value));
    ck_assert_double_eq_tol(value, mean, dense->process.map.bend == FLOW_BEND ? 1e-3 : 1e-4);
    ck_ok(operations->count_variance(dense->model, &dense->arena, &value));
    ck_assert_double_eq_tol(value, mean - dpp_dot(lambda, lambda, order),
                            is_even(&dense->process) ? 0.01 : 0.03);
}

START_TEST(agrees_with_the_dense_formulas)
{
    struct dense dense;
    set_up(examples[_i], &dense);
    check_likelihood(&dense);
    check_counts(&dense);
    tear_down(&dense);
}
END_TEST

/* About 100 points, and half of the intensity above the cut of a fit. The errors are
 * those that docs/methods/stationary.md states. */
START_TEST(a_fit_treats_a_real_tail_closely)
{
    const double volumes[] = {1, 1.96, 4.84}, heights[] = {0.3, 0.1, 0.1},
                 most_error = _i == 2 ? 0.3 : 0.1;
    struct dense dense = {.window = _i == 1 ? holed_polygon() : unit_box(2)};
    struct process *process = &dense.process;
    *process = process_for((struct example){2, .polygon = _i == 1, .trend = _i == 2}, dense.window);
    process->trend.offset = -0.3;
    process->trend.coefficients[0] = 0.6;
    double intensity = 100 / dense.window->volume;
    process->background = 0.02 * intensity;
    for (size_t j = 0; j < 3; j++) {
        process->spectrum.radii[j] = dpp_ball_radius(2, volumes[j] * intensity);
        process->spectrum.weights[j] = heights[j];
    }
    dense.dataset = spaced_patterns(dense.window, 1, _i == 2 ? 75 : 100, 0.02, 3);
    discretise(&dense, (_i == 1 ? 1.2 : 1.6) * process->spectrum.radii[2]);

    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct patterns patterns = dpp_dataset_patterns(dense.dataset);
    double value;
    bool exact = true;
    ck_ok(dpp_process_score(process, patterns, true, &job, &value, &exact));
    value -= intensity_of(process) * background_mass(&dense) / process->background;
    struct matrix points = matrix_over((double *)patterns.items->points, patterns.items->count, 2);
    ck_assert_double_eq_tol(value, dense_score(&dense, points), most_error);
    tear_down(&dense);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, agrees_with_the_dense_formulas, 0, COUNT_OF(examples));
    if (is_brief())
        return;
    tcase_add_loop_test(tests, a_fit_treats_a_real_tail_closely, 0, 3);
}
