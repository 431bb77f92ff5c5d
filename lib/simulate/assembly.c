#include "simulate/assembly.h"

#include "pattern/tiler.h"
#include "simulate/halves.h"
#include "window/polygon.h"

#include <math.h>
#include <string.h>

/* A window with room for more interacting points than the first is cut into tiles of the second. */
static const double whole_points = 500, tile_points = 200;

static const double most_tiles = 1e7;

/* Under a map no two tiles are alike, and each has a sampler of its own. Of more than this many,
 * only some are kept; or, where all the data are needed, the window is drawn as one. */
static const double most_mapped_tiles = 24;

/* A draw covers the rectangle around a window, padded by about so many spacings. A thin, bent or
 * sparse window is halved while that holds `sparse_waste` times the points that it would for a
 * square of the same area, which is four times the work, and over `least_sparse_points`. If the
 * window itself holds `few_points`, or over `most_sparse_points`, the set-ups would cost more than
 * they save. */
static const double padding = 3, sparse_waste = 1.6;
static const double least_sparse_points = 200, few_points = 8, most_sparse_points = 4000;

/* What drawing a point and summarising it cost, as operations. */
static const double point_work = 5e4;

double dpp_simulation_work(const struct sampler *sampler)
{
    return sampler->work + point_work * sampler->points;
}

static cdpp_status new_sampler(struct assembly *a, struct site site, const struct sampler **sampler)
{
    struct holding *holding = NEW(&a->replicator->arena, struct holding, 1);
    TRY(a->replicator->arena.status);
    holding->next = a->replicator->holdings;
    a->samplers_made++;
    a->replicator->holdings = holding;
    TRY(a->model->operations->sampler(a->model, site, a->job, &holding->sampler));
    *sampler = holding->sampler;
    return CDPP_OK;
}

static cdpp_status add(struct assembly *a, const struct sampler *sampler, struct pattern pattern)
{
    struct replicator *r = a->replicator;
    size_t count = r->data.count;
    a->data = dpp_arena_grow(&r->arena, a->data, &a->data_room, count + 1, sizeof *a->data);
    r->samplers = dpp_arena_grow(&r->arena, r->samplers, &a->sampler_room, count + 1,
                                 sizeof(const struct sampler *));
    TRY(r->arena.status);
    a->data[count] = (struct pattern){sampler->window, pattern.points, pattern.count};
    r->samplers[count] = sampler;
    r->data = (struct patterns){a->data, count + 1};
    r->work += dpp_simulation_work(sampler);
    r->memory = fmax(r->memory, sampler->memory);
    return CDPP_OK;
}

static cdpp_status add_whole(struct assembly *a, struct patterns patterns,
                             const struct group *group)
{
    const struct sampler *sampler;
    TRY(new_sampler(a, (struct site){.window = patterns.items[group->members[0]].window},
                    &sampler));
    for (size_t m = 0; m < group->count; m++)
        TRY(add(a, sampler, patterns.items[group->members[m]]));
    return CDPP_OK;
}

/* The points of one member of the group, from those of a tile that are left. */
static struct pattern take_member(const struct tile_point **next, const struct tile_point *end,
                                  size_t member, size_t dimension, struct arena *arena)
{
    const struct tile_point *first = *next;
    while (*next < end && (*next)->member == member)
        ++*next;
    size_t count = (size_t)(*next - first);
    double *points = NEW(arena, double, count *dimension);
    for (size_t i = 0; points && i < count; i++)
        memcpy(points + i * dimension, first[i].at, dimension * sizeof *points);
    return (struct pattern){.points = points, .count = count};
}

