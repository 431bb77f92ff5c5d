/* The matrix M of likelihood.c is B B^T, where B = [f(X), K_XZ A^-T/2, sqrt(background) I] and f
 * holds the kernel's waves. A QR factorisation of B resolves twice the digits of a Cholesky
 * factorisation of M. K_XZ comes from the waves too, since a table's errors would lie outside their
 * band. */
#include "process/crowded.h"

#include "linalg/factor.h"
#include "linalg/product.h"
#include "linalg/root.h"
#include "process/plane_waves.h"

enum {
    BLOCK_WAVES = 256,
    MOST_WAVES = 1 << 20
};

/* In the trace of whole_XX^-1, which bounds that of M^-1. Tables err by 1e-5, so waves take over
 * from the first. From the second, a table's score is not called exact. */
static const double crowded_trace = 1e5, unresolved_trace = 1e7;

/* Waves are right to about 1e-15, so up to this condition a score is right to about 0.01. */
static const double largest_condition = 1e13;

/* Multiplications for one subpattern: some seconds' worth. */
static const double most_work = 5e10;

struct rescoring {
    const struct region *region;
    struct split_kernel kernel;
    struct workspace *work;
    const struct job *job;
    const struct subpattern *subpattern;
    struct cloud points;
};

static double inverse_trace(const struct split *split, struct cloud points, struct matrix gram)
{
    for (size_t i = 0; i < points.count; i++) {
        double point[3];
        cloud_point(points, i, point);
        dpp_radial_read(&split->whole, point, cloud_part(points, 0, i + 1), row_of(gram, i));
    }
    dpp_matrix_add_diagonal(gram, split->background);
    if (!dpp_cholesky(gram))
        return INFINITY;
    dpp_triangular_invert(gram);
    double trace = 0;
    for (size_t i = 0; i < points.count; i++)
        trace += dpp_dot(row_of(gram, i), row_of(gram, i), i + 1);
    return trace;
}

/* Block b of K_XZ takes the mirror image across `axes` with the sign of their common bits. */
static void add_image(const struct nystrom *nystrom, size_t axes, struct matrix image,
                      struct matrix cross)
{
    for (size_t b = 0; b < nystrom->blocks; b++) {
        size_t common = b & axes;
        double sign = (common ^ common >> 1 ^ common >> 2) & 1 ? -1 : 1;
        for (size_t i = 0; i < image.rows; i++)
            dpp_add_scaled(sign / sqrt((double)nystrom->blocks), row_of(image, i),
                           row_of(cross, i) + b * image.columns, image.columns);
    }
}

/* As dpp_region_features, into a zeroed matrix. */
static cdpp_status find_features(const struct rescoring *rescoring, const struct plane_waves *waves,
                                 struct arena *scratch, struct matrix features)
{
    const struct nystrom *nystrom = &rescoring->region->nystrom;
    size_t order = nystrom->nodes.count, count = features.rows;
    struct matrix at_nodes = dpp_matrix_new(scratch, order, 2 * BLOCK_WAVES);
    struct matrix at_points = dpp_matrix_new(scratch, count, 2 * BLOCK_WAVES);
    struct matrix image = dpp_matrix_new(scratch, count, order);
    TRY(scratch->status);
    for (size_t first = 0; first < waves->low_count; first += BLOCK_WAVES) {
        TRY(dpp_job_poll(rescoring->job));
        at_nodes.columns = at_points.columns = 2 * min_size(BLOCK_WAVES, waves->low_count - first);
        dpp_plane_waves_evaluate(waves->items + first, nystrom->nodes, 0, at_nodes);
        for (size_t axes = 0; axes < nystrom->blocks; axes++) {
            dpp_plane_waves_evaluate(waves->items + first, rescoring->points, axes, at_points);
            dpp_multiply(1, at_points, PLAIN, at_nodes, TRANSPOSED, 0, image);
            add_image(nystrom, axes, image, features);
        }
    }
    struct matrix factors = matrix_over(rescoring->work->factors, features.columns, order);
    for (size_t b = 0; b < nystrom->blocks; b++)
        dpp_triangular_solve(stacked_block(factors, b), TRANSPOSED, ON_RIGHT,
                             columns_of(features, b * order, order));
    return CDPP_OK;
}

