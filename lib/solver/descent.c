#include "solver/descent.h"

#include "linalg/product.h"
#include "solver/objective.h"
#include "solver/preconditioner.h"
#include "solver/solution.h"

#include <math.h>

enum {
    MEMORY = 6,  /* the steps that L-BFGS remembers */
    REFRESH = 8, /* the steps between updates of the preconditioner */
    MOST_TRIALS = 30
};

/* A step that was taken, and what it did to the gradient. */
struct secant {
    struct matrix step, change;
    double curvature; /* their inner product */
};

struct descent {
    struct objective *objective;
    struct preconditioner preconditioner;
    struct matrix factor, gradient, direction, trial, trial_gradient;
    double value;
    struct secant secants[MEMORY]; /* the newest first */
    size_t remembered;
};

static double inner(struct matrix a, struct matrix b)
{
    return dpp_dot(a.data, b.data, a.rows * a.columns);
}

static void add(double alpha, struct matrix from, struct matrix to)
{
    dpp_add_scaled(alpha, from.data, to.data, from.rows * from.columns);
}

static void exchange(struct matrix *a, struct matrix *b)
{
    struct matrix kept = *a;
    *a = *b;
    *b = kept;
}

static cdpp_status prepare(const struct problem *problem, struct matrix factor,
                           const struct job *job, struct arena *arena, struct descent *descent)
{
    size_t rows = factor.rows, columns = factor.columns;
    *descent = (struct descent){.preconditioner = dpp_preconditioner_new(rows, columns, arena)};
    struct matrix *singles[] = {&descent->factor, &descent->gradient, &descent->direction,
                                &descent->trial, &descent->trial_gradient};
    struct matrix room = dpp_matrix_new(arena, (COUNT_OF(singles) + 2 * MEMORY) * rows, columns);
    TRY(arena->status);
    for (size_t i = 0; i < COUNT_OF(singles); i++)
        *singles[i] = take_rows(&room, rows);
    for (size_t i = 0; i < MEMORY; i++) {
        descent->secants[i].step = take_rows(&room, rows);
        descent->secants[i].change = take_rows(&room, rows);
    }
    dpp_matrix_copy(factor, descent->factor);
    TRY(dpp_objective_create(problem, columns, job, arena, &descent->objective));
    TRY(dpp_objective_evaluate(descent->objective, descent->factor, job, &descent->value,
                               descent->gradient));
    return dpp_objective_require_finite(descent->objective, descent->value);
}

/* The two-loop recursion. The direction points uphill; this returns the slope along it. */
static double find_direction(struct descent *descent)
{
    struct matrix direction = descent->direction;
    const struct secant *secants = descent->secants;
    double shares[MEMORY];
    dpp_matrix_copy(descent->gradient, direction);
    for (size_t i = 0; i < descent->remembered; i++) {
        shares[i] = inner(secants[i].step, direction) / secants[i].curvature;
        add(-shares[i], secants[i].change, direction);
    }
    dpp_preconditioner_apply(&descent->preconditioner, direction);
    for (size_t i = descent->remembered; i-- > 0;)
        add(shares[i] - inner(secants[i].change, direction) / secants[i].curvature, secants[i].step,
            direction);
    return inner(descent->gradient, direction);
}

/* Moves to the trial point. The old factor and gradient become the new secant, unless f curved
 * downward along the step. */
static void accept(struct descent *descent, double value)
{
    exchange(&descent->factor, &descent->trial);
    exchange(&descent->gradient, &descent->trial_gradient);
    descent->value = value;
    add(-1, descent->factor, descent->trial);
    add(-1, descent->gradient, descent->trial_gradient);
    double curvature = inner(descent->trial, descent->trial_gradient);
    if (!(curvature > 0))
        return;

    struct secant oldest = descent->secants[MEMORY - 1];
    for (size_t i = MEMORY - 1; i > 0; i--)
        descent->secants[i] = descent->secants[i - 1];
    descent->secants[0] = (struct secant){descent->trial, descent->trial_gradient, curvature};
    descent->trial = oldest.step;
    descent->trial_gradient = oldest.change;
    descent->remembered = min_size(descent->remembered + 1, MEMORY);
}

/* Backtracks, along a parabola, until the step gains a share of what the slope promises. */
static cdpp_status search_line(struct descent *descent, double slope, const struct job *job,
                               bool *moved)
{
    double length = 1, value = 0, rounding = 1e-15 * fabs(descent->value);
    *moved = false;
    for (int trial = 0; trial < MOST_TRIALS && length * slope > rounding; trial++) {
        dpp_matrix_copy(descent->factor, descent->trial);
        add(-length, descent->direction, descent->trial);
        TRY(dpp_objective_evaluate(descent->objective, descent->trial, job, &value,
                                   descent->trial_gradient));
        double promised = length * slope, gained = descent->value - value;
        if (gained > 1e-4 * promised) {
            accept(descent, value);
            *moved = true;
            break;
        }
        length *= clamp(promised / (2 * (promised - gained)), 0.1, 0.5);
    }
    return CDPP_OK;
}

/* How far the slope has fallen from its first value to the tolerance, on a log scale. */
static double fraction_done(double first, double least, double tolerance)
{
    return first > tolerance ? log(first / least) / log(first / tolerance) : 1;
}

static cdpp_status iterate(struct descent *descent, const struct problem *problem,
                           struct stopping stopping, const struct job *job,
                           struct solution *solution)
{
    double first = 0, least = INFINITY;
    for (size_t step = 0;; step++) {
        if (step % REFRESH == 0 || step == 2)
            TRY(dpp_preconditioner_update(&descent->preconditioner, problem,
                                          dpp_objective_moments(descent->objective)));
        double slope = find_direction(descent);
        solution->stop_reason = CDPP_STOP_CONVERGED;
        if (fabs(slope) <= stopping.tolerance)
            return CDPP_OK;
        solution->stop_reason = CDPP_STOP_MAX_ITERATIONS;
        if (solution->iterations >= stopping.max_iterations)
            return CDPP_OK;

        bool moved = false;
        TRY(search_line(descent, slope, job, &moved));
        if (!moved && descent->remembered > 0) {
            descent->remembered = 0;
            TRY(search_line(descent, find_direction(descent), job, &moved));
        }
        solution->stop_reason = CDPP_STOP_ROUND_OFF;
        if (!moved)
            return CDPP_OK;
        TRY(dpp_solution_record(solution, descent->value));
        first = step == 0 ? fabs(slope) : first;
        least = fmin(least, fabs(slope));
        TRY(dpp_job_progress(job, "fitting", fraction_done(first, least, stopping.tolerance)));
    }
}

static cdpp_status descend(const struct problem *problem, struct stopping stopping,
                           const struct job *job, struct arena *arena, struct solution *solution)
{
    struct descent descent;
    TRY(prepare(problem, solution->factor, job, arena, &descent));
    TRY(iterate(&descent, problem, stopping, job, solution));
    dpp_matrix_copy(descent.factor, solution->factor);
    solution->objective = descent.value;
    return CDPP_OK;
}

cdpp_status dpp_descend(const struct problem *problem, struct stopping stopping,
                        const struct job *job, struct solution *solution)
{
    struct arena arena = {0};
    return dpp_arena_finish(&arena, descend(problem, stopping, job, &arena, solution));
}