/* `*last` is NULL or the sampler of the tile before, and becomes this one's. */
static cdpp_status add_tile(struct assembly *a, const struct group *group, const struct tile *tile,
                            const struct sampler **last)
{
    size_t d = group->window->dimension;
    cdpp_window *cell = NULL;
    TRY(cdpp_window_create_box(d, tile->lower, tile->upper, &cell));
    cdpp_status status = new_sampler(a, (struct site){tile->window, cell, *last}, last);
    cdpp_window_free(cell);
    TRY(status);
    const struct tile_point *next = tile->points, *end = next + tile->point_count;
    for (size_t m = 0; m < group->count; m++)
        TRY(add(a, *last, take_member(&next, end, m, d, &a->replicator->arena)));
    return CDPP_OK;
}

static cdpp_status add_tiles(struct assembly *a, const struct group *group, struct tiles tiles)
{
    const struct sampler *last = NULL;
    cdpp_rng rng = dpp_rng_seeded(1);
    size_t wanted =
        a->model->map && a->replicator->may_leave_out ? (size_t)most_mapped_tiles : tiles.count;
    for (size_t i = 0; i < tiles.count; i++) {
        TRY(dpp_job_poll(a->job));
        if (dpp_rng_index(&rng, tiles.count - i) >= wanted)
            continue;
        wanted--;
        if (tiles.items[i].window)
            TRY(add_tile(a, group, &tiles.items[i], &last));
    }
    return CDPP_OK;
}

static cdpp_status add_tiled(struct assembly *a, struct patterns patterns,
                             const struct group *group, double volume)
{
    const cdpp_window *window = group->window;
    struct tile_request request = {patterns,
                                   *group,
                                   NULL,
                                   window,
                                   dpp_grid_of_volume(window, volume),
                                   .most_points = a->model->map ? whole_points : INFINITY};
    double count = dpp_grid_size(&request.grid, window);
    if (a->model->map && count > most_mapped_tiles && !a->replicator->may_leave_out)
        return add_whole(a, patterns, group);
    if (!(count <= most_tiles))
        return FAIL(CDPP_ERROR_LIMIT,
                    "the model puts too many points in this window to simulate it, even in "
                    "%.0f tiles: check the units",
                    most_tiles);
    TRY(dpp_job_afford(a->job,
                       count * (double)group->count * tile_points * (double)window->dimension,
                       "a simulated dataset", "check the model's units"));
    struct tiles tiles = {0};
    cdpp_status status = dpp_tiles_cut(&request, &a->replicator->arena, &tiles);
    if (status == CDPP_OK)
        status = add_tiles(a, group, tiles);
    dpp_tiles_release(&tiles);
    return status;
}

static bool is_sparse(const cdpp_window *window, double intensity)
{
    double points = intensity * window->volume;
    if (window->dimension != 2 || !(points > few_points && points <= most_sparse_points))
        return false;
    const double *sides = window->polygon
                              ? window->polygon->snug.sides
                              : (double[]){window_side(window, 0), window_side(window, 1)};
    double drawn = (sides[0] * sqrt(intensity) + padding) * (sides[1] * sqrt(intensity) + padding);
    return drawn > fmax(least_sparse_points, sparse_waste * square(sqrt(points) + padding));
}

cdpp_status dpp_assembly_add_halves(struct assembly *a, struct patterns patterns,
                                    const struct group *group)
{
    struct halves halves;
    cdpp_status status = dpp_halves_cut(patterns, group, &a->replicator->arena, &halves);
    if (status == CDPP_OK)
        status = halves.patterns.count > 0 ? dpp_assembly_add(a, halves.patterns)
                                           : add_whole(a, patterns, group);
    dpp_halves_release(&halves);
    return status;
}

cdpp_status dpp_assembly_add(struct assembly *a, struct patterns patterns)
{
    struct groups groups;
    double intensity = a->model->tiling_intensity;
    TRY(dpp_group_by_window(patterns, &a->replicator->arena, &groups));
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        TRY(dpp_job_poll(a->job));
        if (is_sparse(group->window, intensity))
            TRY(dpp_assembly_add_halves(a, patterns, group));
        else if (intensity * group->window->volume > whole_points)
            TRY(add_tiled(a, patterns, group, tile_points / intensity));
        else
            TRY(add_whole(a, patterns, group));
    }
    return CDPP_OK;
}
