/* The part of LAPACKE that libcdpp calls, since R promises only the Fortran LAPACK. It takes
 * column-major matrices alone. The names are changed, as in cblas.h. */
#ifndef R_LAPACKE_H
#define R_LAPACKE_H

typedef int lapack_int;

enum {
    LAPACK_COL_MAJOR
};

#define LAPACKE_dpotrf_work r_dpotrf
#define LAPACKE_dlauum_work r_dlauum
#define LAPACKE_dtrtri_work r_dtrtri
#define LAPACKE_dsyevd_work r_dsyevd
#define LAPACKE_dsterf_work r_dsterf
#define LAPACKE_dgeqrt2_work r_dgeqrt2
#define LAPACKE_dgeqrt_work r_dgeqrt
#define LAPACKE_dgemqrt_work r_dgemqrt

int LAPACKE_dpotrf_work(int layout, char half, int n, double *a, int lda);
int LAPACKE_dlauum_work(int layout, char half, int n, double *a, int lda);
int LAPACKE_dtrtri_work(int layout, char half, char diagonal, int n, double *a, int lda);
int LAPACKE_dsyevd_work(int layout, char job, char half, int n, double *a, int lda, double *values,
                        double *work, int work_size, int *integers, int integer_count);
int LAPACKE_dsterf_work(int n, double *diagonal, double *beside);

/* For a block of at most 64 columns, and m >= n. */
int LAPACKE_dgeqrt2_work(int layout, int m, int n, double *a, int lda, double *t, int ldt);
int LAPACKE_dgeqrt_work(int layout, int m, int n, int block, double *a, int lda, double *t, int ldt,
                        double *work);

/* For C Q alone: the side is 'R', and the form 'N'. */
int LAPACKE_dgemqrt_work(int layout, char side, char form, int m, int n, int k, int block,
                         const double *v, int ldv, const double *t, int ldt, double *c, int ldc,
                         double *work);

#endif
