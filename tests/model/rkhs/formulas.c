/* What a fit of the paper's model reports, against dense formulas on its representer form. */
#include "harness/dense.h"
#include "harness/fits.h"

enum {
    NODES = 12
};

static const double sigma = 0.6, volume = 6;
static const double probes[] = {0.2, 0.3, 0.5, 0.7, 1.6, 2.4};

struct example {
    cdpp_dataset *data, *nodes;
    cdpp_likelihood_fit *fit;
    struct dense centres, c; /* a(x,y) = k_x^T C k_y */
    double background;
};

static struct dense matrix_of(const cdpp_likelihood_fit *fit, cdpp_parameter parameter,
                              size_t columns)
{
    double values[DENSE_ROOM * DENSE_ROOM];
    ck_ok(cdpp_likelihood_fit_parameter(fit, parameter, values, COUNT_OF(values)));
    return dense_from(values, cdpp_likelihood_fit_parameter_size(fit, parameter) / columns,
                      columns);
}

static struct example make_example(bool calibrate)
{
    cdpp_window *window;
    ck_ok(cdpp_window_create_box(2, (double[]){0, 0}, (double[]){2, 3}, &window));
    struct example e = {.data = spaced_patterns(window, 3, 4, 0.4, 1),
                        .nodes = spaced_patterns(window, 2, NODES, 0.3, 2)};
    cdpp_options options = paper_options(sigma, 0.02);
    options.calibrate = calibrate;
    ck_ok(cdpp_options_set_nodes(&options, 2, cdpp_dataset_points(e.nodes, 0), NULL, NODES));
    e.fit = fit_with(e.data, options);
    struct dense factor =
        matrix_of(e.fit, CDPP_PARAMETER_FACTOR, (size_t)parameter_of(e.fit, CDPP_PARAMETER_RANK));
    e.centres = matrix_of(e.fit, CDPP_PARAMETER_CENTRES, 2);
    e.c = times(factor, transposed(factor));
    e.background = parameter_of(e.fit, CDPP_PARAMETER_BACKGROUND);
    ck_assert(calibrate ? e.background > 0 : e.background == 0);
    dpp_arena_free(&options.node_arena);
    cdpp_window_free(window);
    return e;
}

static void free_example(struct example *e)
{
    cdpp_likelihood_fit_free(e->fit);
    cdpp_dataset_free(e->nodes);
    cdpp_dataset_free(e->data);
}

static struct dense points_of(const cdpp_dataset *data, size_t l)
{
    return dense_from(cdpp_dataset_points(data, l), cdpp_dataset_pattern_size(data, l), 2);
}

static struct dense a_between(const struct example *e, struct dense x, struct dense y)
{
    return times(gaussian_gram(x, e->centres, sigma),
                 times(e->c, gaussian_gram(e->centres, y, sigma)));
}

/* L on one of the two sets of nodes. */
static struct dense operator_on(const struct example *e, size_t set)
{
    struct dense nodes = points_of(e->nodes, set);
    return scaled(volume / NODES, a_between(e, nodes, nodes));
}

START_TEST(scores_are_the_janossy_density)
{
    struct example e = make_example(_i);
    double scores[4], determinant,
        normaliser = log_det(plus(identity(NODES), 1, operator_on(&e, 0)));
    ck_ok(cdpp_dataset_add(e.data, cdpp_dataset_window(e.data, 0), NULL, 0));
    ck_ok(cdpp_likelihood_fit_score(e.fit, e.data, NULL, scores, NULL));
    for (size_t l = 0; l < 4; l++) {
        struct dense x = points_of(e.data, l);
        double janossy = log_det(plus(a_between(&e, x, x), e.background, identity(x.rows)));
        ck_assert_double_eq_tol(scores[l], janossy - normaliser - e.background * volume, 1e-7);
    }
    ck_ok(cdpp_likelihood_fit_log_determinant(e.fit, NULL, &determinant));
    ck_assert_double_eq_tol(determinant, normaliser, 1e-8);

    ck_ok(cdpp_likelihood_fit_score(e.fit, e.nodes, NULL, scores, NULL));
    ck_assert_msg(_i ? isfinite(scores[0]) : scores[0] == -INFINITY, "beyond the rank: %g",
                  scores[0]);
    free_example(&e);
}
END_TEST

