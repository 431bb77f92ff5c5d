#include "sampler/completion.h"

#include "sampler/projection.h"

#include <string.h>

/* By dimension, in wavelengths of the least cut: a tile's side, and its halo. They are as for the
 * tiles of an unconditional draw. */
static const double tile_sides[] = {32, 4.5, 2}, halo_widths[] = {16, 2.5, 1.1};

/* A tile that is alone can afford a halo so many times as wide. */
static const double lone_halo = 2;

/* The most points that a tile expects, and that a rest does that is drawn whole. */
static const double most_in_tile = 128, most_in_whole = 1500;

/* The most that a whole rest's order may be: finding its eigenfunctions takes a second or two. */
static const double most_order = 1600;

/* About how many doubles the work on one tile needs, by dimension. */
static const double tile_memory[] = {2e6, 3e6, 2e7};

static cdpp_status draw_whole(const struct completion *completion, cdpp_rng *rng,
                              const struct job *job, struct arena *scratch, struct matrix *points)
{
    TRY(dpp_tile_given_draw(&completion->whole, rng, job, scratch, points));
    dpp_frame_leave(&completion->layout.chart.frame, points->data, points->rows, points->data);
    return CDPP_OK;
}

static bool lies_between(const double *point, const double *lower, const double *upper, size_t d)
{
    for (size_t k = 0; k < d; k++)
        if (point[k] < lower[k] || point[k] > upper[k])
            return false;
    return true;
}

/* The seen points of a tile's halo, and those drawn there. Later tiles have none yet. */
static cdpp_status gather(const struct completion *completion, const struct tile *tile,
                          const struct surroundings *around, const struct matrix *drawn,
                          struct arena *scratch, struct cloud *points)
{
    const struct neighbours *corners = &completion->corners;
    double lower[3];
    for (size_t k = 0; k < 3; k++)
        lower[k] = around->lower[k] - completion->longest[k];
    size_t count = dpp_neighbours_in_box(corners, lower, tile->upper, NULL), room = 0;
    size_t *places = NEW(scratch, size_t, count);
    TRY(scratch->status);
    dpp_neighbours_in_box(corners, lower, tile->upper, places);
    for (size_t i = 0; i < count; i++)
        room += drawn[corners->indices[places[i]]].rows;
    TRY(dpp_layout_seen_in(&completion->layout, around->lower, around->upper, room, scratch,
                           points));
    for (size_t i = 0; i < count; i++) {
        struct matrix other = drawn[corners->indices[places[i]]];
        for (size_t j = 0; j < other.rows; j++)
            if (lies_between(row_of(other, j), around->lower, tile->upper, other.columns))
                cloud_append(points, row_of(other, j), other.columns);
    }
    return CDPP_OK;
}

static cdpp_status draw_tile(const struct completion *completion, size_t index, cdpp_rng *rng,
                             const struct job *job, struct arena *scratch, struct arena *arena,
                             struct matrix *drawn)
{
    const struct layout *layout = &completion->layout;
    const struct tile *tile = &layout->tiles.items[index];
    struct surroundings around;
    struct tile_given given;
    struct cloud points;
    TRY(dpp_layout_surround(layout, tile, scratch, &around));
    if (around.tile.pieces.count == 0)
        return CDPP_OK;
    TRY(gather(completion, tile, &around, drawn, scratch, &points));
    TRY(dpp_tile_given_prepare(layout, &around, points, &completion->discretisation, job, scratch,
                               &given));
    return dpp_tile_given_draw(&given, rng, job, arena, &drawn[index]);
}

