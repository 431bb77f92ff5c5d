/* Products and triangular solves. Any size may be zero. Of a symmetric or triangular matrix, only
 * the lower triangle is read or written. */
#ifndef DPP_LINALG_PRODUCT_H
#define DPP_LINALG_PRODUCT_H

#include "linalg/matrix.h"

enum form {
    PLAIN,
    TRANSPOSED
};

enum side {
    ON_LEFT,
    ON_RIGHT
};

double dpp_dot(const double *x, const double *y, size_t count);

/* y += alpha x */
void dpp_add_scaled(double alpha, const double *x, double *y, size_t count);

/* y = alpha A x + beta y */
void dpp_multiply_vector(double alpha, struct matrix a, enum form form, const double *x,
                         double beta, double *y);

/* C = alpha A B + beta C */
void dpp_multiply(double alpha, struct matrix a, enum form form_a, struct matrix b,
                  enum form form_b, double beta, struct matrix c);

/* C = alpha A A^T + beta C, or with A^T A if TRANSPOSED */
void dpp_multiply_self(double alpha, struct matrix a, enum form form, double beta, struct matrix c);

/* B = L B or B L */
void dpp_triangular_multiply(struct matrix lower, enum form form, enum side side, struct matrix b);

/* B = L^-1 B or B L^-1 */
void dpp_triangular_solve(struct matrix lower, enum form form, enum side side, struct matrix b);

#endif
