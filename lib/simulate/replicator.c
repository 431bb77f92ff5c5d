#include "simulate/replicator.h"

#include "model/stationary/groups.h"
#include "model/stationary/model.h"
#include "simulate/tiles.h"

#include <math.h>

/* A window with room for more interacting points than the first is cut into tiles of the second. */
static const double whole_points = 500, tile_points = 200;

/* What drawing a point and summarising it cost, as operations. */
static const double point_work = 5e4;

/* What the replicator must release. Either may be NULL. */
struct holding {
    struct holding *next;
    struct source *source;
    cdpp_window *window;
};

/* The replicator, while it grows. */
struct assembly {
    struct replicator *replicator;
    const struct model *model;
    const struct job *job;
    struct pattern *data;
    size_t data_room, site_room;
};

static struct holding *new_holding(struct replicator *replicator)
{
    struct holding *holding = NEW(&replicator->arena, struct holding, 1);
    if (holding) {
        holding->next = replicator->holdings;
        replicator->holdings = holding;
    }
    return holding;
}

static cdpp_status add(struct assembly *a, const struct site *site, struct pattern pattern)
{
    struct replicator *r = a->replicator;
    size_t count = r->data.count;
    a->data = dpp_arena_grow(&r->arena, a->data, &a->data_room, count + 1, sizeof *a->data);
    r->sites = dpp_arena_grow(&r->arena, r->sites, &a->site_room, count + 1, sizeof *r->sites);
    TRY(r->arena.status);
    a->data[count] = (struct pattern){site->window, pattern.points, pattern.count};
    r->sites[count] = *site;
    r->data = (struct patterns){a->data, count + 1};
    r->work += site->source->work * square(site->peak) + point_work * dpp_site_points(site);
    r->memory = fmax(r->memory, dpp_site_memory(site));
    return CDPP_OK;
}

static cdpp_status add_whole(struct assembly *a, struct patterns patterns,
                             const struct group *group)
{
    cdpp_window *window = patterns.items[group->members[0]].window;
    struct holding *holding = new_holding(a->replicator);
    struct site site;
    TRY(a->replicator->arena.status);
    TRY(dpp_source_create(a->model, window, a->job, &holding->source));
    TRY(dpp_site_prepare(holding->source, window, a->job, &site));
    for (size_t m = 0; m < group->count; m++)
        TRY(add(a, &site, patterns.items[group->members[m]]));
    return CDPP_OK;
}

/* A site for each cell, all from the source of the first. One that misses the window stays zeroed.
 */
static cdpp_status place_sites(struct assembly *a, const cdpp_window *window,
                               const struct tiles *tiles, struct site *sites)
{
    double lower[3], upper[3];
    struct holding *first = new_holding(a->replicator);
    TRY(a->replicator->arena.status);
    dpp_tiles_cell(tiles, 0, lower, upper);
    TRY(cdpp_window_create_box(tiles->dimension, lower, upper, &first->window));
    TRY(dpp_source_create(a->model, first->window, a->job, &first->source));

    for (size_t cell = 0; cell < tiles->total; cell++) {
        struct holding *part = new_holding(a->replicator);
        TRY(a->replicator->arena.status);
        TRY(dpp_job_poll(a->job));
        dpp_tiles_cell(tiles, cell, lower, upper);
        TRY(dpp_window_clip(window, lower, upper, &part->window));
        if (part->window)
            TRY(dpp_site_prepare(first->source, part->window, a->job, &sites[cell]));
        for (size_t k = 0; k < tiles->dimension; k++)
            sites[cell].shift[k] = lower[k] - tiles->lower[k];
    }
    return CDPP_OK;
}

static cdpp_status add_tiled(struct assembly *a, struct patterns patterns,
                             const struct group *group, double volume)
{
    const cdpp_window *window = patterns.items[group->members[0]].window;
    struct arena *arena = &a->replicator->arena;
    struct tiles tiles;
    TRY(dpp_tiles_plan(window, volume, &tiles));
    TRY(dpp_job_afford(
        a->job, (double)tiles.total * (double)group->count * tile_points * (double)tiles.dimension,
        "a simulated dataset", "check the model's units"));
    struct site *sites = NEW(arena, struct site, tiles.total);
    struct pattern *parts = NEW(arena, struct pattern, tiles.total);
    TRY(arena->status);
    TRY(place_sites(a, window, &tiles, sites));
    for (size_t m = 0; m < group->count; m++) {
        TRY(dpp_tiles_cut(&tiles, &patterns.items[group->members[m]], arena, parts));
        for (size_t cell = 0; cell < tiles.total; cell++)
            if (sites[cell].window)
                TRY(add(a, &sites[cell], parts[cell]));
    }
    return CDPP_OK;
}

/* Of the points that interact, before any trend; 0 for a model that cannot be tiled. */
static double tiling_intensity(const struct model *model)
{
    return model->kind == CDPP_MODEL_RKHS
               ? 0
               : intensity_of(process_of(model)) - process_of(model)->background;
}

cdpp_status dpp_replicator_prepare(const struct model *model, struct patterns patterns,
                                   const struct job *job, struct replicator *replicator)
{
    struct assembly assembly = {.replicator = replicator, .model = model, .job = job};
    struct groups groups;
    if (patterns.count == 0)
        return FAIL(CDPP_ERROR_DATA, "the dataset has no pattern, and so no window to simulate in");
    TRY(dpp_group_by_window(patterns, &replicator->arena, &groups));
    double intensity = tiling_intensity(model);
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        TRY(dpp_job_poll(job));
        if (intensity * patterns.items[group->members[0]].window->volume > whole_points)
            TRY(add_tiled(&assembly, patterns, group, tile_points / intensity));
        else
            TRY(add_whole(&assembly, patterns, group));
    }
    return CDPP_OK;
}

void dpp_replicator_free(struct replicator *replicator)
{
    for (struct holding *holding = replicator->holdings; holding; holding = holding->next) {
        dpp_source_free(holding->source);
        cdpp_window_free(holding->window);
    }
    dpp_arena_free(&replicator->arena);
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
        TRY(dpp_site_draw(&replicator->sites[i], rng, job, arena, &items[i]));
    *patterns = (struct patterns){items, replicator->data.count};
    return CDPP_OK;
}
