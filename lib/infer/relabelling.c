#include "infer/relabelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* A cell is offered so many uniform points for each of the data's, so that two picks share few.
     * The test is exact for any number. */
    POOL_FACTOR = 24,
    ATTEMPTS = 50 /* at each of those, in a cell that the window may hardly cover */
};

/* The mean number of points in a cell. Holding a count of n hides about 1 / n of the pairs that
 * repulsion removes. Under a trend the cells must be small beside it: tests/calibration/inference.c
 * measures the level that results. */
static const double even_cell_points = 200, uneven_cell_points = 8;

struct pooling {
    struct field intensity;
    size_t dimension;
    double kept; /* the chance that a cell is used */
    cdpp_rng *rng;
    struct arena *arena;
};

struct cell_grid {
    const cdpp_window *window;
    double counts[3];
};

struct located {
    double cell; /* first, for compare_numbers */
    size_t index;
};

static struct cell_grid grid_for(const struct pattern *pattern, struct field intensity)
{
    const cdpp_window *window = pattern->window;
    bool even = !intensity.evaluate;
    double cells = (double)pattern->count / (even ? even_cell_points : uneven_cell_points),
           side = pow(window->volume / cells, 1 / (double)window->dimension);
    struct cell_grid grid = {window, {1, 1, 1}};
    for (size_t k = 0; k < window->dimension; k++) /* the bound keeps a cell's number exact */
        grid.counts[k] = clamp(round(window_side(window, k) / side), 1,
                               pow(1e15, 1 / (double)window->dimension));
    return grid;
}

static double step_of(const struct cell_grid *grid, const double *point, size_t axis)
{
    double fraction = (point[axis] - grid->window->lower[axis]) / window_side(grid->window, axis);
    return clamp(floor(fraction * grid->counts[axis]), 0, floor(grid->counts[axis] - 1));
}

static int compare_located(const void *a, const void *b)
{
    const struct located *x = a, *y = b;
    return x->cell != y->cell ? compare_numbers(a, b)
                              : (x->index > y->index) - (x->index < y->index);
}

static void sort_by_cell(const struct pattern *pattern, const struct cell_grid *grid,
                         struct located *order)
{
    size_t d = pattern->window->dimension;
    for (size_t i = 0; i < pattern->count; i++) {
        order[i] = (struct located){0, i};
        for (size_t k = 0; k < d; k++)
            order[i].cell =
                order[i].cell * ceil(grid->counts[k]) + step_of(grid, pattern->points + i * d, k);
    }
    qsort(order, pattern->count, sizeof *order, compare_located);
}

static void add_uniform_points(const struct cell_grid *grid, cdpp_rng *rng,
                               struct pooled_cell *cell)
{
    const cdpp_window *window = grid->window;
    size_t wanted = POOL_FACTOR * cell->count;
    for (size_t i = 0; i < ATTEMPTS * wanted && cell->pool_count < wanted; i++) {
        double *point = cell->pool + cell->pool_count * window->dimension;
        for (size_t k = 0; k < window->dimension; k++)
            point[k] = window->lower[k] + (step_of(grid, cell->pool, k) + cdpp_rng_uniform(rng)) /
                                              grid->counts[k] * window_side(window, k);
        cell->pool_count += dpp_window_holds(window, point);
    }
}

/* Keeps the added points in proportion to the intensity. */
static cdpp_status thin(const struct pooling *pooling, struct arena *scratch,
                        struct pooled_cell *cell)
{
    size_t d = pooling->dimension, offered = cell->pool_count;
    double *factors;
    TRY(field_at(pooling->intensity, matrix_over(cell->pool, offered, d), scratch, &factors));
    double peak = largest_of(factors, offered);
    cell->pool_count = cell->count;
    for (size_t i = cell->count; i < offered; i++)
        if (cdpp_rng_uniform(pooling->rng) * peak < factors[i])
            memmove(cell->pool + d * cell->pool_count++, cell->pool + d * i, d * sizeof(double));
    return CDPP_OK;
}

static cdpp_status fill_cell(const struct pooling *pooling, const struct pattern *pattern,
                             const struct cell_grid *grid, const struct located *members,
                             struct pooled_cell *cell)
{
    size_t d = pattern->window->dimension;
    cell->pool = NEW(pooling->arena, double, POOL_FACTOR *d * cell->count);
    TRY(pooling->arena->status);
    for (; cell->pool_count < cell->count; cell->pool_count++)
        memcpy(cell->pool + d * cell->pool_count,
               pattern->points + d * members[cell->pool_count].index, d * sizeof(double));
    add_uniform_points(grid, pooling->rng, cell);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, thin(pooling, &scratch, cell));
}

static cdpp_status pool_pattern(const struct pooling *pooling, const struct pattern *pattern,
                                struct arena *scratch, struct pooled_pattern *pooled)
{
    struct cell_grid grid = grid_for(pattern, pooling->intensity);
    struct located *order = NEW(scratch, struct located, pattern->count);
    struct pooled_cell *cells = NEW(scratch, struct pooled_cell, pattern->count);
    TRY(scratch->status);
    sort_by_cell(pattern, &grid, order);
    *pooled =
        (struct pooled_pattern){.intensity = (double)pattern->count / pattern->window->volume};
    for (size_t first = 0, end = 0; first < pattern->count; first = end) {
        while (end < pattern->count && order[end].cell == order[first].cell)
            end++;
        if (cdpp_rng_uniform(pooling->rng) > pooling->kept)
            continue;
        struct pooled_cell *cell = &cells[pooled->cell_count++];
        pooled->count += cell->count = end - first;
        TRY(fill_cell(pooling, pattern, &grid, order + first, cell));
    }
    pooled->cells = COPY(pooling->arena, struct pooled_cell, cells, pooled->cell_count);
    return pooling->arena->status;
}

cdpp_status dpp_relabelling_create(struct patterns patterns, struct field intensity,
                                   double most_points, cdpp_rng *rng, struct arena *arena,
                                   struct relabelling *relabelling)
{
    struct pooling pooling = {intensity, patterns.items->window->dimension,
                              most_points / (double)dpp_patterns_total(patterns), rng, arena};
    *relabelling =
        (struct relabelling){.dimension = pooling.dimension,
                             .patterns = NEW(arena, struct pooled_pattern, patterns.count)};
    TRY(arena->status);
    for (size_t i = 0; i < patterns.count; i++) {
        struct pooled_pattern *pooled = &relabelling->patterns[relabelling->pattern_count];
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch,
                             pool_pattern(&pooling, &patterns.items[i], &scratch, pooled)));
        relabelling->pattern_count += pooled->count > 1;
        relabelling->count += pooled->count;
        relabelling->largest = max_size(relabelling->largest, pooled->count);
    }
    return CDPP_OK;
}

/* Selection sampling: each point is taken with the chance that leaves the right number. */
void dpp_relabelling_pick(const struct relabelling *relabelling, size_t pattern, cdpp_rng *rng,
                          double *points)
{
    const struct pooled_pattern *pooled = &relabelling->patterns[pattern];
    size_t d = relabelling->dimension;
    for (const struct pooled_cell *cell = pooled->cells; cell < pooled->cells + pooled->cell_count;
         cell++)
        for (size_t i = 0, wanted = cell->count; wanted > 0; i++) {
            if (rng && cdpp_rng_uniform(rng) * (double)(cell->pool_count - i) >= (double)wanted)
                continue;
            memcpy(points, cell->pool + d * i, d * sizeof *points);
            points += d;
            wanted--;
        }
}
