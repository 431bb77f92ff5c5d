/* The size of a tile and of its halo. tests/calibration/seams.c measures what they leave out. */
#include "sampler/tiled.h"

#include "sampler/projection.h"

#include <string.h>

/* By dimension, in wavelengths of the cut, so that a tile costs much the same for any spectrum. The
 * sides are near the least time for a point, and the halos are the least that show no seam. */
static const double tile_sides[] = {16, 5, 2.2}, halo_widths[] = {16, 2.5, 1.2};

/* About how many operations such a tile takes, and how many doubles all of them share. */
static const double tile_work[] = {4e6, 3e7, 4e8}, shared_memory[] = {1e5, 3e6, 3e7};

/* The cut is where s falls to this fraction of s(0). For a heavy tail it comes sooner: at so many
 * times the frequency where s is halved, or as soon after as s is faint. */
static const double cut_level = 3e-3, widest_cut[] = {12, 3, 2.2};

/* The most points in a tile. With more, their placing costs more than the conditioning. */
static const double most_points = 128;

static const double most_tiles = 5e7;

static double choose_cut(const struct spectrum *spectrum)
{
    double top = dpp_spectrum_density(spectrum, 0);
    double widest =
        fmax(widest_cut[spectrum->dimension - 1] * dpp_spectrum_band_limit(spectrum, top / 2),
             dpp_spectrum_band_limit(spectrum, DPP_FAINT_LEVEL));
    return fmin(dpp_spectrum_band_limit(spectrum, cut_level * top), widest);
}

void dpp_tiled_plan(const struct spectrum *spectrum, const cdpp_window *window, struct tiled *tiled)
{
    size_t d = window->dimension, column = d == 1 ? 0 : d == 2 ? 1 : 2;
    double mass = dpp_spectrum_mass_above(spectrum, 0), top = dpp_spectrum_density(spectrum, 0);
    double side = pow(most_points / mass, 1 / (double)d), cut = 0, points = mass;
    if (top > DPP_FAINT_LEVEL) {
        cut = choose_cut(spectrum);
        side = fmin(side, tile_sides[column] / cut);
    }
    *tiled = (struct tiled){.window = window, .grid = dpp_grid_whole(window), .cut = cut};
    for (size_t k = 0; k < d; k++) {
        double cells = clamp(ceil(window_side(window, k) / side), 1, 2 * most_tiles);
        tiled->grid.cells[k] = (size_t)cells;
        points *= tiled->grid.sides[k] /= cells;
    }
    double tiles = dpp_grid_size(&tiled->grid, window);
    tiled->work = tiles * (dpp_projection_work(points) + (cut > 0 ? tile_work[column] : 0));
    tiled->memory = (cut > 0 ? shared_memory[column] : 0) + tiles * (48 + 8 * points);
}

/* The part of the cell at that offset that is within `width` of the tile, along every axis. */
static cdpp_status add_region(struct tiled *tiled, const long offset[3], double width)
{
    double lower[3], upper[3];
    for (size_t k = 0; k < 3; k++) {
        double side = tiled->grid.sides[k];
        lower[k] = fmax(side * (double)offset[k], -width);
        upper[k] = fmin(side * (double)(offset[k] + 1), side + width);
        if (offset[k] != 0 && tiled->grid.cells[k] == 1)
            return CDPP_OK;
    }
    memcpy(tiled->offsets[tiled->region_count], offset, sizeof *tiled->offsets);
    return cdpp_window_create_box(tiled->window->dimension, lower, upper,
                                  &tiled->regions[tiled->region_count++]);
}

cdpp_status dpp_tiled_prepare(const struct spectrum *spectrum, const struct job *job,
                              struct arena *arena, struct tiled *tiled)
{
    double tiles = dpp_grid_size(&tiled->grid, tiled->window);
    if (!(tiles <= most_tiles))
        return FAIL(CDPP_ERROR_LIMIT,
                    "a draw in this window would take more than the limit of %.0f tiles: simulate "
                    "in a smaller window",
                    most_tiles);
    TRY(dpp_job_afford(job, tiled->memory, "a draw in this window",
                       "simulate in a smaller window"));
    tiled->top = dpp_spectrum_density(spectrum, 0);
    dpp_tail_tabulate(spectrum, 0, &tiled->whole);
    if (tiled->cut == 0)
        return CDPP_OK;

    /* Of the 27 cells around a tile in raster order, it is the middle one. */
    double width = halo_widths[tiled->window->dimension - 1] / tiled->cut;
    for (long i = DPP_MAX_NEIGHBOURS; i >= 0; i--)
        TRY(add_region(tiled, (long[]){i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1}, width));
    return dpp_stencil_prepare(spectrum, tiled->cut, tiled->regions, tiled->region_count, job,
                               arena, &tiled->stencil);
}

void dpp_tiled_release(struct tiled *tiled)
{
    for (size_t i = 0; i < tiled->region_count; i++)
        cdpp_window_free(tiled->regions[i]);
}
