/* With A = P - K_ZZ, and M = whole_XX + K_XZ A^-1 K_ZX + background I, a subpattern's
 * log-likelihood is
 *
 *     log det M - log det(I + L) - background * (integral of p).
 *
 * These are equations (7) to (9) of docs/methods/stationary.md. */
#include "process/likelihood.h"

#include "linalg/factor.h"
#include "linalg/product.h"

#include <math.h>

cdpp_status dpp_workspaces(const struct tiling *tiling, bool gradients, const struct job *job,
                           struct arena *arena, struct workspace **workspaces)
{
    size_t stack = 0, cross = 0, gram = 0, workers = dpp_job_workers(job, tiling->batch_count);
    for (size_t b = 0; b < tiling->batch_count; b++) {
        struct batch batch = tiling->batches[b];
        size_t order = batch.region->nystrom.nodes.count,
               width = batch.region->nystrom.blocks * order;
        stack = max_size(stack, width * order);
        for (size_t i = 0; i < batch.count; i++) {
            size_t count = batch.subpatterns[i].points.count;
            cross = max_size(cross, count * width);
            gram = max_size(gram, count * count);
        }
    }
    double each = (double)stack * (gradients ? 2 : 1) + (double)cross + (double)gram;
    TRY(dpp_job_afford(job, (double)workers * each, "the stationary likelihood",
                       "use fewer threads"));

    *workspaces = NEW(arena, struct workspace, workers);
    for (size_t w = 0; *workspaces && w < workers; w++)
        (*workspaces)[w] =
            (struct workspace){.factors = NEW(arena, double, stack),
                               .node_gradient = NEW(arena, double, gradients ? stack : 0),
                               .cross = NEW(arena, double, cross),
                               .gram = NEW(arena, double, gram)};
    return arena->status;
}

static struct matrix stack_over(double *room, const struct nystrom *nystrom)
{
    return matrix_over(room, nystrom->blocks * nystrom->nodes.count, nystrom->nodes.count);
}

/* Adds to `sum` the integral over the region's distances of scale f(r) (whole^2 - low^2) / 2. Adds
 * `weight` times its gradient, unless that is NULL. */
static double add_tail_pairs(const struct region *region, size_t dimension,
                             const struct split *split, double scale, const struct radial *f,
                             double sum, double weight, struct split *gradient)
{
    const struct radial *whole = &split->whole;
    for (size_t i = 2; i < whole->size; i++) {
        double r = dpp_radial_distance(whole, i), step = 2 * r / (double)(i - 1);
        if (r >= region->diameter)
            break;
        double pairs = scale * sphere_area(dimension, r) * step * dpp_radial_at(f, r);
        double low = dpp_radial_at(&split->low, r);
        sum += pairs * (square(whole->values[i]) - square(low)) / 2;
        if (gradient) {
            gradient->whole.values[i] += weight * pairs * whole->values[i];
            dpp_radial_add(&gradient->low, r, -weight * pairs * low);
        }
    }
    return sum;
}

/* What the tail H = whole - low adds to log det(I + L), which is log det(I + (I - K) H):
 *
 *     tr H - tr(K H + H^2 / 2) + the rest as in all of space.
 *
 * The second trace is taken on the window. It is how much the tail feels the border, and with it
 * the density stays normalised. Adds `weight` times the gradient, unless that is NULL. */
static double tail_determinant(const struct region *region, size_t dimension,
                               const struct split *split, double weight, struct split *gradient)
{
    struct powers integrals = region->nystrom.integrals;
    integrals.p3 *= square(region->coherence);
    double sum =
        integrals.p * (split->whole.values[1] - split->low.values[1]) + integrals.p3 * split->cubic;
    sum = add_tail_pairs(region, dimension, split, -integrals.p2, &region->covariance, sum, weight,
                         gradient);
    if (gradient) {
        gradient->whole.values[1] += weight * integrals.p;
        gradient->low.values[1] -= weight * integrals.p;
        gradient->cubic += weight * integrals.p3;
    }
    return sum;
}

