#include "gibbs/torus.h"

#include "gibbs/potential.h"
#include "map/image.h"

#include <string.h>

/* The rim's width, in reaches. Across the seam, opposite edges of the window are twice as far
 * apart, and hardly feel each other. Seen points do not wrap as their process would, and need more.
 */
static const double rim_width = 1, rim_beside_seen = 2;

/* An empty cell acts as a wall, along which points form layers. So many reaches lie before one. */
static const double wall_distance = 2;

/* If fewer of the cells than this are far, none is left empty. */
static const double least_far = 0.3;

/* A cell's image bulges beyond its corners by less than this factor, and a map shrinks a gap by
 * less than the second. */
static const double bulge = 1.2, mapped_gap = 4;

/* A cell has room for about twice the points that it expects at the peak, and a dozen more. */
double dpp_torus_memory(const struct gibbs_torus *torus)
{
    double cells = (double)torus->counts[0] * (double)torus->counts[1] * (double)torus->counts[2];
    return cells *
           (4 * (2 * torus->cell_volume * torus->habitat.peak + 12) + (double)torus->touching);
}

double dpp_torus_gap(const struct habitat *habitat)
{
    return 2 * wall_distance * dpp_potential_reach(habitat->dimension) *
           spacing_at(habitat->typical, habitat->dimension) * (habitat->map ? mapped_gap : 1);
}

bool dpp_torus_enter(const struct gibbs_torus *torus, const double *point, struct spot *place)
{
    double image[3] = {0};
    memcpy(image, point, torus->habitat.dimension * sizeof *point);
    if (torus->habitat.map)
        dpp_map_point(torus->habitat.map, point, image);
    *place = (struct spot){0};
    for (size_t k = 0; k < torus->habitat.dimension; k++) {
        double fraction = (image[k] - torus->lower[k]) / torus->unit / torus->sides[k];
        if (!(fraction >= 0 && fraction < 1))
            return false;
        place->at[k] = (uint32_t)(fraction * 0x1p32);
    }
    return true;
}

static void leave_from(const struct gibbs_torus *torus, const double fractions[3], double point[3])
{
    double image[3];
    for (size_t k = 0; k < 3; k++) /* an unused axis has no length */
        image[k] = torus->lower[k] + fractions[k] * torus->sides[k] * torus->unit;
    memcpy(point, image, sizeof image);
    if (torus->habitat.map)
        dpp_map_invert(torus->habitat.map, image, point);
}

void dpp_torus_leave(const struct gibbs_torus *torus, struct spot place, double point[3])
{
    double fractions[3];
    for (size_t k = 0; k < 3; k++)
        fractions[k] = (place.at[k] + 0.5) * 0x1p-32;
    leave_from(torus, fractions, point);
}

cdpp_status dpp_habitat_density(const struct habitat *habitat, const double *point, double *density,
                                double *jacobian)
{
    double stretch = habitat->map ? dpp_map_point(habitat->map, point, NULL) : 1;
    if (jacobian)
        *jacobian = stretch;
    *density = 1;
    if (!habitat->intensity.evaluate)
        return CDPP_OK;
    struct arena scratch = {0};
    struct matrix one = matrix_over((double *)point, 1, habitat->dimension);
    TRY(dpp_arena_finish(
        &scratch, habitat->intensity.evaluate(habitat->intensity.owner, one, &scratch, density)));
    *density = lesser(*density / stretch / habitat->typical, habitat->peak);
    return CDPP_OK;
}

static enum zone zone_at(const struct gibbs_torus *torus, const double *point)
{
    return torus->seen && dpp_window_holds(torus->seen, point) ? ZONE_SEEN
           : dpp_window_holds(torus->target, point)            ? ZONE_TARGET
                                                               : ZONE_RIM;
}

cdpp_status dpp_torus_survey(const struct gibbs_torus *torus, size_t cell, struct spot place,
                             enum zone *zone, double *density)
{
    *zone = torus->cells[cell].zone;
    *density = torus->cells[cell].density;
    if (*zone != ZONE_BORDER && (*zone != ZONE_TARGET || !torus->habitat.intensity.evaluate))
        return CDPP_OK;
    double point[3];
    dpp_torus_leave(torus, place, point);
    *zone = zone_at(torus, point);
    return *zone == ZONE_TARGET && torus->habitat.intensity.evaluate
               ? dpp_habitat_density(&torus->habitat, point, density, NULL)
               : CDPP_OK;
}

