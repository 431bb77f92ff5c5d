#include "solver/preconditioner.h"

#include "linalg/product.h"

struct preconditioner dpp_preconditioner_new(size_t features, size_t rank, struct arena *arena)
{
    return (struct preconditioner){.axes = dpp_matrix_new(arena, rank, rank),
                                   .weights = dpp_matrix_new(arena, features, rank),
                                   .turned = dpp_matrix_new(arena, features, rank),
                                   .sizes = NEW(arena, double, rank),
                                   .work = dpp_eigen_work(arena, rank)};
}

/* With W^T D W = V diag(a) V^T, entry (i,j) of W V has the curvature 2 (lambda + D_i / (1 + a_j)).
 */
cdpp_status dpp_preconditioner_update(const struct preconditioner *preconditioner,
                                      const struct problem *problem, struct matrix moments)
{
    struct matrix weights = preconditioner->weights;
    double *sizes = preconditioner->sizes;
    dpp_matrix_copy(moments, preconditioner->axes);
    TRY(dpp_eigen(preconditioner->axes, sizes, preconditioner->work));
    for (size_t i = 0; i < weights.rows; i++)
        for (size_t j = 0; j < weights.columns; j++)
            row_of(weights, i)[j] =
                0.5 / (problem->lambda + problem->moments[i] / (1 + greater(sizes[j], 0)));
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
