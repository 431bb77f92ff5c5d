/* The model under other nodes or another gamma: the paper's Algorithm 2, in matrices of its rank.
 */
#include "model/rkhs/private.h"

#include "fredholm/determinant.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "model/rkhs/design.h"
#include "model/rkhs/moments.h"

#include <math.h>

cdpp_status dpp_rkhs_integrate(const struct rkhs *rkhs, const cdpp_window *window,
                               const struct job *job, struct arena *scratch, struct matrix *moments)
{
    struct kernel_span span = {
        {&rkhs->kernel, rkhs->origin.lambda, DPP_PAPER_ACCURACY, rkhs->centres.rows},
        rkhs->centres,
        rkhs->factor};
    bool sampled;
    *moments = dpp_matrix_new(scratch, rkhs->factor.columns, rkhs->factor.columns);
    TRY(scratch->status);
    if (nodes_are_default(&job->options->quadrature) && window->dimension > 3)
        TRY(dpp_span_moments_afresh(&span, window, TO_NORMALISE, job, scratch, *moments, &sampled));
    else
        TRY(dpp_span_moments(&span, window, job, scratch, *moments));
    dpp_matrix_scale(*moments, window->volume);
    return CDPP_OK;
}

cdpp_status dpp_rkhs_log_determinant(const struct model *model, const struct job *job,
                                     struct arena *scratch, double *value)
{
    const struct rkhs *rkhs = as_rkhs(model);
    if (!job->options->quadrature.given) {
        *value = dpp_fredholm_log_determinant(rkhs->eigenvalues, rkhs->factor.columns, 1);
        return CDPP_OK;
    }
    struct matrix moments;
    TRY(dpp_rkhs_integrate(rkhs, model->window, job, scratch, &moments));
    dpp_matrix_add_diagonal(moments, 1);
    if (!dpp_cholesky(moments))
        return FAIL(CDPP_ERROR_NUMERIC, "the Fredholm determinant overflowed: use more nodes");
    *value = dpp_cholesky_log_determinant(moments);
    return CDPP_OK;
}

cdpp_status dpp_rkhs_correlate(const struct model *model, double gamma, const struct job *job,
                               struct arena *scratch, struct model **correlated)
{
    const struct rkhs *from = as_rkhs(model);
    size_t rank = from->factor.columns;
    if (gamma == 1 && !job->options->quadrature.given) {
        *correlated = dpp_model_retain(model);
        return CDPP_OK;
    }
    TRY(dpp_rkhs_create(model->window, &from->kernel, from->centres.rows, rank, 0, correlated));
    struct rkhs *to = (struct rkhs *)*correlated;
    to->origin = from->origin;
    to->approximate = from->approximate;
    to->background = from->background / gamma;
    dpp_matrix_copy(from->centres, to->centres);
    dpp_matrix_copy(from->factor, to->factor);
    for (size_t j = 0; j < rank; j++) {
        to->eigenvalues[j] = from->eigenvalues[j];
        to->operator_eigenvalues[j] = from->operator_eigenvalues[j] / gamma;
    }
    if (job->options->quadrature.given) {
        struct matrix moments;
        TRY(dpp_rkhs_integrate(from, model->window, job, scratch, &moments));
        TRY(dpp_rkhs_diagonalise(to, from->factor, moments, scratch));
    }
    dpp_matrix_scale(to->factor, 1 / sqrt(gamma));
    for (size_t j = 0; j < rank; j++)
        to->eigenvalues[j] /= gamma;
    if (isinf(to->eigenvalues[0] + to->operator_eigenvalues[0] +
              to->background * model->window->volume))
        return FAIL(CDPP_ERROR_NUMERIC, "gamma is %g, and dividing by it overflows: raise it",
                    gamma);
    return CDPP_OK;
}
