#include "simulate/tiles.h"

#include <math.h>
#include <string.h>

static const double most_cells = 1e7;

/* The side of a cube of that volume, once the axes that are too short for it are left whole. */
static double cell_side(const cdpp_window *window, double volume)
{
    double side = 0;
    for (size_t pass = 0; pass < window->dimension; pass++) {
        double rest = volume, axes = 0;
        for (size_t k = 0; k < window->dimension; k++) {
            double length = window->upper[k] - window->lower[k];
            rest /= length < side ? length : 1;
            axes += length >= side;
        }
        side = axes > 0 ? pow(rest, 1 / axes) : side;
    }
    return side;
}

cdpp_status dpp_tiles_plan(const cdpp_window *window, double volume, struct tiles *tiles)
{
    double side = cell_side(window, volume);
    *tiles = (struct tiles){.dimension = window->dimension, .total = 1};
    for (size_t k = 0; k < window->dimension; k++) {
        double length = window->upper[k] - window->lower[k], count = fmax(round(length / side), 1);
        if (!(count * (double)tiles->total <= most_cells))
            return FAIL(CDPP_ERROR_LIMIT,
                        "the model puts too many points in this window to simulate it, even in "
                        "%.0f tiles: check the units",
                        most_cells);
        tiles->total *= tiles->counts[k] = (size_t)count;
        tiles->lower[k] = window->lower[k];
        tiles->sides[k] = length / count;
    }
    return CDPP_OK;
}

void dpp_tiles_cell(const struct tiles *tiles, size_t cell, double *lower, double *upper)
{
    for (size_t k = 0; k < tiles->dimension; cell /= tiles->counts[k++]) {
        double place = (double)(cell % tiles->counts[k]);
        lower[k] = tiles->lower[k] + place * tiles->sides[k];
        upper[k] = tiles->lower[k] + (place + 1) * tiles->sides[k];
    }
}

static size_t cell_of(const struct tiles *tiles, const double *point)
{
    size_t cell = 0;
    for (size_t k = tiles->dimension; k-- > 0;) {
        double place = (point[k] - tiles->lower[k]) / tiles->sides[k];
        cell = cell * tiles->counts[k] + (size_t)clamp(place, 0, (double)tiles->counts[k] - 1);
    }
    return cell;
}

cdpp_status dpp_tiles_cut(const struct tiles *tiles, const struct pattern *pattern,
                          struct arena *arena, struct pattern *parts)
{
    size_t d = tiles->dimension;
    double *sorted = NEW(arena, double, pattern->count *d);
    TRY(arena->status);
    for (size_t cell = 0; cell < tiles->total; cell++)
        parts[cell].count = 0;
    for (size_t i = 0; i < pattern->count; i++)
        parts[cell_of(tiles, pattern->points + i * d)].count++;
    for (size_t cell = 0, before = 0; cell < tiles->total; cell++) {
        parts[cell].points = sorted + before * d;
        before += parts[cell].count;
        parts[cell].count = 0;
    }
    for (size_t i = 0; i < pattern->count; i++) {
        struct pattern *part = &parts[cell_of(tiles, pattern->points + i * d)];
        memcpy(sorted + (part->points - sorted) + part->count++ * d, pattern->points + i * d,
               d * sizeof *sorted);
    }
    return CDPP_OK;
}
