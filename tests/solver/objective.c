/* The objective, its gradient and the two solvers, on random features. */
#include "harness/dense.h"
#include "harness/fits.h"

#include "linalg/runtime.h"
#include "solver/objective.h"
#include "solver/solution.h"
#include "support/random.h"

enum {
    FEATURES = 24,
    RANK = 6
};

static struct matrix random_matrix(struct arena *arena, cdpp_rng *rng, size_t rows, size_t columns)
{
    struct matrix m = dpp_matrix_new(arena, rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        m.data[i] = dpp_rng_normal(rng);
    return m;
}

/* Patterns of 0 to 4 points. */
static struct problem random_problem(struct arena *arena, cdpp_rng *rng, size_t count,
                                     double lambda)
{
    struct matrix *patterns = NEW(arena, struct matrix, count);
    double *moments = NEW(arena, double, FEATURES);
    for (size_t l = 0; l < count; l++)
        patterns[l] = random_matrix(arena, rng, (4 + l) % 5, FEATURES);
    for (size_t i = 0; i < FEATURES; i++)
        moments[i] = pow(0.9, (double)i);
    return (struct problem){patterns, count, FEATURES, moments, lambda, 0};
}

static double slow_objective(const struct problem *problem, struct matrix factor)
{
    struct dense w = dense_from(factor.data, FEATURES, factor.columns), d = identity(FEATURES);
    for (size_t i = 0; i < FEATURES; i++)
        d.at[i][i] = problem->moments[i];
    double value = log_det(plus(identity(w.columns), 1, sandwich(w, d)));
    for (size_t l = 0; l < problem->pattern_count; l++) {
        struct matrix f = problem->patterns[l];
        struct dense y = times(dense_from(f.data, f.rows, FEATURES), w);
        struct dense gram = plus(times(y, transposed(y)), problem->ridge, identity(f.rows));
        value -= log_det(gram) / (double)problem->pattern_count;
    }
    return value + problem->lambda * trace(times(transposed(w), w));
}

START_TEST(the_gradient_is_that_of_the_formula)
{
    struct arena arena = {0};
    struct job job = dpp_job_start(NULL, false);
    cdpp_rng rng = dpp_rng_seeded(_i);
    struct problem problem = random_problem(&arena, &rng, 1 + 3 * _i, 0.3);
    problem.ridge = _i % 2 * 0.1;
    struct matrix w = random_matrix(&arena, &rng, FEATURES, RANK),
                  gradient = dpp_matrix_clone(&arena, w);
    struct objective *objective;
    double value, h = 1e-5;
    ck_ok(dpp_objective_create(&problem, RANK, &job, &arena, &objective));
    ck_ok(dpp_objective_evaluate(objective, w, &job, &value, gradient));
    ck_assert_double_eq_tol(value, slow_objective(&problem, w), 1e-10);
    for (size_t i = _i; i < FEATURES * RANK; i += 7) {
        w.data[i] += h;
        double above = slow_objective(&problem, w);
        w.data[i] -= 2 * h;
        ck_assert_double_eq_tol(gradient.data[i], (above - slow_objective(&problem, w)) / (2 * h),
                                1e-7);
        w.data[i] += h;
    }
    dpp_arena_free(&arena);
}
END_TEST

static void check_descent(const struct problem *problem, const struct solution *solution)
{
    for (size_t i = 1; i < solution->iterations; i++)
        ck_assert_double_le(solution->history[i], solution->history[i - 1]);
    ck_assert_double_eq_tol(solution->objective, slow_objective(problem, solution->factor), 1e-8);
}

/* So large a lambda makes the problem nearly convex. Many small patterns need a rank well above
 * their size, so the factored solver has to grow. */
START_TEST(both_solvers_fall_to_one_optimum)
{
    struct arena arena = {0};
    struct job job = dpp_job_start(NULL, false);
    cdpp_rng rng = dpp_rng_seeded(_i);
    struct problem problem = random_problem(&arena, &rng, _i ? 200 * _i : 1, 20);
    struct solution picard = {0}, factored = {0};
    ck_ok(dpp_solve_picard(&problem, (struct stopping){1e-6, 0}, &job, &picard));
    ck_ok(dpp_solve_factored(&problem, (struct stopping){1e-9, 0}, &job, &factored));
    ck_assert_int_eq(picard.stop_reason, CDPP_STOP_SMALL_CHANGE);
    ck_assert_int_eq(factored.stop_reason, CDPP_STOP_CONVERGED);
    check_descent(&problem, &picard);
    check_descent(&problem, &factored);
    ck_assert(factored.objective < picard.objective &&
              picard.objective < factored.objective + 0.05);
    ck_assert_double_lt(factored.optimality, 1e-3);
    ck_assert(_i ? factored.factor.columns > 7 : factored.factor.columns == 4);

    factored.factor = dpp_matrix_clone(&arena, columns_of(factored.factor, 0, 4));
    dpp_matrix_scale(factored.factor, 0.5);
    ck_ok(dpp_solution_assess(&problem, &job, &factored));
    ck_assert_double_gt(factored.optimality, 0.5);
    dpp_solution_free(&picard);
    dpp_solution_free(&factored);
    dpp_arena_free(&arena);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_gradient_is_that_of_the_formula, 0, 4);
    tcase_add_loop_test(tests, both_solvers_fall_to_one_optimum, 0, 3);
}
