/* The minimisers and the root finder, on problems whose answers are known. */
#include "harness/harness.h"

#include "linalg/product.h"
#include "optimise/lbfgs.h"
#include "optimise/root.h"
#include "optimise/sqp.h"

static cdpp_status distance_from(void *target, const double *x, double *value, double *gradient)
{
    for (size_t i = 0; i < 3; i++)
        gradient[i] = x[i] - ((const double *)target)[i];
    *value = dpp_dot(gradient, gradient, 3) / 2;
    return CDPP_OK;
}

/* The nearest point of a simplex: inside, on a face, on an edge and at a corner. */
START_TEST(sqp_projects_onto_the_feasible_set)
{
    static double targets[][3] = {{0.2, 0.3, 0.1}, {0.5, 0.4, 0.4}, {0.9, 0.5, -1}, {-1, -2, -3}};
    static const double nearest[][3] = {{0.2, 0.3, 0.1}, {0.4, 0.3, 0.3}, {0.7, 0.3, 0}, {0, 0, 0}};
    struct constrained_problem problem = {
        3,     (double[]){0, 0, 0},  (double[]){1, 1, 1}, distance_from, targets[_i],
        1e-14, .max_iterations = 100};
    struct iterate at = {.x = {0.1, 0.1, 0.7}, .hessian = {{9}, {0, 0.1}, {0, 0, 3}}};
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct arena arena = {0};
    struct minimum descent = {0};
    ck_ok(dpp_sqp_minimise(&problem, &job, &arena, &at, &descent));
    ck_assert_int_eq(descent.stop_reason, CDPP_STOP_CONVERGED);
    for (size_t i = 0; i < 3; i++)
        ck_assert_double_eq_tol(at.x[i], nearest[_i][i], 1e-6);
    for (size_t i = 1; i < descent.iterations; i++)
        ck_assert_double_lt(descent.history[i], descent.history[i - 1]);
    dpp_arena_free(&arena);
}
END_TEST

static double length_of(const void *unused, const double *x, double *gradient)
{
    (void)unused;
    double length = sqrt(dpp_dot(x, x, 3));
    for (size_t i = 0; i < 3; i++)
        gradient[i] = x[i] / length;
    return length;
}

static cdpp_status distance_within_ball(void *target, const double *x, double *value,
                                        double *gradient)
{
    TRY(distance_from(target, x, value, gradient));
    *value = dpp_dot(x, x, 3) < 1 ? *value : INFINITY;
    return CDPP_OK;
}

/* The target lies 3 from the centre, so the wall withholds (3 - r)^2 / 2 at a radius r of 0.96
 * to 1. Halving steps alone would stop where the first meets the wall, at twice that. */
START_TEST(sqp_slides_along_a_wall)
{
    double target[] = {2, 2, 1};
    struct constrained_problem problem = {.size = 3,
                                          .lower = (double[]){-9, -9, -9},
                                          .constraint = (double[3]){0},
                                          .objective = distance_within_ball,
                                          .context = target,
                                          .tolerance = 1e-4,
                                          .max_iterations = 100,
                                          .wall = {length_of, NULL}};
    struct iterate at = {.x = {0.1, -0.9, 0.1}, .hessian = {{0.1}, {0, 9}, {0, 0, 3}}};
    struct job job = {.options = dpp_options_or_defaults(NULL), .threads = 1};
    struct arena arena = {0};
    struct minimum descent = {0};
    ck_ok(dpp_sqp_minimise(&problem, &job, &arena, &at, &descent));
    ck_assert_int_eq(descent.stop_reason, CDPP_STOP_CONVERGED);
    ck_assert(2 < descent.value && descent.value < square(3 - 0.96) / 2 + 1e-3);
    ck_assert_double_eq_tol(descent.withheld, descent.value, descent.value / 2);
    dpp_arena_free(&arena);
}
END_TEST

static cdpp_status rosenbrock(void *context, const double *x, double *value, double *gradient)
{
    (void)context;
    double valley = x[1] - square(x[0]);
    *value = square(1 - x[0]) + 100 * square(valley);
    gradient[0] = -2 * (1 - x[0]) - 400 * x[0] * valley;
    gradient[1] = 200 * valley;
    return CDPP_OK;
}

static void shorten(void *context, double *vector)
{
    (void)context;
    vector[0] /= 100;
    vector[1] /= 100;
}

START_TEST(lbfgs_follows_a_curved_valley)
{
    struct arena arena = {0};
    struct lbfgs search;
    bool moved = true;
    ck_ok(dpp_lbfgs_start((struct smooth_problem){2, rosenbrock, shorten, NULL},
                          (double[]){-1.2, 1}, &arena, &search));
    for (int step = 0; step < 1000 && moved && dpp_lbfgs_aim(&search) > 1e-16; step++)
        ck_ok(dpp_lbfgs_step(&search, &moved));
    ck_assert_double_eq_tol(search.x[0], 1, 1e-5);
    ck_assert_double_eq_tol(search.x[1], 1, 1e-5);
    dpp_arena_free(&arena);
}
END_TEST

static bool square_is_below(const void *target, double x)
{
    return x * x < *(const double *)target;
}

START_TEST(bisection_brackets_a_root_to_rounding)
{
    struct bracket root = dpp_bisect(square_is_below, &(double){2}, (struct bracket){0, 2}, 0, 0);
    ck_assert_double_eq(nextafter(root.low, 2), root.high);
    ck_assert_double_eq_tol(root.low, M_SQRT2, 1e-15);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, sqp_projects_onto_the_feasible_set, 0, 4);
    tcase_add_test(tests, sqp_slides_along_a_wall);
    tcase_add_test(tests, lbfgs_follows_a_curved_valley);
    tcase_add_test(tests, bisection_brackets_a_root_to_rounding);
}
