/* The Fredholm determinant, exact and sampled. */
#include "harness/dense.h"
#include "harness/fits.h"

#include "fredholm/determinant.h"
#include "linalg/runtime.h"

enum {
    MODES = 8
};

static double eigenvalue(size_t j)
{
    return 20 / square(1.0 + (double)j);
}

/* Products of sines, which are orthonormal. A reflection mixes them, and keeps the operator. */
static cdpp_status sines(const void *context, struct point_list points, size_t first,
                         struct matrix values)
{
    (void)context, (void)first;
    for (size_t q = 0; q < points.count; q++) {
        double modes[MODES], sum = 0;
        for (size_t j = 0; j < MODES; j++) {
            modes[j] = sqrt(eigenvalue(j));
            for (size_t k = 0; k < points.dimension; k++)
                modes[j] *= sqrt(2) * sin((double)(j + 1) * DPP_PI * point_at(points, q)[k]);
            sum += modes[j];
        }
        for (size_t j = 0; j < MODES; j++)
            row_of(values, j)[q] = modes[j] - 2 * sum / MODES;
    }
    return CDPP_OK;
}

START_TEST(an_operator_with_known_eigenvalues)
{
    struct arena arena = {0};
    struct job job = dpp_job_start(NULL, false);
    cdpp_window *window = unit_box(_i);
    struct kernel kernel = {.bandwidth_count = 1, .bandwidths = {0.1}};
    struct nodes nodes;
    double moments[MODES * MODES], expected = 0;
    ck_ok(dpp_nodes_choose(window, (struct integrand){&kernel, 0.1, 0.002, 100}, &job, &arena,
                           &nodes));
    ck_ok(dpp_fredholm_moments((struct functions){MODES, 0, sines, NULL}, nodes, &job,
                               matrix_over(moments, MODES, MODES)));
    dpp_matrix_mirror(matrix_over(moments, MODES, MODES));
    for (size_t j = 0; j < MODES; j++)
        expected += log1p(eigenvalue(j));
    ck_assert_double_eq_tol(log_det(plus(identity(MODES), 1, dense_from(moments, MODES, MODES))),
                            expected, 1e-5);
    cdpp_window_free(window);
    dpp_arena_free(&arena);
}
END_TEST

static double determinant_by(const cdpp_likelihood_fit *fit, cdpp_quadrature rule, size_t count,
                             uint64_t seed)
{
    cdpp_options options = options_for(CDPP_MODEL_AUTO);
    double value;
    options.seed = seed;
    ck_ok(cdpp_options_set_quadrature(&options, rule, count));
    ck_ok(cdpp_likelihood_fit_log_determinant(fit, &options, &value));
    return value;
}

START_TEST(the_sampled_one_is_within_its_bound)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 10, 0.1);
    cdpp_likelihood_fit *fit = fit_with(data, paper_options(0.2, 0.05));
    double exact, c_n, bound, last = INFINITY;
    ck_ok(cdpp_likelihood_fit_log_determinant(fit, NULL, &exact));
    ck_assert_double_eq_tol(determinant_by(fit, CDPP_QUADRATURE_GAUSS, 4000, 1), exact, 1e-4);
    for (size_t count = 40; count <= 4000; count *= 10) {
        double worst = 0;
        ck_ok(cdpp_likelihood_fit_log_determinant_bound(fit, count, 0.05, &c_n, &bound));
        for (uint64_t seed = 0; seed < 20; seed++)
            worst = fmax(worst,
                         fabs(determinant_by(fit, CDPP_QUADRATURE_UNIFORM, count, seed) - exact));
        ck_assert(worst > 0 && worst < bound && worst < last);
        ck_assert_double_le(bound, c_n * parameter_of(fit, CDPP_PARAMETER_TRACE));
        last = worst;
    }
    ck_assert_double_eq(determinant_by(fit, CDPP_QUADRATURE_UNIFORM, 0, 5),
                        determinant_by(fit, CDPP_QUADRATURE_UNIFORM, 1000, 5));
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* With kappa = 1 and l = 1/2, delta = 4 / e^3 makes the paper's logarithm 3. */
START_TEST(c_n_is_the_papers)
{
    ck_close(dpp_fredholm_sampling_error(1, 0.5, 300, 4 * exp(-3)), 4.0 / 300 + 0.1, 1e-12);
}
END_TEST

START_TEST(unusable_nodes_are_refused)
{
    cdpp_dataset *data = spaced_in_box(2, 1, 5, 0.1);
    cdpp_options options = paper_options(1e-4, 0.1);
    cdpp_likelihood_fit *fit;
    ck_refused(cdpp_likelihood_fit_create(data, &options, &fit), CDPP_ERROR_LIMIT, "raise sigma");
    ck_ok(cdpp_options_set_nodes(&options, 2, (double[]){0.5, 0.5, 0.5, 2}, NULL, 2));
    ck_refused(cdpp_likelihood_fit_create(data, &options, &fit), CDPP_ERROR_OUTSIDE, "node 2");
    ck_ok(cdpp_options_set_nodes(&options, 1, (double[]){0.5}, NULL, 1));
    ck_refused(cdpp_likelihood_fit_create(data, &options, &fit), CDPP_ERROR_ARGUMENT,
               "dimension 1");
    dpp_arena_free(&options.node_arena);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_operator_with_known_eigenvalues, 1, 4);
    tcase_add_test(tests, the_sampled_one_is_within_its_bound);
    tcase_add_test(tests, c_n_is_the_papers);
    tcase_add_test(tests, unusable_nodes_are_refused);
}
