/* A view of a row-major matrix, and the operations that need no BLAS. */
#ifndef DPP_LINALG_MATRIX_H
#define DPP_LINALG_MATRIX_H

#include "support/arena.h"

struct matrix {
    double *data;
    size_t rows, columns;
    size_t stride; /* from one row to the next */
};

static inline struct matrix matrix_over(double *data, size_t rows, size_t columns)
{
    return (struct matrix){data, rows, columns, columns};
}

static inline double *row_of(struct matrix m, size_t row)
{
    return m.data + row * m.stride;
}

static inline struct matrix block_of(struct matrix m, size_t row, size_t column, size_t rows,
                                     size_t columns)
{
    return (struct matrix){row_of(m, row) + column, rows, columns, m.stride};
}

static inline struct matrix rows_of(struct matrix m, size_t first, size_t count)
{
    return block_of(m, first, 0, count, m.columns);
}

/* Cuts the first rows off `room`. */
static inline struct matrix take_rows(struct matrix *room, size_t count)
{
    struct matrix taken = rows_of(*room, 0, count);
    *room = rows_of(*room, count, room->rows - count);
    return taken;
}

static inline struct matrix columns_of(struct matrix m, size_t first, size_t count)
{
    return block_of(m, 0, first, m.rows, count);
}

/* Zeroed, with no gap between rows. It fails the arena if a side is too long for BLAS's integers,
 * which is why no later call has to check. */
struct matrix dpp_matrix_new(struct arena *arena, size_t rows, size_t columns);

/* A copy in the arena. */
struct matrix dpp_matrix_clone(struct arena *arena, struct matrix m);

void dpp_matrix_copy(struct matrix from, struct matrix to);
void dpp_matrix_transpose(struct matrix from, struct matrix to);
void dpp_matrix_zero(struct matrix m);
void dpp_matrix_scale(struct matrix m, double factor);
void dpp_matrix_scale_rows(struct matrix m, const double *factors);
void dpp_matrix_scale_columns(struct matrix m, const double *factors);
void dpp_matrix_add_diagonal(struct matrix m, double value);

/* Copies the lower triangle over the upper. */
void dpp_matrix_mirror(struct matrix m);

#endif