/* Three cells along an axis are the fewest in which no pair is met twice. */
static double count_cells(struct gibbs_torus *torus)
{
    size_t d = torus->habitat.dimension;
    double reach = dpp_potential_reach(d), total = 1;
    torus->cell_volume = 1;
    torus->touching = 1;
    for (size_t k = 0; k < 3; k++) {
        double count = k < d ? fmax(floor(torus->sides[k] / reach), 3) : 1;
        torus->sides[k] = k < d ? fmax(torus->sides[k], 3 * reach) : 0;
        torus->counts[k] = (size_t)fmin(count, INT32_MAX);
        torus->cell_volume *= k < d ? torus->sides[k] / count : 1;
        torus->touching *= k < d ? 3 : 1;
        total *= count;
    }
    return total;
}

static cdpp_status link_cells(struct gibbs_torus *torus, struct arena *arena)
{
    const size_t *counts = torus->counts;
    torus->cell_count = counts[0] * counts[1] * counts[2];
    torus->cells = NEW(arena, struct torus_cell, torus->cell_count);
    uint32_t *next = torus->neighbours = NEW(arena, uint32_t, torus->cell_count * torus->touching);
    TRY(arena->status);
    for (size_t c = 0; c < torus->cell_count; c++) {
        size_t index[3] = {c / counts[2] / counts[1], c / counts[2] % counts[1], c % counts[2]};
        torus->cells[c] = (struct torus_cell){
            {(uint32_t)index[0], (uint32_t)index[1], (uint32_t)index[2]}, ZONE_TARGET, 1};
        for (size_t n = 0; n < torus->touching; n++) {
            size_t other = 0;
            for (size_t k = 0, digits = n; k < 3; k++, digits /= 3)
                other = other * counts[k] +
                        (index[k] + (digits % 3 == 2 ? counts[k] - 1 : digits % 3)) % counts[k];
            *next++ = (uint32_t)other;
        }
    }
    return CDPP_OK;
}

/* Sets the data's point in the middle of a cell, and returns how far the cell reaches from it. */
static double locate(const struct gibbs_torus *torus, const struct torus_cell *cell, double *middle)
{
    size_t d = torus->habitat.dimension;
    double fractions[3], corner[3], radius = 0;
    for (size_t k = 0; k < 3; k++)
        fractions[k] = (cell->index[k] + 0.5) / (double)torus->counts[k];
    leave_from(torus, fractions, middle);
    for (size_t i = 0; i < (torus->habitat.map ? (size_t)1 << d : 1); i++) {
        for (size_t k = 0; k < 3; k++)
            fractions[k] = (double)(cell->index[k] + (i >> k & 1)) / (double)torus->counts[k];
        leave_from(torus, fractions, corner);
        radius = fmax(radius, bulge * sqrt(squared_distance(middle, corner, d)));
    }
    return radius;
}

/* To the border, from either side. */
static double distance_to(const cdpp_window *window, const double *point)
{
    double outside = 0;
    for (size_t k = 0; !window->polygon && k < window->dimension; k++)
        outside = hypot(outside, point[k] - clamp(point[k], window->lower[k], window->upper[k]));
    return outside > 0 ? outside : dpp_window_depth(window, point);
}

/* A density of 0 stands for one that is not yet known. Returns whether the cell is far. */
static cdpp_status classify(const struct gibbs_torus *torus, struct torus_cell *cell, bool *far)
{
    double middle[3], radius = locate(torus, cell, middle);
    double to_target = distance_to(torus->target, middle);
    double radii_to_wall = 1 + 2 * wall_distance / bulge / sqrt((double)torus->habitat.dimension);
    cell->zone = zone_at(torus, middle);
    cell->density = torus->habitat.intensity.evaluate ? 0 : 1;
    if (cell->zone == ZONE_TARGET && cell->density == 0)
        TRY(dpp_habitat_density(&torus->habitat, middle, &cell->density, NULL));
    *far = !dpp_window_holds(torus->target, middle) && to_target > radii_to_wall * radius;
    if (!((cell->zone == ZONE_SEEN || to_target > radius) &&
          (!torus->seen || distance_to(torus->seen, middle) > radius)))
        cell->zone = ZONE_BORDER;
    return CDPP_OK;
}

