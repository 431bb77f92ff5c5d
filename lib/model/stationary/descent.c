#include "model/stationary/descent.h"

#include "linalg/factor.h"
#include "linalg/product.h"

#include <math.h>
#include <string.h>

enum {
    N = DPP_MAX_VARIABLES,
    MAX_BACKTRACKS = 20
};

/* The quadratic programme: minimise g . d + d^T H d / 2 over feasible x + d. Constraint i is the
 * bound on variable i, and constraint `size` is the load. */
struct programme {
    const struct constrained_problem *problem;
    const struct iterate *at;
    const double *gradient;
    double step[N];
    bool active[N + 1];
};

static void apply_hessian(const struct iterate *at, size_t size, const double *x, double *y)
{
    for (size_t i = 0; i < size; i++)
        y[i] = dpp_dot(at->hessian[i], x, size);
}

static void model_slope(const struct programme *qp, double *slope)
{
    apply_hessian(qp->at, qp->problem->size, qp->step, slope);
    dpp_add_scaled(1, qp->gradient, slope, qp->problem->size);
}

/* The move to the optimum with the active constraints held, and the load's multiplier there. */
static bool move_within_face(const struct programme *qp, double *move, double *multiplier)
{
    size_t size = qp->problem->size;
    double room[N * N], sides[2 * N];
    struct matrix hessian = matrix_over(room, size, size), solved = matrix_over(sides, 2, size);
    double *newton = row_of(solved, 0), *load = row_of(solved, 1);
    model_slope(qp, newton);
    for (size_t i = 0; i < size; i++) {
        newton[i] = qp->active[i] ? 0 : -newton[i];
        load[i] = qp->active[i] ? 0 : qp->problem->load[i];
        for (size_t j = 0; j <= i; j++)
            row_of(hessian, i)[j] = qp->active[i] || qp->active[j] ? i == j : qp->at->hessian[i][j];
    }
    if (!dpp_cholesky(hessian))
        return false;
    dpp_triangular_solve(hessian, TRANSPOSED, ON_RIGHT, solved);
    double stiffness = dpp_dot(load, load, size);
    *multiplier = qp->active[size] && stiffness > 0 ? dpp_dot(load, newton, size) / stiffness : 0;
    dpp_add_scaled(-*multiplier, load, newton, size);
    dpp_triangular_solve(hessian, PLAIN, ON_RIGHT, rows_of(solved, 0, 1));
    memcpy(move, newton, size * sizeof *move);
    return true;
}

/* Goes as far along `move` as is feasible. False if a constraint came in the way. */
static bool advance(struct programme *qp, const double *move)
{
    const struct constrained_problem *problem = qp->problem;
    size_t size = problem->size, blocking = SIZE_MAX;
    double length = 1,
           load = dpp_dot(problem->load, qp->at->x, size) + dpp_dot(problem->load, qp->step, size);
    for (size_t i = 0; i <= size; i++) {
        double slack = i < size ? qp->at->x[i] + qp->step[i] - problem->lower[i] : 1 - load;
        double approach = i < size ? -move[i] : dpp_dot(problem->load, move, size);
        if (!qp->active[i] && approach > 0 && slack < length * approach) {
            length = fmax(slack, 0) / approach;
            blocking = i;
        }
    }
    dpp_add_scaled(length, move, qp->step, size);
    if (blocking != SIZE_MAX)
        qp->active[blocking] = true;
    return blocking == SIZE_MAX;
}

/* Lets go of the constraint that pulls the wrong way hardest. False if none does. */
static bool release(struct programme *qp, double multiplier)
{
    size_t size = qp->problem->size, worst = SIZE_MAX;
    double slope[N], least = -1e-10;
    model_slope(qp, slope);
    for (size_t i = 0; i <= size; i++) {
        double pull = i < size ? slope[i] + multiplier * qp->problem->load[i] : multiplier;
        if (qp->active[i] && pull < least) {
            least = pull;
            worst = i;
        }
    }
    if (worst != SIZE_MAX)
        qp->active[worst] = false;
    return worst != SIZE_MAX;
}

/* A primal active-set method. Every step is feasible and no worse, so the count can be capped. */
static bool solve_programme(struct programme *qp)
{
    for (size_t changes = 0; changes < 10 * qp->problem->size; changes++) {
        double move[N], multiplier;
        if (!move_within_face(qp, move, &multiplier))
            return false;
        if (advance(qp, move) && !release(qp, multiplier))
            break;
    }
    return true;
}

/* BFGS, with Powell's damping to keep the Hessian positive where the function is not convex. */
static void learn_curvature(struct iterate *at, size_t size, const double *step, double *change)
{
    double expected[N];
    apply_hessian(at, size, step, expected);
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

/* Backtracks along `step` until the value falls enough. Sets `*moved` if it did. */
static cdpp_status search_line(const struct constrained_problem *problem, double *step,
                               struct iterate *at, double *value, double *gradient, bool *moved)
{
    size_t size = problem->size;
    double x[N], next_gradient[N], next;
    for (int tries = 0; tries < MAX_BACKTRACKS; tries++) {
        double slope = dpp_dot(gradient, step, size);
        for (size_t i = 0; i < size; i++)
            x[i] = fmax(at->x[i] + step[i], problem->lower[i]);
        TRY(problem->objective(problem->context, x, &next, next_gradient));
        *moved = next <= *value + 1e-3 * slope && next < *value;
        if (*moved) {
            for (size_t i = 0; i < size; i++)
                gradient[i] = next_gradient[i] - gradient[i];
            learn_curvature(at, size, step, gradient);
            memcpy(at->x, x, size * sizeof *x);
            memcpy(gradient, next_gradient, size * sizeof *gradient);
            *value = next;
            break;
        }
        double parabola = isfinite(next) ? -slope / (2 * (next - *value - slope)) : 0.3;
        dpp_matrix_scale(matrix_over(step, 1, size), clamp(parabola, 0.15, 0.6));
    }
    return CDPP_OK;
}

cdpp_status dpp_minimise(const struct constrained_problem *problem, const struct job *job,
                         struct arena *arena, struct iterate *at, struct descent *descent)
{
    double gradient[N];
    size_t capacity = 0;
    *descent = (struct descent){.stop_reason = CDPP_STOP_ROUND_OFF};
    TRY(problem->objective(problem->context, at->x, &descent->value, gradient));
    if (!isfinite(descent->value))
        return FAIL(CDPP_ERROR_NUMERIC,
                    "the stationary likelihood cannot be evaluated in this window");

    for (bool moved = true; moved;) {
        struct programme qp = {.problem = problem, .at = at, .gradient = gradient};
        if (!solve_programme(&qp))
            break;
        double promise = -dpp_dot(gradient, qp.step, problem->size);
        if (promise <= problem->tolerance || descent->iterations == problem->max_iterations) {
            descent->stop_reason =
                promise <= problem->tolerance ? CDPP_STOP_CONVERGED : CDPP_STOP_MAX_ITERATIONS;
            break;
        }
        TRY(dpp_job_progress(job, "fitting", 1 / (1 + log(promise / problem->tolerance))));
        TRY(search_line(problem, qp.step, at, &descent->value, gradient, &moved));
        descent->history = dpp_arena_grow(arena, descent->history, &capacity,
                                          descent->iterations + 1, sizeof(double));
        TRY(arena->status);
        if (moved)
            descent->history[descent->iterations++] = descent->value;
    }
    return CDPP_OK;
}
