/* A pivoted Cholesky factorisation of the band's own kernel picks nodes Z, with factor R, and gives
 * features phi(x) from which R^-T phi(x) interpolates any function in the band. With C the integral
 * of phi phi^T, the interpolants' mass matrix is R^-T C R^-1, and its inverse is P = R C^-1 R^T. */
#include "model/stationary/skeleton.h"

#include "gram/pivoting.h"
#include "linalg/factor.h"
#include "linalg/product.h"
#include "model/family/spectrum.h"

#include <math.h>

/* The share of a band-limited function's power that interpolation may miss. */
static const double tolerance = 1e-5;

/* A cdpp_kernel_callback that reads a table. */
static int read_table(void *table, size_t dimension, const double *x, size_t x_count,
                      const double *y, size_t y_count, double *values)
{
    enum {
        RUN = 256
    };
    double axes[3][RUN] = {{0}};
    for (size_t first = 0; first < y_count; first += RUN) {
        struct cloud run = {{axes[0], axes[1], axes[2]}, min_size(RUN, y_count - first)};
        for (size_t j = 0; j < run.count; j++)
            for (size_t k = 0; k < dimension; k++)
                axes[k][j] = y[(first + j) * dimension + k];
        for (size_t i = 0; i < x_count; i++)
            dpp_radial_read(table, (double[]){x[2 * i], x[2 * i + 1], 0}, run,
                            values + i * y_count + first);
    }
    return 0;
}

/* Finer than a split's tables, since the factorisation magnifies their error. */
static struct radial tabulate_band(double cut, double reach, struct arena *arena)
{
    struct radial table =
        dpp_radial_new(arena, reach, 32 + (size_t)(2 * DPP_PI * cut * reach / 0.02), false);
    for (size_t i = 0; table.values && i < table.size; i++)
        table.values[i] = dpp_ball_kernel(2, cut, dpp_radial_distance(&table, i));
    return table;
}

static cdpp_status form_precision(const struct pivoting *pivoting, double *weights,
                                  struct arena *scratch, struct nystrom *nystrom)
{
    size_t rank = pivoting->rank;
    struct matrix features = rows_of(pivoting->features, 0, rank);
    struct matrix root = dpp_matrix_new(scratch, rank, rank),
                  moments = dpp_matrix_new(scratch, rank, rank);
    TRY(scratch->status);
    for (size_t i = 0; i < rank; i++)
        for (size_t j = 0; j <= i; j++)
            row_of(root, i)[j] = row_of(features, j)[pivoting->pivots[i]];

    for (size_t q = 0; q < features.columns; q++)
        weights[q] = sqrt(weights[q]);
    dpp_matrix_scale_columns(features, weights);
    dpp_multiply_self(1, features, PLAIN, 0, moments);
    for (size_t i = 0; i < rank; i++)
        row_of(moments, i)[i] *=
            1 + 1e-11; /* for slivers, where a node may have next to no weight */
    if (!dpp_cholesky(moments))
        return FAIL(CDPP_ERROR_NUMERIC, "the window is too thin for its %zu nodes", rank);

    nystrom->log_determinant =
        dpp_cholesky_log_determinant(root) - dpp_cholesky_log_determinant(moments);
    dpp_triangular_solve(moments, TRANSPOSED, ON_RIGHT, root);
    dpp_multiply_self(1, root, PLAIN, 0, nystrom->precision);
    return CDPP_OK;
}

cdpp_status dpp_skeleton(const cdpp_window *window, struct quadrature rule, double cut,
                         const struct job *job, struct arena *scratch, struct arena *arena,
                         struct nystrom *nystrom)
{
    double sides[] = {window->upper[0] - window->lower[0], window->upper[1] - window->lower[1]};
    double expected =
        dpp_nystrom_order(2, sides, window->volume / (sides[0] * sides[1]), CDPP_TREND_NONE, cut);
    size_t cap = min_size(rule.nodes.rows, (size_t)(3 * expected) + 64);
    TRY(dpp_job_afford(job, (double)cap * (double)(rule.nodes.rows + 3 * cap), "this polygon",
                       "use a simpler one"));

    struct radial table = tabulate_band(cut, dpp_window_diameter(window), scratch);
    struct kernel kernel = {CDPP_KERNEL_CALLBACK, 1, {1 / cut}, read_table, &table};
    struct pivoting pivoting;
    TRY(scratch->status);
    TRY(dpp_pivoting_start(&kernel, points_in(rule.nodes), 0, 0, cap, scratch, &pivoting));
    TRY(dpp_pivoting_extend(&pivoting, tolerance, job));

    nystrom->nodes = dpp_cloud_new(arena, pivoting.rank);
    nystrom->precision = dpp_matrix_new(arena, pivoting.rank, pivoting.rank);
    TRY(arena->status);
    for (size_t i = 0; i < pivoting.rank; i++)
        for (size_t k = 0; k < 2; k++)
            nystrom->nodes.axes[k][i] =
                row_of(rule.nodes, pivoting.pivots[i])[k] - nystrom->centre[k];
    return form_precision(&pivoting, rule.weights, scratch, nystrom);
}
