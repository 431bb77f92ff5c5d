/* Small matrices by value, with no BLAS or LAPACK, so that a test can be written as its formula. */
#ifndef HARNESS_DENSE_H
#define HARNESS_DENSE_H

#include <stddef.h>

enum {
    DENSE_ROOM = 32
};

struct dense {
    size_t rows, columns;
    double at[DENSE_ROOM][DENSE_ROOM];
};

struct dense dense_from(const double *values, size_t rows, size_t columns);
struct dense identity(size_t order);
struct dense transposed(struct dense a);
struct dense columns_from(struct dense a, size_t first, size_t count);
struct dense scaled(double factor, struct dense a);

/* A + factor B */
struct dense plus(struct dense a, double factor, struct dense b);

struct dense times(struct dense a, struct dense b);

/* A^T M A */
struct dense sandwich(struct dense a, struct dense m);

double trace(struct dense a);

/* Of a symmetric, positive definite matrix */
struct dense power(struct dense a, double exponent);
double log_det(struct dense a);

/* exp(-|x_i - y_j|^2 / (2 sigma^2)) */
struct dense gaussian_gram(struct dense x, struct dense y, double sigma);

#endif
