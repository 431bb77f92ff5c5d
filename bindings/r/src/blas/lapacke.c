#include "lapacke.h"

#define USE_FC_LEN_T
#include <Rconfig.h>

#include <R_ext/Lapack.h>

#include <stddef.h>

enum {
    WIDEST_BLOCK = 64
};

int LAPACKE_dpotrf_work(int layout, char half, int n, double *a, int lda)
{
    int info;
    (void)layout;
    F77_CALL(dpotrf)(&half, &n, a, &lda, &info FCONE);
    return info;
}

int LAPACKE_dlauum_work(int layout, char half, int n, double *a, int lda)
{
    int info;
    (void)layout;
    F77_CALL(dlauum)(&half, &n, a, &lda, &info FCONE);
    return info;
}

int LAPACKE_dtrtri_work(int layout, char half, char diagonal, int n, double *a, int lda)
{
    int info;
    (void)layout;
    F77_CALL(dtrtri)(&half, &diagonal, &n, a, &lda, &info FCONE FCONE);
    return info;
}

int LAPACKE_dsyevd_work(int layout, char job, char half, int n, double *a, int lda, double *values,
                        double *work, int work_size, int *integers, int integer_count)
{
    int info;
    (void)layout;
    F77_CALL(dsyevd)
    (&job, &half, &n, a, &lda, values, work, &work_size, integers, &integer_count,
     &info FCONE FCONE);
    return info;
}

int LAPACKE_dsterf_work(int n, double *diagonal, double *beside)
{
    int info;
    F77_CALL(dsterf)(&n, diagonal, beside, &info);
    return info;
}

/* R's header has no QR factorisation that keeps its block reflectors, I - V T V^T. These three make
 * it of the older routines that it has. */

static size_t place(int row, int column, int stride)
{
    return (size_t)row + (size_t)column * (size_t)stride;
}

int LAPACKE_dgeqrt2_work(int layout, int m, int n, double *a, int lda, double *t, int ldt)
{
    double scalars[WIDEST_BLOCK], work[WIDEST_BLOCK];
    int info;
    (void)layout;
    if (n > WIDEST_BLOCK)
        return -3;
    F77_CALL(dgeqr2)(&m, &n, a, &lda, scalars, work, &info);
    F77_CALL(dlarft)("F", "C", &m, &n, a, &lda, scalars, t, &ldt FCONE FCONE);
    return info;
}

int LAPACKE_dgeqrt_work(int layout, int m, int n, int block, double *a, int lda, double *t, int ldt,
                        double *work)
{
    for (int j = 0; j < n; j += block) {
        int rows = m - j, width = n - j < block ? n - j : block, rest = n - j - width;
        double *v = a + place(j, j, lda), *triangle = t + place(0, j, ldt);
        int info = LAPACKE_dgeqrt2_work(layout, rows, width, v, lda, triangle, ldt);
        if (info != 0 || rest == 0)
            return info;
        F77_CALL(dlarfb)
        ("L", "T", "F", "C", &rows, &rest, &width, v, &lda, triangle, &ldt,
         v + place(0, width, lda), &lda, work, &rest FCONE FCONE FCONE FCONE);
    }
    return 0;
}

int LAPACKE_dgemqrt_work(int layout, char side, char form, int m, int n, int k, int block,
                         const double *v, int ldv, const double *t, int ldt, double *c, int ldc,
                         double *work)
{
    (void)layout;
    for (int j = 0; j < k && m > 0; j += block) {
        int columns = n - j, width = k - j < block ? k - j : block;
        F77_CALL(dlarfb)
        (&side, &form, "F", "C", &m, &columns, &width, v + place(j, j, ldv), &ldv,
         t + place(0, j, ldt), &ldt, c + place(0, j, ldc), &ldc, work, &m FCONE FCONE FCONE FCONE);
    }
    return 0;
}
