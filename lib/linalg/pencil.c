/* LAPACK's own reduction to tridiagonal form takes ten seconds at order 4,000, in one call. This is
 * the same blocked method. Row i, from the last, gives a reflection H = I - v v^T, and
 *
 *     H A H = A - v w^T - w v^T,    w = p - (p . v / 2) v,    p = A v.
 *
 * A panel of these updates waits as A - Z^T Y, where Z has the rows v, w, ... and Y has w, v, ...
 */
#include "linalg/pencil.h"

#include "linalg/product.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
    PANEL = 32, /* reflections in one update */
    SLAB = 128  /* rows or columns in one product */
};

/* A shorter row is taken as zero, so that its squares cannot underflow. */
static const double least_length = 1e-100;

static cdpp_status whiten(struct matrix a, struct matrix root, const struct job *job)
{
    dpp_matrix_mirror(a);
    for (size_t i = 0; i < a.rows; i += SLAB) {
        TRY(dpp_job_poll(job));
        dpp_triangular_solve(root, PLAIN, ON_LEFT, columns_of(a, i, min_size(SLAB, a.rows - i)));
    }
    for (size_t i = 0; i < a.rows; i += SLAB) {
        size_t end = min_size(i + SLAB, a.rows);
        TRY(dpp_job_poll(job));
        dpp_triangular_solve(block_of(root, 0, 0, end, end), TRANSPOSED, ON_RIGHT,
                             block_of(a, i, 0, end - i, end));
    }
    return CDPP_OK;
}

/* Sets a zeroed v so that H leaves only the last of the n entries of x, and returns that entry. */
static double find_reflection(const double *x, size_t n, double *v)
{
    double length = sqrt(dpp_dot(x, x, n));
    if (length < least_length)
        return 0;
    double last = -copysign(length, x[n - 1]), scale = 1 / sqrt(length * (length + fabs(x[n - 1])));
    dpp_add_scaled(scale, x, v, n);
    v[n - 1] -= scale * last;
    return last;
}

/* Reduces row i > 0, with `done` rows of Z and Y waiting, and fills their next two. Returns the
 * entry that is left beside the diagonal. */
static double reduce_row(struct matrix a, size_t i, struct matrix z, struct matrix y, size_t done)
{
    double *row = row_of(a, i), *v = row_of(z, done), *w = row_of(z, done + 1), weights[2 * PANEL];
    for (size_t k = 0; k < done; k++)
        weights[k] = row_of(y, k)[i];
    dpp_multiply_vector(-1, block_of(z, 0, 0, done, i + 1), TRANSPOSED, weights, 1, row);
    double beside = find_reflection(row, i, v);
    cblas_dsymv(CblasRowMajor, CblasLower, (int)i, 1, a.data, (int)a.stride, v, 1, 0, w, 1);
    dpp_multiply_vector(1, block_of(y, 0, 0, done, i), PLAIN, v, 0, weights);
    dpp_multiply_vector(-1, block_of(z, 0, 0, done, i), TRANSPOSED, weights, 1, w);
    dpp_add_scaled(-dpp_dot(w, v, i) / 2, v, w, i);
    memcpy(row_of(y, done), w, i * sizeof *w);
    memcpy(row_of(y, done + 1), v, i * sizeof *v);
    return beside;
}

/* Leaves the diagonal in A. */
static cdpp_status reduce(struct matrix a, struct matrix z, struct matrix y, const struct job *job,
                          double *beside)
{
    for (size_t left = a.rows; left > 1;) {
        size_t done = 0;
        dpp_matrix_zero(z);
        for (; done < z.rows && left > 1; done += 2, left--) {
            TRY(dpp_job_poll(job));
            beside[left - 2] = reduce_row(a, left - 1, z, y, done);
        }
        for (size_t i = 0; i < left; i += SLAB) {
            size_t end = min_size(i + SLAB, left);
            dpp_multiply(-1, block_of(z, 0, i, done, end - i), TRANSPOSED,
                         block_of(y, 0, 0, done, end), PLAIN, 1, block_of(a, i, 0, end - i, end));
        }
    }
    return CDPP_OK;
}

/* It solves for minus the matrix, since LAPACK's eigenvalues rise. */
cdpp_status dpp_pencil_eigenvalues(struct matrix a, struct matrix root, const struct job *job,
                                   struct arena *scratch, double *values)
{
    size_t order = a.rows, height = 2 * (size_t)PANEL;
    struct matrix z = dpp_matrix_new(scratch, height, order),
                  y = dpp_matrix_new(scratch, height, order);
    double *beside = NEW(scratch, double, order);
    TRY(scratch->status);
    TRY(whiten(a, root, job));
    TRY(reduce(a, z, y, job, beside));
    for (size_t i = 0; i < order; i++) {
        values[i] = -row_of(a, i)[i];
        if (!isfinite(values[i] + beside[i])) /* on a NaN, LAPACK prints, and may exit */
            return FAIL(CDPP_ERROR_NUMERIC, "a matrix of order %zu overflowed", order);
    }
    if (LAPACKE_dsterf_work((lapack_int)order, values, beside) != 0)
        return FAIL(CDPP_ERROR_NUMERIC, "the eigenvalues of a matrix of order %zu did not converge",
                    order);
    dpp_matrix_scale(matrix_over(values, 1, order), -1);
    return CDPP_OK;
}
