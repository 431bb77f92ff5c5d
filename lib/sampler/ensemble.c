/* For any factor L = F F^T, Cauchy and Binet's formula writes det L(x_i, x_j) as a sum over sets S
 * of F's columns. So draw S from the finite ensemble F^T F, and project onto the span of F_S. */
#include "sampler/ensemble.h"

#include "linalg/factor.h"
#include "linalg/product.h"

#include <string.h>

/* Conditioning leaves L singular, to rounding. This adds as many points for each function. */
static const double ridge = 1e-8;

static cdpp_status factorise(struct matrix a)
{
    return dpp_cholesky(a)
               ? CDPP_OK
               : FAIL(CDPP_ERROR_NUMERIC, "a tile's kernel is not positive definite "
                                          "given its neighbours: ask for an exact draw");
}

/* Draws the complement of the finite DPP of that symmetric kernel, which it destroys. In a
 * factorisation U^T D^-1 U, each pivot is the chance of its item given those before, and is lowered
 * by 1 if the item is left out (Poulson). */
static size_t draw_complement(struct matrix kernel, cdpp_rng *rng, double *column, size_t *items)
{
    size_t count = 0;
    for (size_t j = 0; j < kernel.rows; j++) {
        double *row = row_of(kernel, j);
        for (size_t k = 0; k < j; k++)
            column[k] = row_of(kernel, k)[j] / row_of(kernel, k)[k];
        dpp_multiply_vector(-1, block_of(kernel, 0, j, j, kernel.rows - j), TRANSPOSED, column, 1,
                            row + j);
        if (cdpp_rng_uniform(rng) >= row[j]) {
            row[j] -= 1;
            items[count++] = j;
        }
    }
    return count;
}

/* `room` is square, with as many rows or more. */
static cdpp_status orthonormalise(struct matrix rows, struct matrix room)
{
    struct matrix gram = block_of(room, 0, 0, rows.rows, rows.rows);
    dpp_multiply_self(1, rows, PLAIN, 0, gram);
    TRY(factorise(gram));
    dpp_triangular_solve(gram, PLAIN, ON_LEFT, rows);
    return CDPP_OK;
}

cdpp_status dpp_ensemble_select(struct matrix likelihood, cdpp_rng *rng, struct arena *scratch,
                                struct matrix *span)
{
    size_t rank = likelihood.rows;
    struct matrix factor = likelihood, holes = dpp_matrix_new(scratch, rank, rank);
    double *column = NEW(scratch, double, rank);
    size_t *items = NEW(scratch, size_t, rank);
    TRY(scratch->status);
    dpp_matrix_add_diagonal(factor, ridge);
    TRY(factorise(factor));
    for (size_t i = 0; i < rank; i++)
        memset(row_of(factor, i) + i + 1, 0, (rank - i - 1) * sizeof(double));

    /* The columns that are not in S have the kernel (I + F^T F)^-1. */
    dpp_multiply_self(1, factor, TRANSPOSED, 0, holes);
    dpp_matrix_add_diagonal(holes, 1);
    TRY(factorise(holes));
    dpp_cholesky_invert(holes);
    dpp_matrix_mirror(holes);

    *span = dpp_matrix_new(scratch, draw_complement(holes, rng, column, items), rank);
    TRY(scratch->status);
    for (size_t i = 0; i < span->rows; i++)
        dpp_matrix_transpose(columns_of(factor, items[i], 1), rows_of(*span, i, 1));
    return orthonormalise(*span, holes);
}
