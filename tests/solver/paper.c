/* The solvers against the paper's own formulas, in dense m x m matrices. */
#include "harness/dense.h"
#include "harness/fits.h"

enum {
    NODES = 9,
    SIZE = 5,
    PATTERNS = 3,
    ALL = NODES + PATTERNS * SIZE,
    STEPS = 12
};

static const double sigma = 0.12;

struct transcription {
    struct dense root; /* R, with R^T R the Gram matrix of the nodes and then the patterns */
    double lambda;
};

static struct dense nodes_of(const struct transcription *paper)
{
    return columns_from(paper->root, 0, NODES);
}

static struct dense pattern_of(const struct transcription *paper, size_t l)
{
    return columns_from(paper->root, NODES + l * SIZE, SIZE);
}

static double objective(const struct transcription *paper, struct dense b)
{
    double value = log_det(plus(identity(NODES), 1.0 / NODES, sandwich(nodes_of(paper), b)));
    for (size_t l = 0; l < PATTERNS; l++)
        value -= log_det(sandwich(pattern_of(paper, l), b)) / PATTERNS;
    return value + paper->lambda * trace(b);
}

/* B R_S (R_S^T B R_S + shift I)^-1 R_S^T B */
static struct dense pull(struct dense columns, struct dense b, double shift)
{
    struct dense inner = plus(sandwich(columns, b), shift, identity(columns.columns));
    return sandwich(times(transposed(columns), b), power(inner, -1));
}

static struct dense step(const struct transcription *paper, struct dense b)
{
    struct dense q = plus(b, -1, pull(nodes_of(paper), b, NODES));
    for (size_t l = 0; l < PATTERNS; l++)
        q = plus(q, 1.0 / PATTERNS, pull(pattern_of(paper, l), b, 0));
    struct dense root = power(plus(identity(ALL), 4 * paper->lambda, q), 0.5);
    return scaled(1 / (2 * paper->lambda), plus(root, -1, identity(ALL)));
}

START_TEST(picard_follows_the_paper_step_for_step)
{
    cdpp_dataset *all = spaced_in_box(2, 1, ALL, 0.08), *data;
    const double *points = cdpp_dataset_points(all, 0);
    ck_ok(cdpp_dataset_create(&data));
    for (size_t l = 0; l < PATTERNS; l++)
        ck_ok(cdpp_dataset_add(data, cdpp_dataset_window(all, 0), points + 2 * (NODES + l * SIZE),
                               SIZE));
    cdpp_options options = paper_options(sigma, _i ? 1e-3 : 0.3);
    options.solver = CDPP_SOLVER_PICARD;
    options.rank_tolerance = 0;
    options.max_iterations = STEPS;
    ck_ok(cdpp_options_set_nodes(&options, 2, points, NULL, NODES));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    ck_assert_uint_eq(cdpp_likelihood_fit_iterations(fit), STEPS);
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_MAX_ITERATIONS);
    ck_assert(has_warning(fit, CDPP_WARNING_NOT_CONVERGED));

    struct dense z = dense_from(points, ALL, 2);
    struct transcription paper = {
        power(plus(gaussian_gram(z, z, sigma), 1e-10, identity(ALL)), 0.5), options.lambda};
    struct dense moments = times(nodes_of(&paper), transposed(nodes_of(&paper)));
    struct dense b = power(plus(scaled(1.0 / NODES, moments), paper.lambda, identity(ALL)), -1);
    for (size_t i = 0; i < STEPS; i++) {
        b = step(&paper, b);
        ck_assert_double_eq_tol(cdpp_likelihood_fit_history(fit)[i], objective(&paper, b), 1e-8);
    }
    ck_close(parameter_of(fit, CDPP_PARAMETER_TRACE), trace(b), 1e-8);
    dpp_arena_free(&options.node_arena);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
    cdpp_dataset_free(all);
}
END_TEST

/* Fits one pattern as its own nodes, and compares a(x,y) with k_x^T C k_y. */
static void compare(const cdpp_dataset *data, cdpp_options options, struct dense c, double share)
{
    const double probes[] = {0.2, 0.3, 0.25, 0.4, 0.8, 0.6}, *points = cdpp_dataset_points(data, 0);
    ck_ok(cdpp_options_set_nodes(&options, 2, points, NULL, c.rows));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    struct dense a =
        sandwich(gaussian_gram(dense_from(points, c.rows, 2), dense_from(probes, 3, 2), sigma), c);
    for (size_t i = 0; i < 3; i++)
        for (size_t j = 0; j < 3; j++) {
            double value;
            ck_ok(cdpp_likelihood_fit_evaluate(fit, probes + 2 * i, probes + 2 * j, 1, &value));
            ck_assert_double_eq_tol(value, a.at[i][j], share * trace(a));
        }
    dpp_arena_free(&options.node_arena);
    cdpp_likelihood_fit_free(fit);
}

static struct dense gram_of(const cdpp_dataset *data)
{
    struct dense x =
        dense_from(cdpp_dataset_points(data, 0), cdpp_dataset_pattern_size(data, 0), 2);
    return gaussian_gram(x, x, sigma);
}

/* C = K^-2 ((m^2 I + 4 m K / lambda)^(1/2) - m I) / 2 */
START_TEST(every_solver_reaches_the_closed_form)
{
    const double m = 16, lambda = 0.05;
    cdpp_dataset *data = spaced_in_box(2, 1, 16, 0.1);
    struct dense k = gram_of(data), one = identity(16);
    struct dense x = plus(power(plus(scaled(m * m, one), 4 * m / lambda, k), 0.5), -m, one);
    cdpp_options options = paper_options(sigma, lambda);
    options.solver = (cdpp_solver)_i;
    options.tolerance = 1e-13;
    compare(data, options, scaled(0.5, times(power(k, -2), x)), 1e-5);
    cdpp_dataset_free(data);
}
END_TEST

START_TEST(the_closed_form_has_its_two_limits)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 16, 0.1);
    cdpp_options small = paper_options(sigma, 1e-10), large = paper_options(sigma, 1e6);
    small.tolerance = 1e-14; /* the objective is nearly flat there */
    small.solver = large.solver = _i ? CDPP_SOLVER_CLOSED_FORM : CDPP_SOLVER_FACTORED;
    compare(data, small, scaled(sqrt(16 / small.lambda), power(gram_of(data), -1.5)), 1e-3);
    compare(data, large, scaled(1 / large.lambda, power(gram_of(data), -1)), 1e-3);

    small.solver = CDPP_SOLVER_CLOSED_FORM;
    cdpp_likelihood_fit *projection = fit_with(data, small);
    ck_assert_double_eq_tol(expected_count_of(projection), 16, 0.01);
    cdpp_likelihood_fit_free(projection);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, picard_follows_the_paper_step_for_step, 0, 2);
    tcase_add_loop_test(tests, every_solver_reaches_the_closed_form, 0, 3);
    tcase_add_loop_test(tests, the_closed_form_has_its_two_limits, 0, 2);
}
