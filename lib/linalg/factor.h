/* Factorisations of symmetric matrices, given by their lower triangles. */
#ifndef DPP_LINALG_FACTOR_H
#define DPP_LINALG_FACTOR_H

#include "linalg/matrix.h"

/* A = L L^T, in place. False if A is not positive definite, or not finite. */
bool dpp_cholesky(struct matrix a);

/* log det A, from L. */
double dpp_cholesky_log_determinant(struct matrix lower);

/* Replaces L by the lower triangle of A^-1. */
void dpp_cholesky_invert(struct matrix lower);

/* Replaces L, which has no zero on its diagonal, by L^-1. */
void dpp_triangular_invert(struct matrix lower);

/* Workspace for any matrix up to some order, so that a loop need not allocate. */
struct eigen_work {
    double *reals;
    void *integers;
    size_t real_count, integer_count;
};

/* Fails the arena if LAPACK cannot count the workspace. */
struct eigen_work dpp_eigen_work(struct arena *arena, size_t order);

/* Eigenvalues in falling order. The rows of A become the eigenvectors. */
cdpp_status dpp_eigen(struct matrix a, double *values, struct eigen_work work);

/* Eigenvalues alone, in falling order. A is destroyed. */
cdpp_status dpp_eigenvalues(struct matrix a, double *values, struct eigen_work work);

#endif
