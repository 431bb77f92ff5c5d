/* Along an axis with nodes t_q and weights w_q, the barycentric form of l_q / sqrt(w_q) is
 *
 *     c_q u(t) / (t - t_q),   c_q = (-1)^q sqrt(1 - t_q^2),   1 / u = sum c_q sqrt(w_q) / (t -
 * t_q).
 *
 * By partial fractions, the n^2 products of two of them come from only 2 n functions:
 *
 *     c_q c_r (f_q - f_r) / (t_q - t_r) off the diagonal, with f_q = u^2 / (t - t_q),
 *     c_q^2 g_q on it,                                    with g_q = u^2 / (t - t_q)^2.
 *
 * So p is integrated against those, an axis at a time, and the matrix is spread out from them. */
#include "fredholm/mass.h"

#include "linalg/product.h"
#include "quadrature/quadrature.h"

enum {
    PANEL_NODES = 4,
    BLOCK = 256 /* cells at a time */
};

/* In the angle whose cosine is t, the functions have up to 2 n radians of phase to the radian. A
 * panel of this phase integrates them to 1e-7. */
static const double panel_phase = 2;

struct axis {
    size_t count;
    double *nodes, *signs, *barycentric; /* t_q, c_q and c_q sqrt(w_q) */
    double *reciprocals;                 /* room for 1 / (t - t_q) */
    double panel_nodes[PANEL_NODES], panel_weights[PANEL_NODES];
    double *slice; /* room for the integrals along the axes before this one */
};

static cdpp_status start_axis(size_t count, size_t slice, struct arena *scratch, struct axis *axis)
{
    *axis = (struct axis){count,
                          NEW(scratch, double, count),
                          NEW(scratch, double, count),
                          NEW(scratch, double, count),
                          NEW(scratch, double, count),
                          .slice = NEW(scratch, double, slice)};
    TRY(scratch->status);
    dpp_gauss_legendre(PANEL_NODES, axis->panel_nodes, axis->panel_weights);
    dpp_gauss_legendre(count, axis->nodes, axis->barycentric);
    for (size_t q = 0; q < count; q++) {
        axis->signs[q] = (q % 2 ? -1 : 1) * sqrt(1 - square(axis->nodes[q]));
        axis->barycentric[q] = axis->signs[q] * sqrt(axis->barycentric[q]);
    }
    return CDPP_OK;
}

/* Adds `weight` times each f_q, and then each g_q, at t. */
static void add_functions(const struct axis *axis, double t, double weight, double *sums)
{
    size_t n = axis->count;
    double *reciprocals = axis->reciprocals;
    for (size_t q = 0; q < n; q++) /* the shift matters only where t is a node */
        reciprocals[q] = 1 / ((t - axis->nodes[q]) + 1e-100);
    weight /= square(dpp_dot(axis->barycentric, reciprocals, n));
    for (size_t q = 0; q < n; q++) {
        sums[q] += weight * reciprocals[q];
        sums[n + q] += weight * square(reciprocals[q]);
    }
}

static void integrate_cell(const struct axis *axis, const double ends[2], double *integrals)
{
    double from = acos(clamp(ends[1], -1, 1)), angle = acos(clamp(ends[0], -1, 1)) - from;
    size_t panels = 1 + (size_t)(2 * (double)axis->count * greater(angle, 0) / panel_phase);
    double half = angle / (double)(2 * panels);
    for (size_t panel = 0; panel < panels; panel++) {
        for (size_t i = 0; i < PANEL_NODES; i++) {
            double at = from + half * ((double)(2 * panel + 1) + axis->panel_nodes[i]);
            add_functions(axis, cos(at), half * axis->panel_weights[i] * sin(at), integrals);
        }
    }
}

/* Integrates along the table's slowest axis, which has a row for each cell, and makes it the
 * fastest. After all the axes they are in order again. */
static cdpp_status integrate_along(const struct axis *axis, const double *borders,
                                   struct arena *scratch, struct matrix *table)
{
    struct matrix room = dpp_matrix_new(scratch, min_size(BLOCK, table->rows), 2 * axis->count);
    struct matrix result = dpp_matrix_new(scratch, table->columns, room.columns);
    TRY(scratch->status);
    for (size_t first = 0; first < table->rows; first += BLOCK) {
        struct matrix block = rows_of(room, 0, min_size(BLOCK, table->rows - first));
        dpp_matrix_zero(block);
        for (size_t c = 0; c < block.rows; c++)
            integrate_cell(axis, borders + first + c, row_of(block, c));
        dpp_multiply(1, rows_of(*table, first, block.rows), TRANSPOSED, block, PLAIN, 1, result);
    }
    *table = result;
    return CDPP_OK;
}

/* The integral against the product of two of the axis's polynomials, from those against f and g. */
static double product_integral(const struct axis *axis, size_t q, size_t r, const double *integrals)
{
    return axis->signs[q] * axis->signs[r] *
           (q == r ? integrals[axis->count + q]
                   : (integrals[q] - integrals[r]) / (axis->nodes[q] - axis->nodes[r]));
}

/* Fills a block from the `size` integrals along the axes up to k, of which k runs fastest. */
static void spread(const struct axis *axes, size_t k, const double *integrals, size_t size,
                   bool lower, struct matrix mass)
{
    const struct axis *axis = &axes[k];
    size_t n = axis->count, slice = size / (2 * n), order = mass.rows / n;
    for (size_t q = 0; q < n; q++) {
        for (size_t r = 0; r < (lower ? q + 1 : n); r++) {
            double *products = k == 0 ? row_of(mass, q) + r : axis->slice;
            for (size_t i = 0; i < slice; i++)
                products[i] = product_integral(axis, q, r, integrals + 2 * n * i);
            if (k > 0)
                spread(axes, k - 1, products, slice, lower && q == r,
                       block_of(mass, q * order, r * order, order, order));
        }
    }
}

cdpp_status dpp_mass_matrix(const size_t *counts, const struct cells *cells, double *means,
                            struct arena *scratch, struct matrix mass)
{
    struct axis axes[3];
    struct matrix table = matrix_over(means, 1, cell_count(cells));
    size_t size = 1;
    for (size_t k = 0; k < cells->dimension; size *= 2 * counts[k++]) {
        TRY(start_axis(counts[k], size, scratch, &axes[k]));
        table =
            matrix_over(table.data, cells->sides[k], table.rows * table.columns / cells->sides[k]);
        TRY(integrate_along(&axes[k], cells->borders[k], scratch, &table));
    }
    if (cells->dimension > 0)
        spread(axes, cells->dimension - 1, table.data, size, true, mass);
    return CDPP_OK;
}