/* The tail is taken as if p were typical all around each point. To first order, the true p adds
 *
 *     the integral of (p(y) - typical p) (whole^2 - low^2)(|x - y|)
 *
 * to M's diagonal at x. This is the sum of that over the points, less its mean under the model, so
 * the density stays normalised. It takes away two thirds of the error that a patchy p causes. */
double dpp_exposure_term(const struct region *region, const struct subpattern *subpattern,
                         size_t dimension, const struct split *split, struct split *gradient)
{
    if (!subpattern->exposure.values)
        return 0;
    return add_tail_pairs(region, dimension, split, 2, &subpattern->exposure, 0, 1, gradient);
}

bool dpp_region_factor(const struct region *region, size_t dimension, const struct split *split,
                       struct workspace *work, double *log_determinant)
{
    const struct nystrom *nystrom = &region->nystrom;
    struct matrix factors = stack_over(work->factors, nystrom);
    *log_determinant =
        nystrom->log_determinant + tail_determinant(region, dimension, split, 0, NULL);
    dpp_nystrom_kernel(nystrom, &split->low, factors);
    for (size_t b = 0; b < nystrom->blocks; b++) {
        struct matrix block = stacked_block(factors, b);
        dpp_nystrom_complement(nystrom, block);
        if (!dpp_cholesky(block))
            return false;
        *log_determinant -= dpp_cholesky_log_determinant(block);
    }
    return true;
}

/* Divides each block of columns, from the right, by its factor. */
static void divide_by_factors(const struct nystrom *nystrom, const struct workspace *work,
                              enum form form, struct matrix cross)
{
    struct matrix factors = stack_over(work->factors, nystrom);
    for (size_t b = 0; b < nystrom->blocks; b++)
        dpp_triangular_solve(stacked_block(factors, b), form, ON_RIGHT,
                             columns_of(cross, b * factors.columns, factors.columns));
}

void dpp_region_features(const struct region *region, const struct split *split,
                         const struct workspace *work, struct cloud points, struct matrix features)
{
    dpp_nystrom_cross(&region->nystrom, &split->low, points, features);
    divide_by_factors(&region->nystrom, work, TRANSPOSED, features);
}

/* log det M, leaving M's factor in `gram`. */
static double subpattern_determinant(const struct split *split, struct cloud points,
                                     struct matrix features, struct matrix gram)
{
    for (size_t i = 0; i < points.count; i++) {
        double point[3];
        cloud_point(points, i, point);
        dpp_radial_read(&split->whole, point, cloud_part(points, 0, i + 1), row_of(gram, i));
    }
    dpp_matrix_add_diagonal(gram, split->background);
    dpp_multiply_self(1, features, PLAIN, 1, gram);
    return dpp_cholesky(gram) ? dpp_cholesky_log_determinant(gram) : -INFINITY;
}

/* Adds the forces from a gradient with respect to the kernel between two clouds. Where they are the
 * same, it is a lower triangle whose entries below the diagonal stand for two. */
static void add_forces(const struct radial *kernel, struct cloud rows, struct cloud columns,
                       struct matrix gradient, struct forces on_rows, struct forces on_columns)
{
    for (size_t i = 0; on_rows.gains && i < rows.count; i++) {
        double point[3];
        size_t length = rows.axes[0] == columns.axes[0] ? i + 1 : columns.count;
        cloud_point(rows, i, point);
        dpp_radial_forces(kernel, point, cloud_part(columns, 0, length), row_of(gradient, i),
                          forces_part(on_rows, i, 1), on_columns);
    }
}

/* With T = K_XZ A^-1, the gradient of log det M is M^-1 for whole_XX, 2 M^-1 T for K_XZ, and
 * T^T M^-1 T for K_ZZ. The last is only gathered here. */
