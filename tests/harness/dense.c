#include "dense.h"

#include "support/numbers.h"

#include <check.h>

static struct dense zeros(size_t rows, size_t columns)
{
    ck_assert(rows <= DENSE_ROOM && columns <= DENSE_ROOM);
    return (struct dense){.rows = rows, .columns = columns};
}

struct dense dense_from(const double *values, size_t rows, size_t columns)
{
    struct dense a = zeros(rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        a.at[i / columns][i % columns] = values[i];
    return a;
}

struct dense identity(size_t order)
{
    struct dense a = zeros(order, order);
    for (size_t i = 0; i < order; i++)
        a.at[i][i] = 1;
    return a;
}

struct dense transposed(struct dense a)
{
    struct dense b = zeros(a.columns, a.rows);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < a.columns; j++)
            b.at[j][i] = a.at[i][j];
    return b;
}

struct dense columns_from(struct dense a, size_t first, size_t count)
{
    struct dense b = zeros(a.rows, count);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < count; j++)
            b.at[i][j] = a.at[i][first + j];
    return b;
}

struct dense plus(struct dense a, double factor, struct dense b)
{
    ck_assert(a.rows == b.rows && a.columns == b.columns);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < a.columns; j++)
            a.at[i][j] += factor * b.at[i][j];
    return a;
}

struct dense scaled(double factor, struct dense a)
{
    return plus(zeros(a.rows, a.columns), factor, a);
}

struct dense times(struct dense a, struct dense b)
{
    ck_assert_uint_eq(a.columns, b.rows);
    struct dense c = zeros(a.rows, b.columns);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t k = 0; k < a.columns; k++)
            for (size_t j = 0; j < b.columns; j++)
                c.at[i][j] += a.at[i][k] * b.at[k][j];
    return c;
}

struct dense sandwich(struct dense a, struct dense m)
{
    return times(transposed(a), times(m, a));
}

double trace(struct dense a)
{
    double sum = 0;
    for (size_t i = 0; i < a.rows; i++)
        sum += a.at[i][i];
    return sum;
}

static void turn(double *x, double *y, double cosine, double sine)
{
    double held = *x;
    *x = cosine * held - sine * *y;
    *y = sine * held + cosine * *y;
}

/* Jacobi's method. A becomes diagonal, and the rows of the result are its eigenvectors. */
static struct dense diagonalise(struct dense *a)
{
    struct dense vectors = identity(a->rows);
    for (int sweep = 0; sweep < 12; sweep++)
        for (size_t p = 0; p < a->rows; p++)
            for (size_t q = 0; q < p; q++) {
                if (fabs(a->at[p][q]) < 1e-30)
                    continue;
                double angle = atan(2 * a->at[p][q] / (a->at[q][q] - a->at[p][p])) / 2;
                double cosine = cos(angle), sine = sin(angle);
                for (size_t k = 0; k < a->rows; k++)
                    turn(&a->at[k][p], &a->at[k][q], cosine, sine);
                for (size_t k = 0; k < a->rows; k++) {
                    turn(&a->at[p][k], &a->at[q][k], cosine, sine);
                    turn(&vectors.at[p][k], &vectors.at[q][k], cosine, sine);
                }
            }
    return vectors;
}

struct dense power(struct dense a, double exponent)
{
    struct dense vectors = diagonalise(&a), diagonal = identity(a.rows);
    for (size_t i = 0; i < a.rows; i++)
        diagonal.at[i][i] = pow(a.at[i][i], exponent);
    return sandwich(vectors, diagonal);
}

double log_det(struct dense a)
{
    double sum = 0;
    diagonalise(&a);
    for (size_t i = 0; i < a.rows; i++)
        sum += log(a.at[i][i]);
    return sum;
}

struct dense gaussian_gram(struct dense x, struct dense y, double sigma)
{
    struct dense gram = zeros(x.rows, y.rows);
    for (size_t i = 0; i < x.rows; i++)
        for (size_t j = 0; j < y.rows; j++)
            gram.at[i][j] = exp(-squared_distance(x.at[i], y.at[j], x.columns) / 2 / square(sigma));
    return gram;
}
