/* Quadrature for a trend. Most take a Gauss rule, but rasters have an exact one, and an intricate
 * polygon a cheaper one. */
#include "quadrature/cells.h"
#include "trend/raster_rule.h"
#include "trend/trend.h"
#include "window/extent.h"
#include "window/polygon.h"

/* A bound on the product, over the axes, of the cycles that a smooth trend's rule follows. */
static const double most_cycles = 10000;

/* The rule by moments has this many cells to a cycle, and then integrates a trend to about 1e-6.
 * It serves a polygon with many trapezoids that covers enough of its bounding box. */
static const double cells_per_cycle = 4, least_fill = 0.1;

/* A rule is refined at most so many times, which bounds its size in a window that is far too large.
 */
static const double most_refinement = 8;

/* The exponential of a series has waves about twice as fast as the series' own. A window far larger
 * than the packed box is mostly flat, and gets a bounded rule. */
static void follow_series(const struct cosines *series, const cdpp_window *window,
                          double *frequencies)
{
    size_t d = window->dimension;
    double wanted[3], cycles = dpp_window_fill(window);
    for (size_t k = 0; k < d; k++) {
        wanted[k] = 2 * cosine_frequency(&series->rulers[k], series->counts[k] - 1);
        cycles *= greater(wanted[k] * window_side(window, k), 1);
    }
    double allowed = lesser(pow(most_cycles / cycles, 1 / (double)d), 1);
    /* A short axis keeps its usual few cycles, so a long one has a bound of its own. */
    double most_along = most_cycles / pow(8, (double)d - 1) / dpp_window_fill(window);
    for (size_t k = 0; k < d; k++)
        frequencies[k] =
            fmax(frequencies[k], fmin(allowed * wanted[k], most_along / window_side(window, k)));
}

/* A polynomial trend is smooth. Covariates may be rough, and get all that is cheap. */
void dpp_trend_frequencies(const struct trend *trend, const cdpp_window *window,
                           double *frequencies)
{
    static const double smooth[] = {32, 8, 6}, rough[] = {1024, 96, 20};
    double cycles = (trend->kind == CDPP_TREND_COVARIATES ? rough : smooth)[window->dimension - 1];
    /* Leaving out the space between parts, but not the length of a thin one. */
    double diameter = fmax(dpp_window_gathered_diameter(window), dpp_window_part_diameter(window));
    for (size_t k = 0; k < window->dimension; k++)
        frequencies[k] = cycles / fmin(window_side(window, k), diameter);
    if (trend->kind == CDPP_TREND_SMOOTH)
        follow_series(&trend->series, window, frequencies);
}

/* Of the part of a polygon in a cell, about its first piece, in units of the bounding box. */
struct moments {
    double origin[2], area, x, y, xx, xy, yy;
};

struct moment_table {
    const cdpp_window *window;
    struct moments *cells;
};

static void add_moments(void *context, const struct piece *piece)
{
    const struct moment_table *table = context;
    struct moments *m = &table->cells[piece->cell];
    for (size_t k = 0; k < 2 && m->area == 0; k++)
        m->origin[k] = piece->middle[k];
    double width = window_side(table->window, 0), area = piece->volume;
    double x = (piece->middle[0] - m->origin[0]) / width;
    double y = (piece->middle[1] - m->origin[1]) / window_side(table->window, 1);
    m->area += area;
    m->x += area * x;
    m->y += area * y;
    m->xx += area * (x * x + square(piece->length / width) / 12);
    m->xy += area * x * y;
    m->yy += area * y * y;
}

/* Four nodes, mean + L (+-1, +-1), have a cell's covariance L L^T. In a whole cell they are
 * Gauss's. */
static void add_nodes(const struct moments *m, const cdpp_window *window, struct quadrature *rule)
{
    double x = m->x / m->area, y = m->y / m->area;
    double across = sqrt(greater(m->xx / m->area - x * x, 0));
    double shear = across > 0 ? (m->xy / m->area - x * y) / across : 0;
    double up = sqrt(greater(m->yy / m->area - y * y - shear * shear, 0));
    for (int corner = 0; corner < 4; corner++) {
        double a = corner & 1 ? 1 : -1, b = corner & 2 ? 1 : -1;
        double *node = row_of(rule->nodes, rule->nodes.rows);
        node[0] = m->origin[0] + window_side(window, 0) * (x + a * across);
        node[1] = m->origin[1] + window_side(window, 1) * (y + a * shear + b * up);
        rule->weights[rule->nodes.rows++] = m->area / 4;
    }
}

static cdpp_status rule_by_moments(const cdpp_window *window, const double *frequencies,
                                   struct arena *scratch, struct arena *arena,
                                   struct quadrature *rule)
{
    struct cells cells = {.dimension = 2};
    for (size_t k = 0; k < 2; k++)
        TRY(dpp_cells_divide(
            window, k, (size_t)lround(cells_per_cycle * frequencies[k] * window_side(window, k)),
            scratch, &cells));
    size_t count = cell_count(&cells);
    struct moment_table table = {window, NEW(scratch, struct moments, count)};
    *rule = (struct quadrature){dpp_matrix_new(arena, 4 * count, 2), NEW(arena, double, 4 * count)};
    TRY(scratch->status);
    TRY(arena->status);
    rule->nodes.rows = 0;
    dpp_cells_cut(&cells, window, add_moments, &table);
    for (size_t c = 0; c < count; c++)
        if (table.cells[c].area > 0)
            add_nodes(&table.cells[c], window, rule);
    return CDPP_OK;
}

cdpp_status dpp_trend_quadrature(const struct trend *trend, const cdpp_window *window,
                                 struct arena *arena, struct quadrature *rule)
{
    return dpp_trend_finer_quadrature(trend, window, 0, arena, rule);
}

cdpp_status dpp_trend_finer_quadrature(const struct trend *trend, const cdpp_window *window,
                                       double frequency, struct arena *arena,
                                       struct quadrature *rule)
{
    struct arena scratch = {0};
    if (has_rasters(trend))
        return dpp_raster_rule(&trend->covariates, window, arena, rule);
    double frequencies[3] = {0};
    dpp_trend_frequencies(trend, window, frequencies);
    for (size_t k = 0; k < window->dimension; k++)
        frequencies[k] = clamp(frequency, frequencies[k], most_refinement * frequencies[k]);
    if (window->polygon && window->polygon->trapezoids.count > DPP_FEW_VERTICES / 2 &&
        dpp_window_fill(window) > least_fill && trend->kind != CDPP_TREND_COVARIATES)
        return dpp_arena_finish(&scratch,
                                rule_by_moments(window, frequencies, &scratch, arena, rule));
    return dpp_quadrature_gauss(window, frequencies, arena, rule);
}

double dpp_trend_quadrature_size(const struct trend *trend, const cdpp_window *window)
{
    double frequencies[3], cells = 0;
    for (size_t j = 0; j < layer_count(&trend->covariates); j++)
        cells += (double)product_of(trend->covariates.layers[j]->raster->sizes, 3);
    dpp_trend_frequencies(trend, window, frequencies);
    return fmax(dpp_quadrature_gauss_size(window, frequencies), fmin(cells, DPP_MOST_RASTER_NODES));
}
