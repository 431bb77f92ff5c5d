/* A kernel's matrices at the nodes. */
#include "fredholm/nystrom.h"

#include "linalg/factor.h"
#include "linalg/pencil.h"
#include "linalg/product.h"

#include <math.h>

static void reflect(struct cloud points, size_t index, size_t axes, double image[3])
{
    cloud_point(points, index, image);
    for (size_t k = 0; k < 3; k++)
        if (axes >> k & 1)
            image[k] = -image[k];
}

/* The Walsh-Hadamard transform across `blocks` rows that lie `gap` apart. It turns the kernel at a
 * point's mirror images into the kernel's blocks, and is its own transpose. */
static void mix_images(double *rows, size_t blocks, size_t gap, size_t length, double scale)
{
    for (size_t bit = 1; bit < blocks; bit *= 2) {
        for (size_t block = 0; block < blocks; block++) {
            if (block & bit)
                continue;
            double *restrict even = rows + block * gap, *restrict odd = even + bit * gap;
            for (size_t j = 0; j < length; j++) {
                double sum = even[j] + odd[j];
                odd[j] = scale * (even[j] - odd[j]);
                even[j] = scale * sum;
            }
        }
    }
}

static void read_images(const struct nystrom *nystrom, const struct radial *kernel,
                        struct cloud points, size_t index, size_t length, double *rows, size_t gap)
{
    for (size_t block = 0; block < nystrom->blocks; block++) {
        double image[3];
        reflect(points, index, block, image);
        dpp_radial_read(kernel, image, cloud_part(nystrom->nodes, 0, length), rows + block * gap);
    }
}

static void spread_images(const struct nystrom *nystrom, struct radial *gradient,
                          struct cloud points, size_t index, size_t length, const double *rows,
                          size_t gap)
{
    for (size_t block = 0; block < nystrom->blocks; block++) {
        double image[3];
        reflect(points, index, block, image);
        dpp_radial_spread(gradient, image, cloud_part(nystrom->nodes, 0, length),
                          rows + block * gap);
    }
}

void dpp_nystrom_kernel(const struct nystrom *nystrom, const struct radial *kernel,
                        struct matrix stack)
{
    size_t order = nystrom->nodes.count, gap = order * stack.stride;
    for (size_t i = 0; i < order; i++) {
        read_images(nystrom, kernel, nystrom->nodes, i, i + 1, row_of(stack, i), gap);
        mix_images(row_of(stack, i), nystrom->blocks, gap, i + 1, 1);
    }
}

void dpp_nystrom_kernel_gradient(const struct nystrom *nystrom, struct matrix stack,
                                 struct radial *gradient)
{
    size_t order = nystrom->nodes.count, gap = order * stack.stride;
    for (size_t i = 0; i < order; i++) {
        /* An entry below the diagonal stands for two. */
        dpp_matrix_scale((struct matrix){row_of(stack, i), nystrom->blocks, i, gap}, 2);
        mix_images(row_of(stack, i), nystrom->blocks, gap, i + 1, 1);
        spread_images(nystrom, gradient, nystrom->nodes, i, i + 1, row_of(stack, i), gap);
    }
}

void dpp_nystrom_cross(const struct nystrom *nystrom, const struct radial *kernel,
                       struct cloud points, struct matrix cross)
{
    size_t order = nystrom->nodes.count;
    for (size_t i = 0; i < points.count; i++) {
        read_images(nystrom, kernel, points, i, order, row_of(cross, i), order);
        mix_images(row_of(cross, i), nystrom->blocks, order, order, M_SQRT1_2);
    }
}

void dpp_nystrom_cross_gradient(const struct nystrom *nystrom, struct cloud points,
                                struct matrix cross, struct radial *gradient)
{
    size_t order = nystrom->nodes.count;
    for (size_t i = 0; i < points.count; i++) {
        mix_images(row_of(cross, i), nystrom->blocks, order, order, M_SQRT1_2);
        spread_images(nystrom, gradient, points, i, order, row_of(cross, i), order);
    }
}

