#include "model/stationary/grid.h"

#include <math.h>

/* A tile takes in at most this many times its share of points, counted at a trend's peak. Under a
 * mild trend, then, tiles are those of no trend, and the two likelihoods can be compared. */
static const double peak_allowance = 1.5;

static const double most_tiles = 1e6;

double dpp_local_unit(const struct process *process)
{
    return pow(intensity_of(process), -1 / (double)process->spectrum.dimension);
}

static double extent(const cdpp_window *window, size_t axis)
{
    return window->upper[axis] - window->lower[axis];
}

static double box_volume(const cdpp_window *window)
{
    double volume = 1;
    for (size_t k = 0; k < window->dimension; k++)
        volume *= extent(window, k);
    return volume;
}

bool dpp_grid_is_whole(const struct grid *grid)
{
    return grid->cells[0] == 1 && grid->cells[1] == 1 && grid->cells[2] == 1;
}

double dpp_grid_size(const struct grid *grid)
{
    double cells = (double)grid->cells[0] * (double)grid->cells[1] * (double)grid->cells[2];
    double across = (double)grid->cells[0] + (double)grid->cells[1];
    return fmin(cells, cells * grid->window->volume / box_volume(grid->window) + 2 * across);
}

double dpp_grid_order(const struct grid *grid, double cut)
{
    const cdpp_window *window = grid->window;
    double fill = dpp_grid_is_whole(grid) ? window->volume / box_volume(window) : 1;
    return dpp_nystrom_order(window->dimension, grid->sides, window->polygon ? fill : 0,
                             grid->trend, cut);
}

double dpp_grid_cut(const struct grid *grid, struct effort effort)
{
    double low = effort.least_cut, high = effort.best_cut;
    if (dpp_grid_order(grid, high) <= effort.spare_order)
        return high;
    while (high > 1.01 * low + 1e-3) {
        double middle = (low + high) / 2;
        *(dpp_grid_order(grid, middle) <= effort.spare_order ? &low : &high) = middle;
    }
    return low;
}

/* Cells as near to cubes of that volume as the bounding box allows. Short axes go first, since the
 * others make up for their rounding. */
static void divide(struct grid *grid, double volume)
{
    const cdpp_window *window = grid->window;
    bool done[3] = {false};
    for (size_t left = window->dimension; left > 0; left--) {
        size_t axis = SIZE_MAX;
        for (size_t k = 0; k < window->dimension; k++)
            if (!done[k] &&
                (axis == SIZE_MAX || extent(window, k) < extent(window, axis) * (1 - 1e-6)))
                axis = k;
        double cells = clamp(round(extent(window, axis) / pow(volume, 1 / (double)left)), 1, 1e9);
        grid->cells[axis] = (size_t)cells;
        grid->sides[axis] = extent(window, axis) / cells;
        volume /= grid->sides[axis];
        done[axis] = true;
    }
}

static bool is_affordable(const struct grid *grid, struct effort effort)
{
    return dpp_grid_order(grid, effort.least_cut) <= effort.whole_order;
}

static cdpp_status choose_cells(double points, struct effort effort, struct grid *grid)
{
    for (size_t k = 0; k < grid->window->dimension; k++) {
        grid->cells[k] = 1;
        grid->sides[k] = extent(grid->window, k);
    }
    if (points <= effort.whole_points && is_affordable(grid, effort))
        return CDPP_OK;

    double volume =
        effort.tile_points * fmin(grid->window->volume / fmax(points, 1), peak_allowance);
    do {
        divide(grid, volume);
        volume *= 0.8;
        if (dpp_grid_size(grid) > most_tiles)
            return FAIL(CDPP_ERROR_LIMIT,
                        "the window has room for %.3g points at the model's peak intensity, which "
                        "would take more "
                        "than %.0f tiles: use a smaller window",
                        grid->window->volume, most_tiles);
    } while (!is_affordable(grid, effort));
    return CDPP_OK;
}

cdpp_status dpp_grid_plan(const cdpp_window *window, const struct process *process, double points,
                          struct effort effort, struct grid *grid)
{
    *grid = (struct grid){
        .frame = dpp_frame_snug(window, dpp_local_unit(process)),
        .trend = process->trend.kind,
        .cells = {1, 1, 1},
    };
    TRY(dpp_frame_window(&grid->frame, window, &grid->window));
    TRY(dpp_trend_mass(&process->trend, window, &grid->mass));
    grid->mass.first *= grid->window->volume / window->volume;
    grid->mass.second *= grid->window->volume / window->volume;
    return choose_cells(points, effort, grid);
}