static void subpattern_gradient(const struct nystrom *nystrom, const struct split *split,
                                struct cloud points, struct workspace *work,
                                struct forces on_points, struct split *gradient)
{
    struct matrix cross =
        matrix_over(work->cross, points.count, nystrom->blocks * nystrom->nodes.count);
    struct matrix gram = matrix_over(work->gram, points.count, points.count);
    struct matrix node_gradient = stack_over(work->node_gradient, nystrom);
    divide_by_factors(nystrom, work, PLAIN, cross);
    dpp_triangular_solve(gram, PLAIN, ON_LEFT, cross);
    for (size_t b = 0; b < nystrom->blocks; b++)
        dpp_multiply_self(1, columns_of(cross, b * node_gradient.columns, node_gradient.columns),
                          TRANSPOSED, 1, stacked_block(node_gradient, b));
    dpp_triangular_solve(gram, TRANSPOSED, ON_LEFT, cross);
    dpp_matrix_scale(cross, 2);
    add_forces(&split->low, points, nystrom->nodes, cross, on_points, work->on_nodes);
    dpp_nystrom_cross_gradient(nystrom, points, cross, &gradient->low);

    dpp_cholesky_invert(gram);
    for (size_t i = 0; i < points.count; i++) {
        double point[3];
        cloud_point(points, i, point);
        dpp_matrix_scale(block_of(gram, i, 0, 1, i), 2);
        dpp_radial_spread(&gradient->whole, point, cloud_part(points, 0, i + 1), row_of(gram, i));
        gradient->background += row_of(gram, i)[i];
    }
    add_forces(&split->whole, points, points, gram, on_points, on_points);
}

/* The gradient of log det A is -A^-1 for K_ZZ. */
static void region_gradient(struct batch batch, size_t dimension, const struct split *split,
                            struct workspace *work, struct split *gradient)
{
    const struct nystrom *nystrom = &batch.region->nystrom;
    struct matrix factors = stack_over(work->factors, nystrom),
                  node_gradient = stack_over(work->node_gradient, nystrom);
    double count = (double)batch.count;
    for (size_t b = 0; b < nystrom->blocks; b++)
        dpp_cholesky_invert(stacked_block(factors, b));
    for (size_t i = 0; i < factors.rows; i++)
        dpp_add_scaled(-count, row_of(factors, i), row_of(node_gradient, i),
                       i % factors.columns + 1);
    dpp_nystrom_kernel_gradient(nystrom, node_gradient, &gradient->low);
    add_forces(&split->low, nystrom->nodes, nystrom->nodes, node_gradient, work->on_nodes,
               work->on_nodes);
    tail_determinant(batch.region, dimension, split, -count, gradient);
    gradient->background -= count * nystrom->integrals.p;
}

bool dpp_batch_likelihood(struct batch batch, size_t dimension, const struct split *split,
                          struct workspace *work, double *scores, struct split *gradient)
{
    const struct nystrom *nystrom = &batch.region->nystrom;
    struct forces on_points = work->on_points;
    double log_determinant;
    if (!dpp_region_factor(batch.region, dimension, split, work, &log_determinant))
        return false;
    if (gradient)
        dpp_matrix_zero(stack_over(work->node_gradient, nystrom));

    for (size_t i = 0; i < batch.count; i++) {
        struct cloud points = batch.subpatterns[i].points;
        scores[i] =
            -log_determinant - split->background * nystrom->integrals.p +
            dpp_exposure_term(batch.region, &batch.subpatterns[i], dimension, split, gradient);
        if (points.count == 0)
            continue;
        struct matrix cross =
            matrix_over(work->cross, points.count, nystrom->blocks * nystrom->nodes.count);
        struct matrix gram = matrix_over(work->gram, points.count, points.count);
        dpp_region_features(batch.region, split, work, points, cross);
        scores[i] += subpattern_determinant(split, points, cross, gram);
        if (gradient && isfinite(scores[i]))
            subpattern_gradient(nystrom, split, points, work, on_points, gradient);
        if (on_points.gains)
            on_points = forces_part(on_points, points.count, 0);
    }
    if (gradient)
        region_gradient(batch, dimension, split, work, gradient);
    return true;
}
