/* The part of CBLAS that libcdpp calls, since R promises only the Fortran BLAS. It takes row-major
 * matrices alone. The names are changed, so as not to meet those of a BLAS that has its own. */
#ifndef R_CBLAS_H
#define R_CBLAS_H

typedef enum CBLAS_ORDER {
    CblasRowMajor
} CBLAS_ORDER;

typedef enum CBLAS_TRANSPOSE {
    CblasNoTrans,
    CblasTrans
} CBLAS_TRANSPOSE;

typedef enum CBLAS_SIDE {
    CblasLeft,
    CblasRight
} CBLAS_SIDE;

typedef enum CBLAS_UPLO {
    CblasLower
} CBLAS_UPLO;

typedef enum CBLAS_DIAG {
    CblasNonUnit
} CBLAS_DIAG;

#define cblas_ddot r_ddot
#define cblas_daxpy r_daxpy
#define cblas_dgemv r_dgemv
#define cblas_dsymv r_dsymv
#define cblas_dgemm r_dgemm
#define cblas_dsyrk r_dsyrk
#define cblas_dtrmm r_dtrmm
#define cblas_dtrsm r_dtrsm

double cblas_ddot(int n, const double *x, int x_step, const double *y, int y_step);
void cblas_daxpy(int n, double alpha, const double *x, int x_step, double *y, int y_step);
void cblas_dgemv(CBLAS_ORDER order, CBLAS_TRANSPOSE form, int m, int n, double alpha,
                 const double *a, int lda, const double *x, int x_step, double beta, double *y,
                 int y_step);
void cblas_dsymv(CBLAS_ORDER order, CBLAS_UPLO half, int n, double alpha, const double *a, int lda,
                 const double *x, int x_step, double beta, double *y, int y_step);
void cblas_dgemm(CBLAS_ORDER order, CBLAS_TRANSPOSE form_a, CBLAS_TRANSPOSE form_b, int m, int n,
                 int k, double alpha, const double *a, int lda, const double *b, int ldb,
                 double beta, double *c, int ldc);
void cblas_dsyrk(CBLAS_ORDER order, CBLAS_UPLO half, CBLAS_TRANSPOSE form, int n, int k,
                 double alpha, const double *a, int lda, double beta, double *c, int ldc);
void cblas_dtrmm(CBLAS_ORDER order, CBLAS_SIDE side, CBLAS_UPLO half, CBLAS_TRANSPOSE form,
                 CBLAS_DIAG diagonal, int m, int n, double alpha, const double *a, int lda,
                 double *b, int ldb);
void cblas_dtrsm(CBLAS_ORDER order, CBLAS_SIDE side, CBLAS_UPLO half, CBLAS_TRANSPOSE form,
                 CBLAS_DIAG diagonal, int m, int n, double alpha, const double *a, int lda,
                 double *b, int ldb);

#endif
