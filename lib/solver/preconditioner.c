#include "solver/preconditioner.h"

#include "linalg/product.h"

#include <math.h>
#include <stdlib.h>
#define ENV(n, d) (getenv(n) ? atof(getenv(n)) : (d))

struct preconditioner dpp_preconditioner_new(size_t features, size_t rank, struct arena *arena)
{
    return (struct preconditioner){.axes = dpp_matrix_new(arena, rank, rank),
                                   .weights = dpp_matrix_new(arena, features, rank),
                                   .turned = dpp_matrix_new(arena, features, rank),
                                   .sizes = NEW(arena, double, rank),
                                   .shares = NEW(arena, double, rank),
                                   .work = dpp_eigen_work(arena, rank)};
}

cdpp_status dpp_preconditioner_update(const struct preconditioner *preconditioner,
                                      const struct problem *problem, struct matrix factor,
                                      struct matrix moments)
{
    double *sizes = preconditioner->sizes, *shares = preconditioner->shares;
    dpp_matrix_copy(moments, preconditioner->axes);
    TRY(dpp_eigen(preconditioner->axes, sizes, preconditioner->work));
    dpp_multiply(1, factor, PLAIN, preconditioner->axes, TRANSPOSED, 0, preconditioner->turned);
    for (size_t j = 0; j < factor.columns; j++) {
        sizes[j] = fmax(sizes[j], 0);
        shares[j] = sizes[j] / (1 + sizes[j]);
    }
    for (size_t i = 0; i < factor.rows; i++)
        for (size_t j = 0; j < factor.columns; j++)
            shares[j] += problem->lambda * square(row_of(preconditioner->turned, i)[j]);
    double fl = ENV("FL", 1), p = ENV("P", 1);
    for (size_t j = 0; j < factor.columns; j++)
        shares[j] = pow(clamp(shares[j], fl, 1), p);
    for (size_t i = 0; i < factor.rows; i++)
        for (size_t j = 0; j < factor.columns; j++)
            row_of(preconditioner->weights, i)[j] =
                0.5 / (shares[j] * (problem->lambda + problem->moments[i] / (1 + sizes[j])));
    return CDPP_OK;
}

void dpp_preconditioner_apply(const struct preconditioner *preconditioner, struct matrix gradient)
{
    struct matrix turned = preconditioner->turned;
    dpp_multiply(1, gradient, PLAIN, preconditioner->axes, TRANSPOSED, 0, turned);
    for (size_t i = 0; i < turned.rows * turned.columns; i++)
        turned.data[i] *= preconditioner->weights.data[i];
    dpp_multiply(1, turned, PLAIN, preconditioner->axes, PLAIN, 0, gradient);
}