static cdpp_status log_determinant_by_waves(const struct rescoring *rescoring,
                                            const struct plane_waves *waves, struct arena *scratch,
                                            double *value, double *condition)
{
    const struct nystrom *nystrom = &rescoring->region->nystrom;
    size_t count = rescoring->points.count, width = nystrom->blocks * nystrom->nodes.count;
    struct gram_root root = dpp_gram_root_new(scratch, count, max_size(width, 2 * BLOCK_WAVES));
    TRY(scratch->status);
    dpp_matrix_add_diagonal(columns_of(root.room, 0, count),
                            sqrt(rescoring->kernel.split->background));
    TRY(find_features(rescoring, waves, scratch, gram_root_block(&root, width)));
    dpp_gram_root_absorb(&root, width);
    for (size_t first = 0; first < waves->count; first += BLOCK_WAVES) {
        TRY(dpp_job_poll(rescoring->job));
        size_t columns = 2 * min_size(BLOCK_WAVES, waves->count - first);
        dpp_plane_waves_evaluate(waves->items + first, rescoring->points, 0,
                                 gram_root_block(&root, columns));
        dpp_gram_root_absorb(&root, columns);
    }
    *value = dpp_gram_root_finish(&root, condition);
    return CDPP_OK;
}

/* Leaves the score and `*resolved` as they are if the waves would be too many. */
static cdpp_status rescore(const struct rescoring *rescoring, struct arena *scratch, double *score,
                           bool *resolved)
{
    struct split_kernel kernel = rescoring->kernel;
    const struct nystrom *nystrom = &rescoring->region->nystrom;
    double count = (double)rescoring->points.count,
           width = (double)(nystrom->blocks * nystrom->nodes.count);
    double most = fmin(most_work / (2 * count * (count + width)), MOST_WAVES), normaliser, value,
           condition;
    struct plane_waves waves;
    TRY(dpp_plane_waves_create(kernel.spectrum, kernel.band, (size_t)most, scratch, &waves));
    if (waves.count == 0 || !dpp_region_factor(rescoring->region, kernel.spectrum->dimension,
                                               kernel.split, rescoring->work, &normaliser))
        return CDPP_OK;
    TRY(log_determinant_by_waves(rescoring, &waves, scratch, &value, &condition));
    *score = value - normaliser - kernel.split->background * nystrom->integrals.p +
             dpp_exposure_term(rescoring->region, rescoring->subpattern, kernel.spectrum->dimension,
                               kernel.split, NULL);
    *resolved = condition < largest_condition;
    return CDPP_OK;
}

cdpp_status dpp_rescore_crowded(struct batch batch, struct split_kernel kernel,
                                struct workspace *work, const struct job *job, double *scores,
                                atomic_bool *unresolved)
{
    for (size_t i = 0; i < batch.count; i++) {
        struct rescoring rescoring = {
            batch.region, kernel, work, job, &batch.subpatterns[i], batch.subpatterns[i].points};
        size_t count = rescoring.points.count;
        if ((double)count <= crowded_trace * kernel.split->background)
            continue;
        double trace =
            inverse_trace(kernel.split, rescoring.points, matrix_over(work->gram, count, count));
        if (trace < crowded_trace)
            continue;
        struct arena scratch = {0};
        bool resolved = trace < unresolved_trace;
        TRY(dpp_arena_finish(&scratch, rescore(&rescoring, &scratch, &scores[i], &resolved)));
        if (!isfinite(scores[i]))
            return FAIL(CDPP_ERROR_NUMERIC,
                        "a pattern's points lie so close together that its likelihood under this "
                        "model, though above zero, is too small to compute");
        if (!resolved)
            atomic_store(unresolved, true);
    }
    return CDPP_OK;
}
