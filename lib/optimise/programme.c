/* A primal active-set method, with Kelley's cutting planes for the wall. Its gauge is convex and
 * homogeneous, so with r the gradient at any place, r . x <= gauge(x) everywhere: a step that would
 * pass the wall gives a linear constraint that rules out nothing inside. */
#include "optimise/programme.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "support/numbers.h"

#include <float.h>
#include <string.h>

enum {
    N = DPP_MAX_VARIABLES,
    MOST_ROWS = 32
};

/* Cuts lie at this gauge, and a step may use this fraction of the room that is left beyond. Without
 * such slack a curved wall would take endless cuts. */
static const double cut_gauge = 0.96, overshoot = 0.25;

/* Keeps cuts that are all but parallel from being singular together. */
static const double row_ridge = 1e-13;

/* Constraint i is the bound on variable i, and constraint size + k is rows[k] . x <= 1. The first
 * row is the problem's, and the rest are cuts. */
struct programme {
    const struct constrained_problem *problem;
    const struct iterate *at;
    const double *gradient;
    size_t row_count;
    double rows[MOST_ROWS][N], multipliers[MOST_ROWS];
    double step[N];
    bool active[N + MOST_ROWS];
};

void dpp_apply_hessian(const struct iterate *at, size_t size, const double *x, double *y)
{
    for (size_t i = 0; i < size; i++)
        y[i] = dpp_dot(at->hessian[i], x, size);
}

static void model_gradient(const struct programme *qp, double *slope)
{
    dpp_apply_hessian(qp->at, qp->problem->size, qp->step, slope);
    dpp_add_scaled(1, qp->gradient, slope, qp->problem->size);
}

static double model_value(const struct programme *qp)
{
    double slope[N];
    model_gradient(qp, slope);
    dpp_add_scaled(1, qp->gradient, slope, qp->problem->size);
    return dpp_dot(slope, qp->step, qp->problem->size) / 2;
}

/* With H = L L^T, the rows of Y are the active ones times L^-T, and `newton` is -L^-1 g. Their
 * multipliers solve Y Y^T m = Y newton, and Y^T m comes off `newton`. */
static bool hold_rows(struct programme *qp, struct matrix root, double *newton)
{
    size_t size = qp->problem->size, held[MOST_ROWS], count = 0;
    double sides[MOST_ROWS * N], room[MOST_ROWS * MOST_ROWS], multipliers[MOST_ROWS];
    memset(qp->multipliers, 0, sizeof qp->multipliers);
    for (size_t k = 0; k < qp->row_count; k++)
        if (qp->active[size + k])
            held[count++] = k;
    if (count == 0)
        return true;
    struct matrix y = matrix_over(sides, count, size), products = matrix_over(room, count, count);
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < size; i++)
            row_of(y, k)[i] = qp->active[i] ? 0 : qp->rows[held[k]][i];
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, y);
    dpp_multiply_self(1, y, PLAIN, 0, products);
    for (size_t k = 0; k < count; k++)
        row_of(products, k)[k] += row_ridge * row_of(products, k)[k] + DBL_MIN;
    if (!dpp_cholesky(products))
        return false;
    dpp_multiply_vector(1, y, PLAIN, newton, 0, multipliers);
    dpp_triangular_solve(products, TRANSPOSED, ON_RIGHT, matrix_over(multipliers, 1, count));
    dpp_triangular_solve(products, PLAIN, ON_RIGHT, matrix_over(multipliers, 1, count));
    dpp_multiply_vector(-1, y, TRANSPOSED, multipliers, 1, newton);
    for (size_t k = 0; k < count; k++)
        qp->multipliers[held[k]] = multipliers[k];
    return true;
}

