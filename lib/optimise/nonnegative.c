#include "optimise/nonnegative.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "support/numbers.h"

#include <string.h>

struct free_set {
    size_t items[DPP_MAX_NONNEGATIVE], count;
};

/* The minimum over the free variables, in their order. */
static bool solve_free(struct matrix hessian, const double *pull, const struct free_set *set,
                       double *target)
{
    double entries[DPP_MAX_NONNEGATIVE * DPP_MAX_NONNEGATIVE];
    struct matrix part = matrix_over(entries, set->count, set->count),
                  column = matrix_over(target, set->count, 1);
    for (size_t i = 0; i < set->count; i++) {
        target[i] = pull[set->items[i]];
        for (size_t j = 0; j < set->count; j++)
            row_of(part, i)[j] = row_of(hessian, set->items[i])[set->items[j]];
    }
    if (!dpp_cholesky(part))
        return false;
    dpp_triangular_solve(part, PLAIN, ON_LEFT, column);
    dpp_triangular_solve(part, TRANSPOSED, ON_LEFT, column);
    return true;
}

/* Moves towards the target until a variable reaches 0, and binds that. Returns whether it arrived.
 */
static bool advance(struct free_set *set, const double *target, double *x)
{
    double fraction = 1;
    size_t blocking = set->count;
    for (size_t i = 0; i < set->count; i++) {
        double from = x[set->items[i]];
        if (target[i] < 0 && from / (from - target[i]) < fraction) {
            fraction = from / (from - target[i]);
            blocking = i;
        }
    }
    for (size_t i = 0; i < set->count; i++)
        x[set->items[i]] = greater(x[set->items[i]] + fraction * (target[i] - x[set->items[i]]), 0);
    if (blocking == set->count)
        return true;
    x[set->items[blocking]] = 0;
    set->items[blocking] = set->items[--set->count];
    return false;
}

/* The variable at 0 that would gain most by itself, or the size if none would. */
static size_t steepest(struct matrix hessian, const double *pull, const bool *barred,
                       const double *x)
{
    size_t best = hessian.rows;
    double most = 1e-12;
    for (size_t j = 0; j < hessian.rows; j++) {
        double slope = pull[j] - dpp_dot(row_of(hessian, j), x, hessian.rows);
        double gain = slope * fabs(slope) / row_of(hessian, j)[j];
        if (x[j] == 0 && !barred[j] && gain > most) {
            most = gain;
            best = j;
        }
    }
    return best;
}

void dpp_minimise_nonnegative(struct matrix hessian, const double *pull, double *x)
{
    size_t size = hessian.rows;
    bool barred[DPP_MAX_NONNEGATIVE] = {0};
    double target[DPP_MAX_NONNEGATIVE];
    memset(x, 0, size * sizeof *x);
    for (size_t round = 0; round < 4 * size; round++) { /* more would be rounding's cycle */
        size_t entering = steepest(hessian, pull, barred, x);
        if (entering == size)
            return;
        struct free_set set = {{entering}, 1};
        for (size_t j = 0; j < size; j++)
            if (x[j] > 0)
                set.items[set.count++] = j;
        while (set.count > 0 && solve_free(hessian, pull, &set, target) &&
               !advance(&set, target, x))
            continue;
        barred[entering] = x[entering] == 0;
    }
}
