#include "sampler/prolate.h"

#include "fredholm/nystrom.h"

#include <math.h>

/* The nodes resolve frequencies until s is this low, and at most this fraction of points lies
 * beyond.
 */
static const double lowest_level = 1e-5, most_unresolved = 1e-4;

/* Smaller eigenvalues are noise of the table and the nodes. */
static const double least_eigenvalue = 1e-6;

/* Radians from one entry of the table to the next, which makes it good to 2e-8. */
static const double table_step = 0.03;

struct prolate {
    struct nystrom nystrom;
    struct radial kernel;
};

static double cut_of(const struct spectrum *spectrum)
{
    return dpp_spectrum_band_limit(spectrum, lowest_level * dpp_spectrum_density(spectrum, 0));
}

static void find_sides(const cdpp_window *window, double *sides, double *fill)
{
    for (size_t k = 0; k < window->dimension; k++)
        sides[k] = window->upper[k] - window->lower[k];
    *fill = window->polygon ? window->volume / window_side(window, 0) / window_side(window, 1) : 0;
}

/* The order of one of the blocks. */
static double block_order(const struct spectrum *spectrum, const double *sides, double fill,
                          double *blocks)
{
    *blocks = fill > 0 ? 1 : (double)(1 << spectrum->dimension);
    return dpp_nystrom_order(spectrum->dimension, sides, fill, false, cut_of(spectrum)) /
           cbrt(*blocks);
}

struct prolate_cost dpp_prolate_cost(const struct spectrum *spectrum, const double *sides,
                                     double fill)
{
    const double eigen_work = 15, table_read = 150; /* as matrix products of the same duration */
    if (!(dpp_spectrum_mass_above(spectrum, cut_of(spectrum)) <= most_unresolved))
        return (struct prolate_cost){INFINITY, INFINITY};
    double blocks, order = block_order(spectrum, sides, fill, &blocks);
    double points = dpp_spectrum_mass_above(spectrum, 0) * (fill > 0 ? fill : 1);
    for (size_t k = 0; k < spectrum->dimension; k++)
        points *= sides[k];
    double proposals = 1.5 * points * (1 + log1p(points));
    return (struct prolate_cost){eigen_work * blocks * pow(order, 3),
                                 proposals * order * (2 * points + table_read * blocks) +
                                     4 * pow(points, 3)};
}

static cdpp_status features(const void *owner, struct matrix points, struct matrix values)
{
    const struct prolate *prolate = owner;
    for (size_t i = 0; i < points.rows; i++) {
        double x[3] = {0};
        for (size_t k = 0; k < points.columns; k++)
            x[k] = row_of(points, i)[k] - prolate->nystrom.centre[k];
        dpp_nystrom_cross(&prolate->nystrom, &prolate->kernel, (struct cloud){{x, x + 1, x + 2}, 1},
                          rows_of(values, i, 1));
    }
    return CDPP_OK;
}

/* Keeps the functions that matter, with a mean square of 1. */
static cdpp_status diagonalise(const struct prolate *prolate, double volume, struct arena *scratch,
                               struct arena *arena, struct eigenfunctions *functions)
{
    double *eigenvalues;
    struct matrix stack;
    TRY(dpp_nystrom_eigen(&prolate->nystrom, &prolate->kernel, scratch, &eigenvalues, &stack));
    size_t count = 0;
    for (size_t i = 0; i < stack.rows; i++) {
        if (eigenvalues[i] > least_eigenvalue) {
            dpp_matrix_scale(rows_of(stack, i, 1), sqrt(volume) / eigenvalues[i]);
            if (count < i)
                dpp_matrix_copy(rows_of(stack, i, 1), rows_of(stack, count, 1));
            eigenvalues[count++] = eigenvalues[i];
        }
        functions->ends[i / stack.columns] = count;
    }
    functions->eigenvalues = COPY(arena, double, eigenvalues, count);
    functions->coefficients = dpp_matrix_clone(arena, rows_of(stack, 0, count));
    return arena->status;
}

cdpp_status dpp_prolate_functions(const struct spectrum *spectrum, const cdpp_window *window,
                                  const struct job *job, struct arena *arena,
                                  struct eigenfunctions *functions)
{
    double sides[3], fill, blocks, cut = cut_of(spectrum), range = dpp_window_diameter(window);
    find_sides(window, sides, &fill);
    double order = block_order(spectrum, sides, fill, &blocks);
    TRY(dpp_job_afford(job, (2 * blocks + 3) * square(order), "finding the model's eigenfunctions",
                       "simulate in a smaller window"));
    struct prolate *prolate = NEW(arena, struct prolate, 1);
    struct radial kernel =
        dpp_radial_new(arena, range, 32 + (size_t)(2 * DPP_PI * cut * range / table_step), false);
    TRY(arena->status);
    for (size_t i = 0; i < kernel.size; i++)
        kernel.values[i] = dpp_spectrum_kernel(spectrum, dpp_radial_distance(&kernel, i));
    prolate->kernel = kernel;

    TRY(dpp_nystrom_create(window, (struct field){0}, cut, job, arena, &prolate->nystrom));
    *functions = (struct eigenfunctions){
        .blocks = prolate->nystrom.blocks, .features = features, .owner = prolate};
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            diagonalise(prolate, window->volume, &scratch, arena, functions));
}