static cdpp_status draw_tiles(const struct completion *completion, cdpp_rng *rng,
                              const struct job *job, struct arena *scratch, struct matrix *points)
{
    size_t tiles = completion->layout.tiles.count, total = 0;
    struct matrix *drawn = NEW(scratch, struct matrix, tiles);
    struct job quiet = *job;
    quiet.quiet = true;
    TRY(scratch->status);
    for (size_t t = 0; t < tiles; total += drawn[t++].rows) {
        struct arena inner = {0};
        TRY(dpp_job_progress(job, "simulating", (double)t / (double)tiles));
        TRY(dpp_arena_finish(&inner,
                             draw_tile(completion, t, rng, &quiet, &inner, scratch, drawn)));
    }
    *points = dpp_matrix_new(scratch, total, completion->target->dimension);
    TRY(scratch->status);
    for (size_t t = 0, done = 0; t < tiles; done += drawn[t++].rows)
        dpp_frame_leave(&completion->layout.chart.frame, drawn[t].data, drawn[t].rows,
                        row_of(*points, done));
    return CDPP_OK;
}

static double tile_side(const struct completion *completion)
{
    size_t d = completion->target->dimension;
    return fmin(pow(most_in_tile, 1 / (double)d),
                tile_sides[d - 1] / dpp_least_cut(&completion->discretisation, 1));
}

static double halo_width(const struct completion *completion)
{
    size_t d = completion->target->dimension;
    return tile_side(completion) * halo_widths[d - 1] / tile_sides[d - 1];
}

static cdpp_status prepare_tiles(struct completion *completion, const struct job *job,
                                 struct arena *arena)
{
    struct layout *layout = &completion->layout;
    size_t d = completion->target->dimension;
    completion->discretisation = dpp_discretisation_to_draw(&layout->spectrum, false);
    TRY(dpp_layout_cut(layout, (struct patterns){0}, tile_side(completion), halo_width(completion),
                       job, arena));
    double *corners = NEW(arena, double, layout->tiles.count *d);
    TRY(arena->status);
    for (size_t t = 0; t < layout->tiles.count; t++) {
        const struct tile *tile = &layout->tiles.items[t];
        for (size_t k = 0; k < d; k++) {
            corners[t * d + k] = tile->lower[k];
            completion->longest[k] = fmax(completion->longest[k], tile->upper[k] - tile->lower[k]);
        }
    }
    completion->tiled = true;
    completion->draw = draw_tiles;
    return dpp_neighbours_create(corners, layout->tiles.count, d, arena, &completion->corners);
}

static bool is_affordable(const struct completion *completion, const struct surroundings *around)
{
    const struct discretisation *limits = &completion->discretisation;
    struct patch own = around->tile;
    double cut = dpp_least_cut(limits, around->all.peak);
    own.one_block = true;
    return !around->narrowed && completion->points <= most_in_whole &&
           dpp_patch_order(&own, cut) <= most_order &&
           dpp_patch_order(&around->halo, cut) <= limits->most_order;
}

cdpp_status dpp_completion_prepare(const struct process *process,
                                   const struct observation *observation, const struct job *job,
                                   struct arena *arena, struct completion *completion)
{
    struct layout *layout = &completion->layout;
    struct surroundings around;
    struct cloud seen;
    size_t d = observation->target->dimension;
    completion->target = observation->target;
    TRY(dpp_layout_start(process, observation, arena, layout));
    completion->points = layout->mass;
    completion->memory = tile_memory[d - 1] + 3 * (double)d * layout->mass;
    completion->discretisation = dpp_discretisation_to_draw(&layout->spectrum, true);
    TRY(dpp_layout_whole(layout, (struct patterns){0}, job, arena));
    TRY(dpp_layout_surround(layout, layout->tiles.items, arena, &around));
    if (!job->options->exact_draws && !is_affordable(completion, &around)) {
        /* A small gap in a large seen region is still one tile, whose set-up draws share. */
        layout->halo = lone_halo * halo_width(completion);
        completion->tiled = true;
        TRY(dpp_layout_surround(layout, layout->tiles.items, arena, &around));
        if (!is_affordable(completion, &around))
            return prepare_tiles(completion, job, arena);
    }
    TRY(dpp_projection_afford(job, layout->mass));
    completion->memory += dpp_projection_memory(layout->mass);
    completion->tiled |= around.narrowed;
    completion->draw = draw_whole;
    TRY(dpp_layout_seen_in(layout, around.lower, around.upper, 0, arena, &seen));
    return dpp_tile_given_prepare(layout, &around, seen, &completion->discretisation, job, arena,
                                  &completion->whole);
}