static void add_precision(const struct nystrom *nystrom, struct matrix block)
{
    const double *gains = nystrom->gains;
    for (size_t i = 0; i < block.rows; i++) {
        double *row = row_of(block, i), scale = gains ? 1 / gains[i] : 1;
        if (nystrom->inverse_weights)
            row[i] += nystrom->inverse_weights[i] * square(scale);
        else if (!gains)
            dpp_add_scaled(1, row_of(nystrom->precision, i), row, i + 1);
        else
            for (size_t j = 0; j <= i; j++)
                row[j] += row_of(nystrom->precision, i)[j] * scale / gains[j];
    }
}

cdpp_status dpp_nystrom_masses(const struct nystrom *nystrom, struct arena *scratch, double *masses)
{
    size_t order = nystrom->nodes.count;
    for (size_t q = 0; q < order; q++)
        masses[q] = nystrom->inverse_weights ? 1 / nystrom->inverse_weights[q] : 1;
    if (nystrom->inverse_weights)
        return CDPP_OK;
    struct matrix root = dpp_matrix_clone(scratch, nystrom->precision);
    TRY(scratch->status);
    if (!dpp_cholesky(root))
        return FAIL(CDPP_ERROR_NUMERIC, "the window is too thin for its %zu nodes", order);
    dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, matrix_over(masses, 1, order));
    dpp_triangular_solve(root, PLAIN, ON_RIGHT, matrix_over(masses, 1, order));
    return CDPP_OK;
}

void dpp_nystrom_complement(const struct nystrom *nystrom, struct matrix block)
{
    for (size_t i = 0; i < block.rows; i++)
        dpp_matrix_scale(block_of(block, i, 0, 1, i + 1), -1);
    add_precision(nystrom, block);
}

/* With P = R R^T, the eigenvalues are those of R^-1 K_ZZ R^-T. This makes R and the stack of K_ZZ.
 */
static cdpp_status pose(const struct nystrom *nystrom, const struct radial *kernel,
                        struct arena *arena, struct matrix *root, struct matrix *stack,
                        double **eigenvalues)
{
    size_t order = nystrom->nodes.count;
    *stack = dpp_matrix_new(arena, nystrom->blocks * order, order);
    *root = dpp_matrix_new(arena, order, order);
    *eigenvalues = NEW(arena, double, stack->rows);
    TRY(arena->status);
    add_precision(nystrom, *root);
    if (!dpp_cholesky(*root))
        return FAIL(CDPP_ERROR_NUMERIC, "the window is too thin for its %zu nodes", order);
    dpp_nystrom_kernel(nystrom, kernel, *stack);
    return CDPP_OK;
}

cdpp_status dpp_nystrom_eigenvalues(const struct nystrom *nystrom, const struct radial *kernel,
                                    const struct job *job, struct arena *arena,
                                    double **eigenvalues)
{
    size_t order = nystrom->nodes.count;
    struct matrix root, stack;
    TRY(dpp_job_afford(job, (double)(nystrom->blocks + 1) * square((double)order),
                       "finding the eigenvalues",
                       "use the spectral density or the pair correlation"));
    TRY(dpp_job_poll(job));
    TRY(pose(nystrom, kernel, arena, &root, &stack, eigenvalues));
    for (size_t b = 0; b < nystrom->blocks; b++)
        TRY(dpp_pencil_eigenvalues(stacked_block(stack, b), root, job, arena,
                                   *eigenvalues + b * order));
    return CDPP_OK;
}

cdpp_status dpp_nystrom_eigen(const struct nystrom *nystrom, const struct radial *kernel,
                              struct arena *arena, double **eigenvalues,
                              struct matrix *coefficients)
{
    size_t order = nystrom->nodes.count;
    struct matrix root;
    struct eigen_work work = dpp_eigen_work(arena, order);
    TRY(pose(nystrom, kernel, arena, &root, coefficients, eigenvalues));
    for (size_t b = 0; b < nystrom->blocks; b++) {
        struct matrix block = stacked_block(*coefficients, b);
        dpp_matrix_mirror(block);
        dpp_triangular_solve(root, PLAIN, ON_LEFT, block);
        dpp_triangular_solve(root, TRANSPOSED, ON_RIGHT, block);
        TRY(dpp_eigen(block, *eigenvalues + b * order, work));
        dpp_triangular_solve(root, PLAIN, ON_RIGHT, block);
    }
    return CDPP_OK;
}