static void check_counts(const cdpp_correlation_fit *correlation, struct dense k, double background)
{
    double value, eigenvalues[NODES], cubes = 0;
    size_t count;
    ck_ok(cdpp_correlation_fit_expected_count(correlation, &value));
    ck_close(value, trace(k) + background, 1e-8);
    ck_ok(cdpp_correlation_fit_count_variance(correlation, &value));
    ck_close(value, trace(k) - trace(times(k, k)) + background, 1e-8);
    ck_ok(cdpp_correlation_fit_eigenvalues(correlation, eigenvalues, NODES, &count));
    for (size_t j = 0; j < count; j++)
        cubes += pow(eigenvalues[j], 3);
    ck_close(cubes, trace(times(k, times(k, k))), 1e-8);
}

/* Algorithm 2 as printed: C = Lambda^T Lambda, k(x,y) = k_x^T Omega k_y, and
 * Omega = Lambda^T (Lambda K_mp K_mp^T Lambda^T / p + gamma I)^-1 Lambda. */
START_TEST(algorithm_2_is_its_dense_formula)
{
    struct example e = make_example(_i % 2);
    const size_t set = _i / 2 % 2;
    const double gamma = _i / 4 ? 2.5 : 1, background = e.background / gamma;
    cdpp_options options = options_for(CDPP_MODEL_AUTO);
    cdpp_correlation_fit *correlation;
    if (set)
        ck_ok(cdpp_options_set_nodes(&options, 2, cdpp_dataset_points(e.nodes, 1), NULL, NODES));
    ck_ok(cdpp_correlation_fit_create(e.fit, gamma, &options, &correlation));

    struct dense one = identity(e.c.rows), lambda = power(plus(e.c, 1e-11, one), 0.5);
    struct dense half = times(lambda, gaussian_gram(e.centres, points_of(e.nodes, set), sigma));
    struct dense inner = plus(scaled(gamma, one), volume / NODES, times(half, transposed(half)));
    struct dense k = sandwich(gaussian_gram(e.centres, dense_from(probes, 3, 2), sigma),
                              sandwich(lambda, power(inner, -1)));
    for (size_t i = 0; i < 3; i++) {
        double value, here = k.at[i][i] + background, there = k.at[0][0] + background;
        ck_ok(cdpp_correlation_fit_evaluate(correlation, probes, probes + 2 * i, 1, &value));
        ck_assert_double_eq_tol(value, k.at[0][i], 1e-7);
        ck_ok(cdpp_correlation_fit_intensity(correlation, probes + 2 * i, 1, &value));
        ck_assert_double_eq_tol(value, here, 1e-7);
        ck_ok(
            cdpp_correlation_fit_pair_correlation(correlation, probes, probes + 2 * i, 1, &value));
        ck_assert_double_eq_tol(value, 1 - square(k.at[0][i]) / here / there, 1e-6);
    }
    struct dense l = operator_on(&e, set);
    check_counts(correlation, times(l, power(plus(l, gamma, identity(NODES)), -1)),
                 background * volume);
    dpp_arena_free(&options.node_arena);
    cdpp_correlation_fit_free(correlation);
    free_example(&e);
}
END_TEST

START_TEST(the_papers_number_of_nodes_is_enough)
{
    cdpp_dataset *data = spaced_in_box(1, 1, 4, 0.1);
    cdpp_likelihood_fit *fit = fit_with(data, paper_options(0.15, 0.1));
    cdpp_correlation_fit *exact = correlation_of(fit), *sampled;
    cdpp_options options = options_for(CDPP_MODEL_AUTO);
    double loose, tight, value, x = 0.4;
    ck_ok(cdpp_correlation_fit_nodes_needed(exact, 0.4, 0.05, &loose));
    ck_ok(cdpp_correlation_fit_nodes_needed(exact, 0.2, 0.05, &tight));
    ck_assert_double_eq_tol(tight, 4 * loose, 4);
    ck_ok(cdpp_options_set_quadrature(&options, CDPP_QUADRATURE_UNIFORM, (size_t)tight));
    ck_ok(cdpp_correlation_fit_create(fit, 1, &options, &sampled));
    ck_ok(cdpp_correlation_fit_intensity(sampled, &x, 1, &value));
    ck_assert(value > intensity_at(fit, &x) / 1.2 && value < intensity_at(fit, &x) / 0.8);
    cdpp_correlation_fit_free(sampled);
    cdpp_correlation_fit_free(exact);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, scores_are_the_janossy_density, 0, 2);
    tcase_add_loop_test(tests, algorithm_2_is_its_dense_formula, 0, 8);
    tcase_add_test(tests, the_papers_number_of_nodes_is_enough);
}
