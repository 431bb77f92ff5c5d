/* The search over the shares of the balls: its gradient, and its optimiser. */
#include "harness/patterns.h"

#include "linalg/product.h"
#include "model/stationary/estimate.h"
#include "model/stationary/mixture.h"

static struct job plain_job(void)
{
    return (struct job){.options = dpp_options_or_defaults(NULL), .threads = 1};
}

static void check_gradient(struct mixture *mixture)
{
    double shares[DPP_SHARES], gradient[DPP_SHARES], unused[DPP_SHARES], value, above, below,
        step = 1e-6;
    for (size_t j = 0; j < DPP_SHARES; j++)
        shares[j] = 0.05 + 0.01 * sin((double)j);
    ck_ok(dpp_mixture_likelihood(mixture, shares, &value, gradient));
    for (size_t j = 0; j < DPP_SHARES; j++) {
        shares[j] += step;
        ck_ok(dpp_mixture_likelihood(mixture, shares, &above, unused));
        shares[j] -= 2 * step;
        ck_ok(dpp_mixture_likelihood(mixture, shares, &below, unused));
        shares[j] += step;
        ck_assert_double_eq_tol(gradient[j], (above - below) / (2 * step),
                                1e-4 * (1 + fabs(gradient[j])));
    }
}

START_TEST(the_gradient_matches_finite_differences)
{
    static const struct {
        size_t dimension, count;
        bool polygon;
        cdpp_trend trend;
    } examples[] = {
        {1, 450, false, CDPP_TREND_NONE},
        {2, 30, false, CDPP_TREND_NONE},
        {2, 20, true, CDPP_TREND_LINEAR},
        {3, 15, false, CDPP_TREND_NONE},
    };
    cdpp_window *window = examples[_i].polygon ? holed_polygon() : unit_box(examples[_i].dimension);
    cdpp_dataset *dataset = spaced_patterns(window, 2, examples[_i].count, 0, 5);
    struct patterns patterns = dpp_dataset_patterns(dataset);
    struct job job = plain_job();
    struct arena arena = {0};
    struct estimate poisson;
    struct tiling tiling;
    struct mixture mixture;
    ck_ok(dpp_estimate_poisson(patterns, examples[_i].trend, &job, &arena, &poisson));
    ck_ok(dpp_tile(patterns, &poisson.process, dpp_effort_to_fit(window->dimension), &job, &arena,
                   &tiling));
    ck_ok(dpp_mixture_start(&tiling, &job, &arena, &mixture));
    check_gradient(&mixture);
    dpp_arena_free(&arena);
    cdpp_dataset_free(dataset);
    cdpp_window_free(window);
}
END_TEST

static cdpp_status distance_from(void *target, const double *x, double *value, double *gradient)
{
    for (size_t i = 0; i < 3; i++)
        gradient[i] = x[i] - ((const double *)target)[i];
    *value = dpp_dot(gradient, gradient, 3) / 2;
    return CDPP_OK;
}

/* The nearest point of a simplex: inside, on a face, on an edge and at a corner. */
START_TEST(descent_projects_onto_the_feasible_set)
{
    static double targets[][3] = {{0.2, 0.3, 0.1}, {0.5, 0.4, 0.4}, {0.9, 0.5, -1}, {-1, -2, -3}};
    static const double nearest[][3] = {{0.2, 0.3, 0.1}, {0.4, 0.3, 0.3}, {0.7, 0.3, 0}, {0, 0, 0}};
    struct constrained_problem problem = {
        3, (double[]){0, 0, 0}, (double[]){1, 1, 1}, distance_from, targets[_i], 1e-14, 100};
    struct iterate at = {.x = {0.1, 0.1, 0.7}, .hessian = {{9}, {0, 0.1}, {0, 0, 3}}};
    struct job job = plain_job();
    struct arena arena = {0};
    struct descent descent;
    ck_ok(dpp_minimise(&problem, &job, &arena, &at, &descent));
    ck_assert_int_eq(descent.stop_reason, CDPP_STOP_CONVERGED);
    for (size_t i = 0; i < 3; i++)
        ck_assert_double_eq_tol(at.x[i], nearest[_i][i], 1e-6);
    for (size_t i = 1; i < descent.iterations; i++)
        ck_assert_double_lt(descent.history[i], descent.history[i - 1]);
    dpp_arena_free(&arena);
}
END_TEST

START_TEST(running_out_of_iterations_is_not_convergence)
{
    cdpp_window *window = unit_box(2);
    cdpp_dataset *dataset = spaced_patterns(window, 1, 40, 0.1, 1);
    cdpp_options *options;
    cdpp_likelihood_fit *fit;
    ck_ok(cdpp_options_create(&options));
    ck_ok(cdpp_options_set_max_iterations(options, 1));
    ck_ok(cdpp_likelihood_fit_create(dataset, options, &fit));
    ck_assert_int_eq(cdpp_likelihood_fit_stop_reason(fit), CDPP_STOP_MAX_ITERATIONS);
    ck_assert_uint_eq(cdpp_likelihood_fit_iterations(fit), 1);
    ck_assert(has_warning(fit, CDPP_WARNING_NOT_CONVERGED));
    cdpp_likelihood_fit_free(fit);
    cdpp_options_free(options);
    cdpp_dataset_free(dataset);
    cdpp_window_free(window);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_gradient_matches_finite_differences, 0, 4);
    tcase_add_loop_test(tests, descent_projects_onto_the_feasible_set, 0, 4);
    tcase_add_test(tests, running_out_of_iterations_is_not_convergence);
}
