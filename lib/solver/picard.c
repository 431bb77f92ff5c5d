/* The paper's regularised Picard iteration, and the closed form that it is tested against. */
#include "solver/solver.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "solver/objective.h"
#include "solver/solution.h"

#include <math.h>

enum {
    DEFAULT_ITERATIONS = 10000
};

static const double paper_tolerance = 1e-5;

struct picard {
    struct objective *objective;
    struct matrix gradient, middle, product;
    double *values;
    struct eigen_work work;
};

/* The b >= 0 with b + lambda b^2 = q, in a form that does not cancel for a small lambda. */
static double shrink(double q, double lambda)
{
    return 2 * q / (1 + sqrt(1 + 4 * lambda * q));
}

/* B' = ((I + 4 lambda q)^(1/2) - I) / (2 lambda). With a square W, the paper's q(B) is
 * W (I + W^T (lambda W - grad f / 2)) W^T. */
static cdpp_status take_step(const struct picard *picard, double lambda, struct matrix factor)
{
    dpp_add_scaled(-2 * lambda, factor.data, picard->gradient.data, factor.rows * factor.columns);
    dpp_multiply(-0.5, factor, TRANSPOSED, picard->gradient, PLAIN, 0, picard->middle);
    dpp_matrix_add_diagonal(picard->middle, 1);
    dpp_multiply(1, factor, PLAIN, picard->middle, PLAIN, 0, picard->product);
    dpp_multiply(1, picard->product, PLAIN, factor, TRANSPOSED, 0, picard->middle);

    TRY(dpp_eigen(picard->middle, picard->values, picard->work));
    for (size_t j = 0; j < factor.columns; j++)
        picard->values[j] = sqrt(shrink(fmax(picard->values[j], 0), lambda));
    dpp_matrix_transpose(picard->middle, factor);
    dpp_matrix_scale_columns(factor, picard->values);
    return CDPP_OK;
}

static cdpp_status evaluate(const struct picard *picard, struct matrix factor,
                            const struct job *job, double *value)
{
    TRY(dpp_objective_evaluate(picard->objective, factor, job, value, picard->gradient));
    return dpp_objective_require_finite(picard->objective, *value);
}

static cdpp_status iterate(const struct problem *problem, struct stopping stopping,
                           const struct job *job, struct arena *arena, struct solution *solution)
{
    size_t order = problem->feature_count;
    struct matrix factor = dpp_matrix_new(arena, order, order);
    struct picard picard = {.gradient = dpp_matrix_new(arena, order, order),
                            .middle = dpp_matrix_new(arena, order, order),
                            .product = dpp_matrix_new(arena, order, order),
                            .values = NEW(arena, double, order),
                            .work = dpp_eigen_work(arena, order)};
    TRY(dpp_objective_create(problem, order, job, arena, &picard.objective));
    for (size_t i = 0; i < order; i++)
        row_of(factor, i)[i] = 1 / sqrt(problem->moments[i] + problem->lambda);
    TRY(evaluate(&picard, factor, job, &solution->objective));

    solution->stop_reason = CDPP_STOP_MAX_ITERATIONS;
    for (double done = 0; solution->iterations < stopping.max_iterations;) {
        double before = solution->objective, value = 0;
        TRY(take_step(&picard, problem->lambda, factor));
        TRY(evaluate(&picard, factor, job, &value));
        if (value > before) { /* which only rounding can do */
            solution->stop_reason = CDPP_STOP_ROUND_OFF;
            break;
        }
        TRY(dpp_solution_record(solution, value));
        if (before - value <= stopping.tolerance * fabs(value)) {
            solution->stop_reason = CDPP_STOP_SMALL_CHANGE;
            break;
        }
        done = fmax(done, log((before - value) / fabs(value)) / log(stopping.tolerance));
        TRY(dpp_job_progress(job, "fitting", done));
    }
    return dpp_solution_set_factor(solution, factor);
}

cdpp_status dpp_solve_picard(const struct problem *problem, struct stopping stopping,
                             const struct job *job, struct solution *solution)
{
    if (stopping.tolerance == 0)
        stopping.tolerance = paper_tolerance;
    if (stopping.max_iterations == 0)
        stopping.max_iterations = DEFAULT_ITERATIONS;
    struct arena arena = {0};
    TRY(dpp_arena_finish(&arena, iterate(problem, stopping, job, &arena, solution)));
    TRY(dpp_solution_trim(problem, 1e-12, solution));
    TRY(dpp_solution_assess(problem, job, solution));
    return dpp_job_progress(job, "fitting", 1);
}

/* The pattern spans the first features, and there B is diagonal with b + d b^2 = 1 / lambda. */
cdpp_status dpp_solve_closed_form(const struct problem *problem, const struct job *job,
                                  struct solution *solution)
{
    size_t rank = min_size(dpp_problem_total(problem), problem->feature_count);
    solution->factor = dpp_matrix_new(&solution->factor_arena, problem->feature_count, rank);
    TRY(solution->factor_arena.status);
    for (size_t i = 0; i < rank; i++)
        row_of(solution->factor, i)[i] = sqrt(shrink(1 / problem->lambda, problem->moments[i]));
    solution->stop_reason = CDPP_STOP_NONE;
    return dpp_solution_assess(problem, job, solution);
}
