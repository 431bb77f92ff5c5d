/* Quadrature for a trend. Most take a Gauss rule, but rasters have an exact one, and an intricate
 * polygon a cheaper one. */
#include "trend/cells.h"
#include "trend/layers.h"
#include "trend/trend.h"
#include "window/extent.h"
#include "window/polygon.h"

#include <stdlib.h>

/* A bound on the product, over the axes, of the cycles that a smooth trend's rule follows. */
static const double most_cycles = 10000;

/* The rule by moments has this many cells to a cycle, and then integrates a trend to about 1e-6.
 * It serves a polygon with many trapezoids that covers enough of its bounding box. */
static const double cells_per_cycle = 4, least_fill = 0.1;

/* A rule is refined at most so many times, which bounds its size in a window that is far too large.
 */
static const double most_refinement = 8;

/* Rasters with more cells than this in a window are sampled on a coarser grid. */
static const double most_raster_cells = 1 << 19;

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

/* Equal cells over the window's bounding box, along one axis. */
static cdpp_status divide_evenly(const cdpp_window *window, size_t axis, size_t count,
                                 struct arena *scratch, struct cells *cells)
{
    cells->sides[axis] = count;
    double *borders = cells->borders[axis] = NEW(scratch, double, count + 1);
    TRY(scratch->status);
    for (size_t i = 0; i <= count; i++)
        borders[i] = window->lower[axis] + window_side(window, axis) * (double)i / (double)count;
    return CDPP_OK;
}

static cdpp_status make_room(size_t count, size_t dimension, struct arena *arena,
                             struct quadrature *rule)
{
    *rule = (struct quadrature){dpp_matrix_new(arena, count, dimension), NEW(arena, double, count)};
    rule->nodes.rows = 0;
    return arena->status;
}

/* The rule by moments */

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
        TRY(divide_evenly(window, k,
                          (size_t)lround(cells_per_cycle * frequencies[k] * window_side(window, k)),
                          scratch, &cells));
    size_t count = product_of(cells.sides, 2);
    struct moment_table table = {window, NEW(scratch, struct moments, count)};
    TRY(scratch->status);
    TRY(make_room(4 * count, 2, arena, rule));
    dpp_cells_cut(&cells, window, add_moments, &table);
    for (size_t c = 0; c < count; c++)
        if (table.cells[c].area > 0)
            add_nodes(&table.cells[c], window, rule);
    return CDPP_OK;
}

/* The rule for rasters */

/* The window's ends along an axis, and between them the borders of every raster's cells. */
static cdpp_status gather_borders(const struct covariates *covariates, const cdpp_window *window,
                                  size_t axis, struct arena *scratch, struct cells *cells)
{
    size_t room = 2, count = 0, kept = 1;
    for (size_t j = 0; j < covariates->count; j++)
        room += covariates->layers[j]->raster->sizes[axis];
    double *borders = cells->borders[axis] = NEW(scratch, double, room);
    TRY(scratch->status);
    double lower = window->lower[axis], upper = window->upper[axis];
    double slack = dpp_rounding_slack(lower, upper);
    borders[count++] = lower;
    for (size_t j = 0; j < covariates->count; j++) {
        const cdpp_raster *raster = covariates->layers[j]->raster;
        for (size_t i = 1; i < raster->sizes[axis]; i++) {
            borders[count] = raster->lower[axis] + (double)i * raster_step(raster, axis);
            count += borders[count] > lower && borders[count] < upper - slack;
        }
    }
    qsort(borders, count, sizeof *borders, compare_numbers);
    for (size_t i = 1; i < count; i++)
        if (borders[i] > borders[kept - 1] + slack)
            borders[kept++] = borders[i];
    borders[kept] = upper;
    cells->sides[axis] = kept;
    return CDPP_OK;
}

/* Splits wide cells, so that the sandwich finds a node in each cell of its lattice. */
static cdpp_status split_wide_cells(size_t axis, struct arena *scratch, struct cells *cells)
{
    static const size_t fewest_cells[] = {256, 64, 24};
    size_t fewest = fewest_cells[cells->dimension - 1], side = cells->sides[axis], count = 0;
    const double *old = cells->borders[axis];
    double *borders = cells->borders[axis] = NEW(scratch, double, side + fewest + 2);
    TRY(scratch->status);
    for (size_t i = 0; i < side; i++) {
        double width = old[i + 1] - old[i];
        size_t parts = 1 + (size_t)((double)fewest * width / (old[side] - old[0]));
        for (size_t part = 0; part < parts; part++)
            borders[count++] = old[i] + width * (double)part / (double)parts;
    }
    borders[count] = old[side];
    cells->sides[axis] = count;
    return CDPP_OK;
}

static cdpp_status follow_rasters(const struct covariates *covariates, const cdpp_window *window,
                                  struct arena *scratch, struct cells *cells)
{
    size_t d = window->dimension;
    double count = 1;
    *cells = (struct cells){.dimension = d};
    for (size_t k = 0; k < d; k++) {
        TRY(gather_borders(covariates, window, k, scratch, cells));
        TRY(split_wide_cells(k, scratch, cells));
        count *= (double)cells->sides[k];
    }
    double kept = pow(most_raster_cells / count, 1 / (double)d);
    for (size_t k = 0; k < d && kept < 1; k++)
        TRY(divide_evenly(window, k, (size_t)ceil(kept * (double)cells->sides[k]), scratch, cells));
    return CDPP_OK;
}

/* A cell's node is the middle of a piece, and so lies in the window. */
static void add_volume(void *context, const struct piece *piece)
{
    const struct quadrature *rule = context;
    for (size_t k = 0; k < min_size(rule->nodes.columns, 3) && rule->weights[piece->cell] == 0; k++)
        row_of(rule->nodes, piece->cell)[k] = piece->middle[k];
    rule->weights[piece->cell] += piece->volume;
}

/* p is constant in each cell, which therefore takes one node. */
static cdpp_status rule_for_rasters(const struct covariates *covariates, const cdpp_window *window,
                                    struct arena *scratch, struct arena *arena,
                                    struct quadrature *rule)
{
    struct cells cells;
    TRY(dpp_layers_cover(covariates, window));
    TRY(follow_rasters(covariates, window, scratch, &cells));
    size_t count = product_of(cells.sides, cells.dimension);
    TRY(make_room(count, cells.dimension, arena, rule));
    dpp_cells_cut(&cells, window, add_volume, rule);
    for (size_t c = 0; c < count; c++) {
        if (!(rule->weights[c] > 0))
            continue;
        for (size_t k = 0; k < cells.dimension; k++)
            row_of(rule->nodes, rule->nodes.rows)[k] = row_of(rule->nodes, c)[k];
        rule->weights[rule->nodes.rows++] = rule->weights[c];
    }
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
    if (layer_count(&trend->covariates) > 0)
        return dpp_arena_finish(
            &scratch, rule_for_rasters(&trend->covariates, window, &scratch, arena, rule));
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
    return fmax(dpp_quadrature_gauss_size(window, frequencies), fmin(cells, most_raster_cells));
}
