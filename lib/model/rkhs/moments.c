#include "model/rkhs/moments.h"

#include "fredholm/determinant.h"
#include "gram/overlap.h"
#include "linalg/product.h"
#include "model/rkhs/design.h"

/* Fresh nodes are at least as many as for this many centres, and random ones so many for each. */
enum {
    LEAST_CENTRES = 512,
    RANDOM_NODES_PER_CENTRE = 16
};

static cdpp_status evaluate_columns(const void *context, struct point_list points, size_t first,
                                    struct matrix values)
{
    (void)first;
    const struct kernel_span *span = context;
    struct matrix kernel = rows_of(values, values.rows, span->centres.rows);
    TRY(dpp_kernel_block(span->integrand.kernel, points_in(span->centres), points, kernel));
    dpp_multiply(1, span->factor, TRANSPOSED, kernel, PLAIN, 0, values);
    return CDPP_OK;
}

cdpp_status dpp_span_moments(const struct kernel_span *span, const cdpp_window *window,
                             const struct job *job, struct arena *scratch, struct matrix moments)
{
    struct functions functions = {span->factor.columns, span->centres.rows, evaluate_columns, span};
    struct nodes nodes;
    TRY(dpp_nodes_choose(window, span->integrand, job, scratch, &nodes));
    return dpp_fredholm_moments(functions, nodes, job, moments);
}

/* F^T (G + e I) F, where e covers the rounding of G, so that no fit can gain by it. That adds
 * e |F|^2 to the trace, which is too much where the columns of F cancel to many digits. */
static cdpp_status use_closed_form(const struct kernel_span *span, const cdpp_window *box,
                                   const struct job *job, struct arena *scratch,
                                   struct matrix moments, bool *accurate)
{
    struct matrix factor = span->factor,
                  overlaps = dpp_matrix_new(scratch, factor.rows, factor.rows),
                  half = dpp_matrix_new(scratch, factor.rows, factor.columns);
    TRY(scratch->status);
    TRY(dpp_overlaps(span->integrand.kernel, points_in(span->centres), box, job, overlaps));
    double rounding = dpp_overlaps_rounding(overlaps), squares = 0;
    for (size_t i = 0; i < factor.rows; i++)
        squares += dpp_dot(row_of(factor, i), row_of(factor, i), factor.columns);
    *accurate = rounding * squares <= DPP_PAPER_ACCURACY;
    dpp_matrix_add_diagonal(overlaps, rounding);
    dpp_multiply(1, overlaps, PLAIN, factor, PLAIN, 0, half);
    dpp_multiply(1, factor, TRANSPOSED, half, PLAIN, 0, moments);
    return CDPP_OK;
}

cdpp_status dpp_span_moments_afresh(const struct kernel_span *span, const cdpp_window *window,
                                    enum freshness freshness, const struct job *job,
                                    struct arena *scratch, struct matrix moments, bool *sampled)
{
    bool accurate = false;
    if (has_overlaps(span->integrand.kernel, window))
        TRY(use_closed_form(span, window, job, scratch, moments, &accurate));
    *sampled = !accurate && nodes_are_random(&job->options->quadrature, window);
    if (accurate)
        return CDPP_OK;

    struct kernel_span finer = *span;
    cdpp_options options = *job->options;
    struct job fresh = *job;
    fresh.options = &options;
    finer.integrand.centres = freshness * max_size(span->centres.rows, LEAST_CENTRES);
    options.seed = ~options.seed + freshness;
    options.quadrature.count = *sampled ? RANDOM_NODES_PER_CENTRE * finer.integrand.centres : 0;
    return dpp_span_moments(&finer, window, &fresh, scratch, moments);
}
