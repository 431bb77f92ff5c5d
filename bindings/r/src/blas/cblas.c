/* Fortran sees a row-major matrix as its transpose. So each product is taken transposed: its
 * factors change places, left becomes right, and a lower triangle becomes an upper one. */
#include "cblas.h"

#define USE_FC_LEN_T
#include <Rconfig.h>

#include <R_ext/BLAS.h>

static const char *same_form(CBLAS_TRANSPOSE form)
{
    return form == CblasTrans ? "T" : "N";
}

static const char *other_form(CBLAS_TRANSPOSE form)
{
    return form == CblasTrans ? "N" : "T";
}

static const char *other_side(CBLAS_SIDE side)
{
    return side == CblasLeft ? "R" : "L";
}

double cblas_ddot(int n, const double *x, int x_step, const double *y, int y_step)
{
    return F77_CALL(ddot)(&n, x, &x_step, y, &y_step);
}

void cblas_daxpy(int n, double alpha, const double *x, int x_step, double *y, int y_step)
{
    F77_CALL(daxpy)(&n, &alpha, x, &x_step, y, &y_step);
}

void cblas_dgemv(CBLAS_ORDER order, CBLAS_TRANSPOSE form, int m, int n, double alpha,
                 const double *a, int lda, const double *x, int x_step, double beta, double *y,
                 int y_step)
{
    (void)order;
    F77_CALL(dgemv)(other_form(form), &n, &m, &alpha, a, &lda, x, &x_step, &beta, y, &y_step FCONE);
}

void cblas_dsymv(CBLAS_ORDER order, CBLAS_UPLO half, int n, double alpha, const double *a, int lda,
                 const double *x, int x_step, double beta, double *y, int y_step)
{
    (void)order, (void)half;
    F77_CALL(dsymv)("U", &n, &alpha, a, &lda, x, &x_step, &beta, y, &y_step FCONE);
}

void cblas_dgemm(CBLAS_ORDER order, CBLAS_TRANSPOSE form_a, CBLAS_TRANSPOSE form_b, int m, int n,
                 int k, double alpha, const double *a, int lda, const double *b, int ldb,
                 double beta, double *c, int ldc)
{
    (void)order;
    F77_CALL(dgemm)
    (same_form(form_b), same_form(form_a), &n, &m, &k, &alpha, b, &ldb, a, &lda, &beta, c,
     &ldc FCONE FCONE);
}

void cblas_dsyrk(CBLAS_ORDER order, CBLAS_UPLO half, CBLAS_TRANSPOSE form, int n, int k,
                 double alpha, const double *a, int lda, double beta, double *c, int ldc)
{
    (void)order, (void)half;
    F77_CALL(dsyrk)("U", other_form(form), &n, &k, &alpha, a, &lda, &beta, c, &ldc FCONE FCONE);
}

void cblas_dtrmm(CBLAS_ORDER order, CBLAS_SIDE side, CBLAS_UPLO half, CBLAS_TRANSPOSE form,
                 CBLAS_DIAG diagonal, int m, int n, double alpha, const double *a, int lda,
                 double *b, int ldb)
{
    (void)order, (void)half, (void)diagonal;
    F77_CALL(dtrmm)
    (other_side(side), "U", same_form(form), "N", &n, &m, &alpha, a, &lda, b,
     &ldb FCONE FCONE FCONE FCONE);
}

void cblas_dtrsm(CBLAS_ORDER order, CBLAS_SIDE side, CBLAS_UPLO half, CBLAS_TRANSPOSE form,
                 CBLAS_DIAG diagonal, int m, int n, double alpha, const double *a, int lda,
                 double *b, int ldb)
{
    (void)order, (void)half, (void)diagonal;
    F77_CALL(dtrsm)
    (other_side(side), "U", same_form(form), "N", &n, &m, &alpha, a, &lda, b,
     &ldb FCONE FCONE FCONE FCONE);
}
