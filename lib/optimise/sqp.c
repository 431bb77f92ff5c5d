#include "optimise/sqp.h"

#include "linalg/product.h"
#include "optimise/line_search.h"
#include "optimise/programme.h"

#include <math.h>
#include <string.h>

enum {
    N = DPP_MAX_VARIABLES
};

/* BFGS, with Powell's damping to keep the Hessian positive where the function is not convex. */
static void learn_curvature(struct iterate *at, size_t size, const double *step, double *change)
{
    double expected[N];
    dpp_apply_hessian(at, size, step, expected);
    double before = dpp_dot(step, expected, size), seen = dpp_dot(step, change, size);
    if (!(before > 0))
        return;
    double trust = seen < 0.2 * before ? 0.8 * before / (before - seen) : 1;
    for (size_t i = 0; i < size; i++)
        change[i] = trust * change[i] + (1 - trust) * expected[i];
    seen = dpp_dot(step, change, size);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < size; j++)
            at->hessian[i][j] += change[i] * change[j] / seen - expected[i] * expected[j] / before;
}

/* A point along a step. */
struct trial {
    const struct constrained_problem *problem;
    const double *from, *step;
    double x[N], gradient[N], value;
};

static cdpp_status try_length(void *context, double length, double *value)
{
    struct trial *trial = context;
    const struct constrained_problem *problem = trial->problem;
    for (size_t i = 0; i < problem->size; i++)
        trial->x[i] = fmax(trial->from[i] + length * trial->step[i], problem->lower[i]);
    TRY(problem->objective(problem->context, trial->x, &trial->value, trial->gradient));
    *value = trial->value;
    return CDPP_OK;
}

/* Moves along `step` as far as lowers the value enough, and sets `*moved` if that is anywhere. */
static cdpp_status take_step(const struct constrained_problem *problem, double *step,
                             struct iterate *at, double *value, double *gradient, bool *moved)
{
    const struct backtracking rule = {.sufficient = 1e-3,
                                      .least_factor = 0.15,
                                      .most_factor = 0.6,
                                      .blind_factor = 0.5,
                                      .trials = 20};
    size_t size = problem->size;
    struct trial trial = {.problem = problem, .from = at->x, .step = step};
    double length;
    TRY(dpp_line_search((struct line){try_length, &trial, *value, dpp_dot(gradient, step, size)},
                        rule, &length));
    *moved = length > 0;
    if (!*moved)
        return CDPP_OK;
    for (size_t i = 0; i < size; i++) {
        step[i] *= length;
        gradient[i] = trial.gradient[i] - gradient[i];
    }
    learn_curvature(at, size, step, gradient);
    memcpy(at->x, trial.x, size * sizeof *at->x);
    memcpy(gradient, trial.gradient, size * sizeof *gradient);
    *value = trial.value;
    return CDPP_OK;
}

cdpp_status dpp_sqp_minimise(const struct constrained_problem *problem, const struct job *job,
                             struct arena *arena, struct iterate *at, struct minimum *minimum)
{
    double gradient[N];
    size_t capacity = minimum->iterations;
    minimum->stop_reason = CDPP_STOP_ROUND_OFF;
    TRY(problem->objective(problem->context, at->x, &minimum->value, gradient));
    if (!isfinite(minimum->value))
        return FAIL(CDPP_ERROR_NUMERIC, "the likelihood cannot be evaluated in this window");

    for (bool moved = true; moved;) {
        double step[N];
        if (!dpp_programme_solve(problem, at, gradient, step, &minimum->withheld))
            break;
        double decrease = -dpp_dot(gradient, step, problem->size);
        if (decrease <= problem->tolerance || minimum->iterations >= problem->max_iterations) {
            minimum->stop_reason =
                decrease <= problem->tolerance ? CDPP_STOP_CONVERGED : CDPP_STOP_MAX_ITERATIONS;
            break;
        }
        TRY(dpp_job_progress(job, "fitting", 1 / (1 + log(decrease / problem->tolerance))));
        TRY(take_step(problem, step, at, &minimum->value, gradient, &moved));
        minimum->history = dpp_arena_grow(arena, minimum->history, &capacity,
                                          minimum->iterations + 1, sizeof(double));
        TRY(arena->status);
        if (moved)
            minimum->history[minimum->iterations++] = minimum->value;
        if (moved && problem->interrupts && problem->interrupts(problem->context)) {
            minimum->stop_reason = CDPP_STOP_NONE;
            break;
        }
    }
    return CDPP_OK;
}
