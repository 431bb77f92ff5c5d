#include "simulate/replicator.h"

#include "pattern/groups.h"
#include "pattern/tiler.h"

#include <math.h>
#include <string.h>

/* A window with room for more interacting points than the first is cut into tiles of the second. */
static const double whole_points = 500, tile_points = 200;

static const double most_tiles = 1e7;

/* Under a map no two tiles are alike, and each has a sampler of its own. Of more than this many,
 * only some are kept; or, where all the data are needed, the window is drawn as one. */
static const double most_mapped_tiles = 24;

/* What drawing a point and summarising it cost, as operations. */
static const double point_work = 5e4;

/* The samplers that the replicator must free. */
struct holding {
    struct holding *next;
    struct sampler *sampler;
};

/* The replicator, while it grows. */
struct assembly {
    struct replicator *replicator;
    const struct model *model;
    const struct job *job;
    struct pattern *data;
    size_t data_room, sampler_room;
};

static cdpp_status new_sampler(struct assembly *a, struct site site, const struct sampler **sampler)
{
    struct holding *holding = NEW(&a->replicator->arena, struct holding, 1);
    TRY(a->replicator->arena.status);
    holding->next = a->replicator->holdings;
    a->replicator->holdings = holding;
    TRY(a->model->operations->sampler(a->model, site, a->job, &holding->sampler));
    *sampler = holding->sampler;
    return CDPP_OK;
}

static double work_of(const struct sampler *sampler)
{
    return sampler->work + point_work * sampler->points;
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
    r->work += work_of(sampler);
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
    a->replicator->tiled |= tiles.count > 1;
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

static cdpp_status add_cohort(void *context, struct cohort cohort)
{
    struct assembly *a = context;
    struct patterns patterns = cohort.patterns;
    struct groups groups;
    double intensity = cohort.model->tiling_intensity;
    a->model = cohort.model;
    TRY(dpp_group_by_window(patterns, &a->replicator->arena, &groups));
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        TRY(dpp_job_poll(a->job));
        if (intensity * patterns.items[group->members[0]].window->volume > whole_points)
            TRY(add_tiled(a, patterns, group, tile_points / intensity));
        else
            TRY(add_whole(a, patterns, group));
    }
    return CDPP_OK;
}

cdpp_status dpp_replicator_prepare(const struct model *model, struct patterns patterns,
                                   const struct job *job, struct replicator *replicator)
{
    struct assembly assembly = {.replicator = replicator, .job = job};
    if (patterns.count == 0)
        return FAIL(CDPP_ERROR_DATA, "the dataset has no pattern, and so no window to simulate in");
    return dpp_model_visit(model, patterns, add_cohort, &assembly);
}

void dpp_replicator_free(struct replicator *replicator)
{
    for (struct holding *holding = replicator->holdings; holding; holding = holding->next)
        dpp_sampler_free(holding->sampler);
    dpp_arena_free(&replicator->arena);
}

cdpp_status dpp_replicator_subsample(struct replicator *replicator, size_t count)
{
    struct patterns all = replicator->data;
    struct pattern *kept = NEW(&replicator->arena, struct pattern, count);
    TRY(replicator->arena.status);
    cdpp_rng rng = dpp_rng_seeded(1);
    replicator->work = 0;
    for (size_t i = 0, taken = 0; taken < count; i++) {
        if (dpp_rng_index(&rng, all.count - i) < count - taken) {
            kept[taken] = all.items[i];
            replicator->samplers[taken++] = replicator->samplers[i];
            replicator->work += work_of(replicator->samplers[i]);
        }
    }
    replicator->data = (struct patterns){kept, count};
    return CDPP_OK;
}

cdpp_rng *dpp_replicator_streams(struct replicator *replicator, uint64_t seed, size_t count)
{
    /* Not the streams of a sampler with that seed, which may have made the data. */
    cdpp_rng rng = dpp_rng_seeded(~seed), *streams = NEW(&replicator->arena, cdpp_rng, count);
    for (size_t i = 0; streams && i < count; i++)
        streams[i] = dpp_rng_split(&rng);
    return streams;
}

cdpp_status dpp_replicator_draw(const struct replicator *replicator, cdpp_rng *rng,
                                const struct job *job, struct arena *arena,
                                struct patterns *patterns)
{
    struct pattern *items = NEW(arena, struct pattern, replicator->data.count);
    TRY(arena->status);
    for (size_t i = 0; i < replicator->data.count; i++)
        TRY(replicator->samplers[i]->draw(replicator->samplers[i], rng, job, arena, &items[i]));
    *patterns = (struct patterns){items, replicator->data.count};
    return CDPP_OK;
}
