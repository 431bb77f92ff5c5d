/* Caratheodory's theorem, by Litterer and Lyons's recombination. With m moments to keep, the nodes
 * form 2m groups. Some factors on the groups' weights, at most m of them above zero, give the same
 * moments; so each round drops half of the nodes. */
#include "quadrature/compress.h"

#include "linalg/product.h"
#include "support/numbers.h"

#include <math.h>

enum {
    MOMENTS = DPP_KEPT_NODES,
    GROUPS = 2 * MOMENTS
};

/* A simplex tableau. Column j starts as the moments of group j, and row i is solved for the group
 * basis[i]. */
struct tableau {
    struct matrix entries;
    size_t basis[MOMENTS];
    bool is_basic[GROUPS];
    double factors[GROUPS];
};

/* Products of Chebyshev polynomials, which are at most 1 in the box. */
static void add_moments(struct weighted_node node, struct bounds box, double *moments)
{
    double t[2][DPP_KEPT_DEGREE + 1];
    for (size_t k = 0; k < 2; k++) {
        t[k][0] = 1;
        t[k][1] = 2 * (node.place.at[k] - box.lower[k]) / (box.upper[k] - box.lower[k]) - 1;
        for (size_t i = 2; i <= DPP_KEPT_DEGREE; i++)
            t[k][i] = 2 * t[k][1] * t[k][i - 1] - t[k][i - 2];
    }
    for (size_t i = 0; i <= DPP_KEPT_DEGREE; i++)
        for (size_t j = 0; i + j <= DPP_KEPT_DEGREE; j++)
            *moments++ += node.weight * t[0][i] * t[1][j];
}

/* Only the columns from `first` on are still needed. */
static void pivot(struct tableau *tableau, size_t row, size_t column, size_t first)
{
    struct matrix entries = tableau->entries;
    size_t width = entries.columns - first;
    dpp_matrix_scale(block_of(entries, row, first, 1, width), 1 / row_of(entries, row)[column]);
    for (size_t i = 0; i < entries.rows; i++)
        if (i != row)
            dpp_add_scaled(-row_of(entries, i)[column], row_of(entries, row) + first,
                           row_of(entries, i) + first, width);
    tableau->basis[row] = column;
}

/* Gauss-Jordan elimination. A moment that the others settle, as on a sliver, loses its row. */
static void find_basis(struct tableau *tableau, double negligible)
{
    struct matrix *entries = &tableau->entries;
    for (size_t row = 0; row < entries->rows;) {
        const double *values = row_of(*entries, row);
        size_t best = 0;
        for (size_t j = 1; j < entries->columns; j++)
            best = fabs(values[j]) > fabs(values[best]) ? j : best;
        if (fabs(values[best]) > negligible && !tableau->is_basic[best]) {
            pivot(tableau, row++, best, 0);
            tableau->is_basic[best] = true;
        } else if (row < --entries->rows) {
            dpp_matrix_copy(rows_of(*entries, entries->rows, 1), rows_of(*entries, row, 1));
        }
    }
}

/* Hands a group's factor over to the basis. If a basic factor reaches zero first, the two groups
 * change places. */
static void eliminate(struct tableau *tableau, size_t column)
{
    struct matrix entries = tableau->entries;
    double *factors = tableau->factors, step = factors[column];
    size_t leaving = SIZE_MAX;
    for (size_t i = 0; i < entries.rows; i++) {
        double fall = -row_of(entries, i)[column];
        if (fall > 1e-11 && factors[tableau->basis[i]] < step * fall) {
            step = factors[tableau->basis[i]] / fall;
            leaving = i;
        }
    }
    for (size_t i = 0; i < entries.rows; i++) {
        double *factor = &factors[tableau->basis[i]];
        *factor = i == leaving ? 0 : greater(*factor + step * row_of(entries, i)[column], 0);
    }
    factors[column] -= step;
    if (leaving != SIZE_MAX)
        pivot(tableau, leaving, column, column);
}

static size_t halve(struct weighted_node *nodes, size_t count, struct bounds box,
                    struct matrix room)
{
    size_t groups = min_size(count, GROUPS), kept = 0;
    struct tableau tableau = {.entries = columns_of(room, 0, groups)};
    double area = 0;
    for (size_t j = 0; j < groups; j++) {
        double moments[MOMENTS] = {0};
        for (size_t q = count * j / groups; q < count * (j + 1) / groups; q++)
            add_moments(nodes[q], box, moments);
        dpp_matrix_copy(matrix_over(moments, MOMENTS, 1), columns_of(room, j, 1));
        area += moments[0];
        tableau.factors[j] = 1;
    }
    find_basis(&tableau, 1e-13 * area);
    for (size_t j = 0; j < groups; j++)
        if (!tableau.is_basic[j])
            eliminate(&tableau, j);
    for (size_t j = 0; j < groups; j++)
        for (size_t q = count * j / groups; q < count * (j + 1) / groups; q++)
            if (tableau.factors[j] * nodes[q].weight > 0)
                nodes[kept++] =
                    (struct weighted_node){nodes[q].place, tableau.factors[j] * nodes[q].weight};
    return kept;
}

cdpp_status dpp_compress(struct weighted_node *nodes, size_t *count, struct bounds box,
                         struct arena *scratch)
{
    struct matrix room = dpp_matrix_new(scratch, MOMENTS, GROUPS);
    TRY(scratch->status);
    while (*count > MOMENTS)
        *count = halve(nodes, *count, box, room);
    return CDPP_OK;
}