/* The move to the optimum with the active constraints held, and the rows' multipliers there. */
static bool move_within_face(struct programme *qp, double *move)
{
    size_t size = qp->problem->size;
    double room[N * N];
    struct matrix root = matrix_over(room, size, size);
    model_gradient(qp, move);
    for (size_t i = 0; i < size; i++) {
        move[i] = qp->active[i] ? 0 : -move[i];
        for (size_t j = 0; j <= i; j++)
            row_of(root, i)[j] = qp->active[i] || qp->active[j] ? i == j : qp->at->hessian[i][j];
    }
    if (!dpp_cholesky(root))
        return false;
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, matrix_over(move, 1, size));
    if (!hold_rows(qp, root, move))
        return false;
    dpp_triangular_solve(root, PLAIN, ON_RIGHT, matrix_over(move, 1, size));
    return true;
}

static void find_end(const struct programme *qp, double *end)
{
    for (size_t i = 0; i < qp->problem->size; i++)
        end[i] = qp->at->x[i] + qp->step[i];
}

/* Goes as far along `move` as is feasible. False if a constraint came in the way. */
static bool advance(struct programme *qp, const double *move)
{
    size_t size = qp->problem->size, blocking = SIZE_MAX;
    double length = 1, end[N];
    find_end(qp, end);
    for (size_t i = 0; i < size + qp->row_count; i++) {
        double slack =
            i < size ? end[i] - qp->problem->lower[i] : 1 - dpp_dot(qp->rows[i - size], end, size);
        double approach = i < size ? -move[i] : dpp_dot(qp->rows[i - size], move, size);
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

/* Lets go of the constraint whose multiplier is most negative. False if none is. */
static bool release(struct programme *qp)
{
    size_t size = qp->problem->size, worst = SIZE_MAX;
    double slope[N], least = -1e-10;
    model_gradient(qp, slope);
    for (size_t k = 0; k < qp->row_count; k++)
        dpp_add_scaled(qp->multipliers[k], qp->rows[k], slope, size);
    for (size_t i = 0; i < size + qp->row_count; i++) {
        double lagrange = i < size ? slope[i] : qp->multipliers[i - size];
        if (qp->active[i] && lagrange < least) {
            least = lagrange;
            worst = i;
        }
    }
    if (worst != SIZE_MAX)
        qp->active[worst] = false;
    return worst != SIZE_MAX;
}

/* Every step is feasible and no worse, so their count can be capped. */
static bool solve_within_rows(struct programme *qp)
{
    memset(qp->step, 0, sizeof qp->step);
    memset(qp->active, 0, sizeof qp->active);
    for (size_t changes = 0; changes < 10 * qp->problem->size; changes++) {
        double move[N];
        if (!move_within_face(qp, move))
            return false;
        if (advance(qp, move) && !release(qp))
            break;
    }
    return true;
}

/* Adds a cut where the step ends. False if that is well enough inside the wall. */
static bool cut(struct programme *qp)
{
    struct wall wall = qp->problem->wall;
    if (!wall.gauge || qp->row_count == MOST_ROWS)
        return false;
    double end[N], *row = qp->rows[qp->row_count];
    double here = greater(wall.gauge(wall.owner, qp->at->x, row), cut_gauge);
    find_end(qp, end);
    if (!(wall.gauge(wall.owner, end, row) > here + overshoot * (1 - here)))
        return false;
    dpp_matrix_scale(matrix_over(row, 1, qp->problem->size), 1 / cut_gauge);
    qp->row_count++;
    return true;
}

bool dpp_programme_solve(const struct constrained_problem *problem, const struct iterate *at,
                         const double *gradient, double *step, double *withheld)
{
    struct programme qp = {.problem = problem, .at = at, .gradient = gradient, .row_count = 1};
    memcpy(qp.rows[0], problem->constraint, problem->size * sizeof *step);
    if (!solve_within_rows(&qp))
        return false;
    double unwalled = model_value(&qp);
    while (cut(&qp))
        if (!solve_within_rows(&qp))
            return false;
    *withheld = model_value(&qp) - unwalled;
    memcpy(step, qp.step, problem->size * sizeof *step);
    return true;
}
