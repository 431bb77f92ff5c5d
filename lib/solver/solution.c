#include "solver/solution.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "solver/directions.h"
#include "solver/objective.h"

#include <math.h>

void dpp_solution_free(struct solution *solution)
{
    dpp_arena_free(&solution->arena);
    dpp_arena_free(&solution->factor_arena);
    *solution = (struct solution){0};
}

cdpp_status dpp_solution_set_factor(struct solution *solution, struct matrix factor)
{
    struct arena arena = {0};
    struct matrix copy = dpp_matrix_clone(&arena, factor);
    TRY(arena.status);
    dpp_arena_free(&solution->factor_arena);
    solution->factor_arena = arena;
    solution->factor = copy;
    return CDPP_OK;
}

cdpp_status dpp_solution_record(struct solution *solution, double objective)
{
    const size_t first_room = 1024; /* so that few fits allocate in an iteration */
    solution->history =
        dpp_arena_grow(&solution->arena, solution->history, &solution->history_room,
                       max_size(solution->iterations + 1, first_room), sizeof(double));
    TRY(solution->arena.status);
    solution->history[solution->iterations++] = solution->objective = objective;
    return CDPP_OK;
}

/* A column w stands for about w^T (D + lambda I) w points, when that is small. */
static cdpp_status trim(const struct problem *problem, double negligible, struct arena *arena,
                        struct solution *solution)
{
    struct matrix factor = solution->factor, turned = dpp_matrix_clone(arena, factor);
    struct matrix axes = dpp_matrix_new(arena, factor.columns, factor.columns);
    double *sizes = NEW(arena, double, factor.columns);
    struct eigen_work work = dpp_eigen_work(arena, factor.columns);
    TRY(arena->status);
    for (size_t i = 0; i < factor.rows; i++)
        dpp_matrix_scale(rows_of(turned, i, 1), sqrt(problem->moments[i] + problem->lambda));
    dpp_multiply_self(1, turned, TRANSPOSED, 0, axes);
    TRY(dpp_eigen(axes, sizes, work));

    size_t rank = factor.columns, least = dpp_problem_largest(problem);
    while (rank > least && sizes[rank - 1] < negligible)
        rank--;
    turned = columns_of(turned, 0, rank);
    dpp_multiply(1, factor, PLAIN, rows_of(axes, 0, rank), TRANSPOSED, 0, turned);
    return dpp_solution_set_factor(solution, turned);
}

cdpp_status dpp_solution_trim(const struct problem *problem, double negligible,
                              struct solution *solution)
{
    if (solution->factor.columns <= dpp_problem_largest(problem))
        return CDPP_OK;
    struct arena arena = {0};
    return dpp_arena_finish(&arena, trim(problem, negligible, &arena, solution));
}

static cdpp_status evaluate(const struct problem *problem, const struct job *job,
                            struct arena *arena, struct solution *solution)
{
    struct objective *objective = NULL;
    TRY(dpp_objective_create(problem, solution->factor.columns, job, arena, &objective));
    struct matrix gradient = dpp_matrix_clone(arena, solution->factor);
    TRY(arena->status);
    TRY(dpp_objective_evaluate(objective, solution->factor, job, &solution->objective, gradient));
    return dpp_objective_require_finite(objective, solution->objective);
}

cdpp_status dpp_solution_evaluate(const struct problem *problem, const struct job *job,
                                  struct solution *solution)
{
    struct arena arena = {0};
    return dpp_arena_finish(&arena, evaluate(problem, job, &arena, solution));
}

cdpp_status dpp_solution_assess(const struct problem *problem, const struct job *job,
                                struct solution *solution)
{
    TRY(dpp_solution_evaluate(problem, job, solution));
    struct arena arena = {0};
    struct directions directions;
    cdpp_status status =
        dpp_directions_to_add(problem, solution->factor, 0, job, &arena, &directions);
    if (status == CDPP_OK)
        solution->optimality = dpp_directions_optimality(directions);
    return dpp_arena_finish(&arena, status);
}