/* Spreads the known densities outwards by one cell. */
static void spread_densities(struct gibbs_torus *torus, double *next)
{
    for (size_t c = 0; c < torus->cell_count; c++) {
        double sum = 0, known = 0;
        for (size_t n = 0; n < torus->touching; n++) {
            double density = torus->cells[torus->neighbours[c * torus->touching + n]].density;
            sum += density;
            known += density > 0;
        }
        next[c] = torus->cells[c].density > 0 ? torus->cells[c].density : sum / fmax(known, 1);
    }
    for (size_t c = 0; c < torus->cell_count; c++)
        torus->cells[c].density = next[c];
}

static cdpp_status classify_all(struct gibbs_torus *torus, const struct job *job,
                                struct arena *scratch)
{
    bool *far = NEW(scratch, bool, torus->cell_count);
    double *next = NEW(scratch, double, torus->cell_count), far_count = 0;
    TRY(scratch->status);
    for (size_t c = 0; c < torus->cell_count; c++) {
        if (c % 1024 == 0)
            TRY(dpp_job_poll(job));
        TRY(classify(torus, &torus->cells[c], &far[c]));
        far_count += far[c];
    }
    for (size_t i = 0; torus->habitat.intensity.evaluate && i < 2 * (size_t)wall_distance; i++)
        spread_densities(torus, next);
    torus->whole = far_count < least_far * (double)torus->cell_count;
    for (size_t c = 0; c < torus->cell_count; c++) {
        struct torus_cell *cell = &torus->cells[c];
        cell->zone = far[c] && !torus->whole ? ZONE_FAR : cell->zone;
        cell->density = cell->density > 0 ? cell->density : 1;
    }
    return CDPP_OK;
}

static cdpp_status enclose(struct gibbs_torus *torus)
{
    size_t d = torus->habitat.dimension;
    double rim = (torus->seen ? rim_beside_seen : rim_width) * dpp_potential_reach(d);
    cdpp_window *image = NULL;
    if (torus->habitat.map)
        TRY(dpp_cover_image(torus->habitat.map, torus->target, &image));
    const cdpp_window *cover = image ? image : torus->target;
    for (size_t k = 0; k < d; k++) {
        torus->lower[k] = cover->lower[k] - rim * torus->unit;
        torus->sides[k] = window_side(cover, k) / torus->unit + 2 * rim;
    }
    cdpp_window_free(image);
    return CDPP_OK;
}

cdpp_status dpp_torus_around(const struct habitat *habitat, const cdpp_window *target,
                             const cdpp_window *seen, const struct job *job, struct arena *arena,
                             struct gibbs_torus *torus)
{
    *torus = (struct gibbs_torus){*habitat, target, seen,
                                  .unit = spacing_at(habitat->typical, habitat->dimension)};
    TRY(enclose(torus));
    double cells = count_cells(torus);
    if (!(cells < INT32_MAX))
        return FAIL(CDPP_ERROR_LIMIT,
                    "the window's bounding box has room for %.3g points, too many for a Markov "
                    "chain: check the units",
                    cells * torus->cell_volume);
    TRY(dpp_job_afford(job, 2 * dpp_torus_memory(torus), "a Markov chain in this window",
                       "use a smaller window"));
    TRY(link_cells(torus, arena));
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, classify_all(torus, job, &scratch));
}

cdpp_status dpp_torus_bare(size_t dimension, double volume, struct arena *arena,
                           struct gibbs_torus *torus)
{
    double side = pow(volume, 1 / (double)dimension);
    *torus = (struct gibbs_torus){{dimension, .typical = 1, .peak = 1},
                                  .unit = 1,
                                  .sides = {side, side, side},
                                  .whole = true};
    count_cells(torus);
    return link_cells(torus, arena);
}
