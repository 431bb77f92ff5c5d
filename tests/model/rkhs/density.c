/* The paper's model is a density, however few nodes its fit had to hide mass between. */
#include "harness/fits.h"
#include "harness/models.h"

#include "gram/overlap.h"
#include "linalg/runtime.h"
#include "quadrature/quadrature.h"

#include <stdlib.h>

enum {
    CENTRES = 3,
    PROBES = 20000
};

/* The last centre lies outside the box, as it may for a part of the window. */
START_TEST(overlaps_are_those_of_a_gauss_rule)
{
    struct kernel kernel = {.bandwidth_count = 2, .bandwidths = {0.4, _i ? 1e200 : 0.9}};
    struct point_list centres = {(double[]){1.2, -1, 2.5, 0.3, 3.4, 2}, CENTRES, 2};
    cdpp_window *box = rectangle(1, 3, -2, 1);
    struct job job = dpp_job_start(NULL, false);
    struct arena arena = {0};
    struct quadrature rule;
    ck_ok(dpp_quadrature_gauss(box, (double[]){8, 4}, &arena, &rule));
    struct matrix overlaps = dpp_matrix_new(&arena, CENTRES, CENTRES),
                  values = dpp_matrix_new(&arena, CENTRES, rule.nodes.rows);
    ck_ok(dpp_overlaps(&kernel, centres, box, &job, overlaps));
    ck_ok(dpp_kernel_block(&kernel, centres, points_in(rule.nodes), values));
    for (size_t i = 0; i < CENTRES; i++) {
        for (size_t j = 0; j < CENTRES; j++) {
            double sum = 0;
            for (size_t q = 0; q < rule.nodes.rows; q++)
                sum += rule.weights[q] * row_of(values, i)[q] * row_of(values, j)[q];
            ck_assert_double_eq_tol(row_of(overlaps, i)[j], sum / box->volume, 1e-7);
        }
    }
    dpp_arena_free(&arena);
    cdpp_window_free(box);
}
END_TEST

static struct tally mean_intensity(const cdpp_likelihood_fit *fit, size_t dimension)
{
    cdpp_correlation_fit *correlation = correlation_of(fit);
    cdpp_rng rng = dpp_rng_seeded(99);
    double *points = calloc(PROBES * dimension, sizeof *points),
           *values = calloc(PROBES, sizeof *values);
    struct tally tally = {0};
    for (size_t i = 0; i < PROBES * dimension; i++)
        points[i] = cdpp_rng_uniform(&rng);
    ck_ok(cdpp_correlation_fit_intensity(correlation, points, PROBES, values));
    for (size_t i = 0; i < PROBES; i++)
        tally_add(&tally, values[i]);
    free(values);
    free(points);
    cdpp_correlation_fit_free(correlation);
    return tally;
}

static int is_exact(const cdpp_likelihood_fit *fit, const cdpp_dataset *data)
{
    double scores[4];
    int exact = -1;
    ck_ok(cdpp_likelihood_fit_score(fit, data, NULL, scores, &exact));
    return exact;
}

/* A cap of 40 on the rank gives the fit 640 random nodes, or a Gauss rule of 160. A lambda of 0 is
 * tuned. */
static const struct {
    size_t dimension;
    cdpp_kernel_type kernel;
    double sigma, lambda;
    size_t nodes; /* uniform ones that are asked for */
    int exact;
} cases[] = {{10, CDPP_KERNEL_GAUSSIAN, 0.7, 1e-3, 0, 1}, {5, CDPP_KERNEL_GAUSSIAN, 0.3, 0, 0, 1},
             {6, CDPP_KERNEL_LAPLACE, 0.5, 1e-3, 0, 0},   {2, CDPP_KERNEL_LAPLACE, 0.5, 0, 0, 1},
             {2, CDPP_KERNEL_GAUSSIAN, 0.15, 0, 60, 1},   {4, CDPP_KERNEL_LAPLACE, 0.5, 0, 60, 0}};

START_TEST(the_expected_count_is_the_integral_of_the_intensity)
{
    cdpp_dataset *data = spaced_in_box(cases[_i].dimension, 4, 10, 0.2);
    cdpp_options options = paper_options(cases[_i].sigma, cases[_i].lambda);
    options.kernel.type = cases[_i].kernel;
    options.max_rank = 40;
    if (cases[_i].nodes > 0)
        ck_ok(cdpp_options_set_quadrature(&options, CDPP_QUADRATURE_UNIFORM, cases[_i].nodes));
    cdpp_likelihood_fit *fit = fit_with(data, options);
    struct tally intensity = mean_intensity(fit, cases[_i].dimension);
    ck_mean(intensity, expected_count_of(fit));
    ck_assert_int_eq(is_exact(fit, data), cases[_i].exact);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

/* They define the paper's estimator, so its objective is that of its scores. */
START_TEST(the_papers_own_nodes_stay_but_are_not_exact)
{
    cdpp_dataset *data = spaced_in_box(_i ? 5 : 2, 4, 6, 0.2);
    cdpp_options options = paper_options(0.3, 0.02);
    options.tolerance = 1e-9;
    ck_ok(cdpp_options_set_quadrature(&options, CDPP_QUADRATURE_UNIFORM, 100));
    cdpp_likelihood_fit *fit = fit_with(data, options), *loaded = NULL;
    ck_assert_double_eq_tol(cdpp_likelihood_fit_objective(fit),
                            0.02 * parameter_of(fit, CDPP_PARAMETER_TRACE) - mean_score(fit, data),
                            1e-6);
    size_t size = cdpp_likelihood_fit_saved_size(fit);
    unsigned char *bytes = malloc(size);
    ck_ok(cdpp_likelihood_fit_save_bytes(fit, bytes, size));
    ck_ok(cdpp_likelihood_fit_load_bytes(bytes, size, NULL, &loaded));
    ck_assert(!is_exact(fit, data) && !is_exact(loaded, data));
    free(bytes);
    cdpp_likelihood_fit_free(loaded);
    cdpp_likelihood_fit_free(fit);
    cdpp_dataset_free(data);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, overlaps_are_those_of_a_gauss_rule, 0, 2);
    tcase_add_loop_test(tests, the_expected_count_is_the_integral_of_the_intensity, 0,
                        COUNT_OF(cases));
    tcase_add_loop_test(tests, the_papers_own_nodes_stay_but_are_not_exact, 0, 2);
}
