#include "linalg/product.h"

#include "support/numbers.h"

#include <cblas.h>
#include <limits.h>

/* BLAS prints, and may exit, when a stride is below 1, even in an empty matrix. */
static int stride_of(struct matrix m)
{
    return (int)max_size(m.stride, 1);
}

static enum CBLAS_TRANSPOSE blas_form(enum form form)
{
    return form == PLAIN ? CblasNoTrans : CblasTrans;
}

static enum CBLAS_SIDE blas_side(enum side side)
{
    return side == ON_LEFT ? CblasLeft : CblasRight;
}

static int inner_size(struct matrix a, enum form form)
{
    return (int)(form == PLAIN ? a.columns : a.rows);
}

/* A vector may be a whole matrix, and so longer than an int can count. */
double dpp_dot(const double *x, const double *y, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i += INT_MAX)
        sum += cblas_ddot((int)min_size(count - i, INT_MAX), x + i, 1, y + i, 1);
    return sum;
}

void dpp_add_scaled(double alpha, const double *x, double *y, size_t count)
{
    for (size_t i = 0; i < count; i += INT_MAX)
        cblas_daxpy((int)min_size(count - i, INT_MAX), alpha, x + i, 1, y + i, 1);
}

void dpp_multiply_vector(double alpha, struct matrix a, enum form form, const double *x,
                         double beta, double *y)
{
    if (inner_size(a, form) > 0) {
        cblas_dgemv(CblasRowMajor, blas_form(form), (int)a.rows, (int)a.columns, alpha, a.data,
                    stride_of(a), x, 1, beta, y, 1);
        return;
    }
    /* Unlike dgemm, dgemv would return without applying beta. */
    for (size_t i = 0; i < (form == PLAIN ? a.rows : a.columns); i++)
        y[i] = beta == 0 ? 0 : beta * y[i];
}

void dpp_multiply(double alpha, struct matrix a, enum form form_a, struct matrix b,
                  enum form form_b, double beta, struct matrix c)
{
    cblas_dgemm(CblasRowMajor, blas_form(form_a), blas_form(form_b), (int)c.rows, (int)c.columns,
                inner_size(a, form_a), alpha, a.data, stride_of(a), b.data, stride_of(b), beta,
                c.data, stride_of(c));
}

void dpp_multiply_self(double alpha, struct matrix a, enum form form, double beta, struct matrix c)
{
    cblas_dsyrk(CblasRowMajor, CblasLower, blas_form(form), (int)c.rows, inner_size(a, form), alpha,
                a.data, stride_of(a), beta, c.data, stride_of(c));
}

void dpp_triangular_multiply(struct matrix lower, enum form form, enum side side, struct matrix b)
{
    cblas_dtrmm(CblasRowMajor, blas_side(side), CblasLower, blas_form(form), CblasNonUnit,
                (int)b.rows, (int)b.columns, 1, lower.data, stride_of(lower), b.data, stride_of(b));
}

void dpp_triangular_solve(struct matrix lower, enum form form, enum side side, struct matrix b)
{
    cblas_dtrsm(CblasRowMajor, blas_side(side), CblasLower, blas_form(form), CblasNonUnit,
                (int)b.rows, (int)b.columns, 1, lower.data, stride_of(lower), b.data, stride_of(b));
}
