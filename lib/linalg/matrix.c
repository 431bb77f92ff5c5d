#include "linalg/matrix.h"

#include "support/numbers.h"

#include <limits.h>
#include <string.h>

enum {
    TILE = 32 /* a square of this side, and its transpose, stay in the first cache */
};

struct matrix dpp_matrix_new(struct arena *arena, size_t rows, size_t columns)
{
    if (arena->status == CDPP_OK && (rows > INT_MAX || columns > INT_MAX / sizeof(double)))
        arena->status =
            FAIL(CDPP_ERROR_LIMIT, "a matrix of %zu by %zu is too large for BLAS", rows, columns);
    return matrix_over(dpp_arena_allocate(arena, rows, columns * sizeof(double)), rows, columns);
}

struct matrix dpp_matrix_clone(struct arena *arena, struct matrix m)
{
    struct matrix clone = dpp_matrix_new(arena, m.rows, m.columns);
    if (clone.data)
        dpp_matrix_copy(m, clone);
    return clone;
}

void dpp_matrix_copy(struct matrix from, struct matrix to)
{
    for (size_t i = 0; i < from.rows; i++)
        memcpy(row_of(to, i), row_of(from, i), from.columns * sizeof(double));
}

void dpp_matrix_transpose(struct matrix from, struct matrix to)
{
    for (size_t first = 0; first < from.rows; first += TILE)
        for (size_t j = 0; j < from.columns; j++)
            for (size_t i = first; i < min_size(first + TILE, from.rows); i++)
                row_of(to, j)[i] = row_of(from, i)[j];
}

void dpp_matrix_zero(struct matrix m)
{
    for (size_t i = 0; i < m.rows; i++)
        memset(row_of(m, i), 0, m.columns * sizeof(double));
}

void dpp_matrix_scale(struct matrix m, double factor)
{
    for (size_t i = 0; i < m.rows; i++)
        for (size_t j = 0; j < m.columns; j++)
            row_of(m, i)[j] *= factor;
}

void dpp_matrix_scale_rows(struct matrix m, const double *factors)
{
    for (size_t i = 0; i < m.rows; i++)
        dpp_matrix_scale(rows_of(m, i, 1), factors[i]);
}

void dpp_matrix_scale_columns(struct matrix m, const double *factors)
{
    for (size_t i = 0; i < m.rows; i++)
        for (size_t j = 0; j < m.columns; j++)
            row_of(m, i)[j] *= factors[j];
}

void dpp_matrix_add_diagonal(struct matrix m, double value)
{
    for (size_t i = 0; i < m.rows; i++)
        row_of(m, i)[i] += value;
}

void dpp_matrix_mirror(struct matrix m)
{
    for (size_t first = 0; first < m.rows; first += TILE)
        for (size_t j = 0; j < min_size(first + TILE, m.rows); j++)
            for (size_t i = max_size(first, j + 1); i < min_size(first + TILE, m.rows); i++)
                row_of(m, j)[i] = row_of(m, i)[j];
}
