#include "model/stationary/tiling.h"

#include "model/stationary/bisect.h"
#include "model/stationary/profile.h"

#include <math.h>

enum {
    PROFILE_STEPS = 24
};

/* The patterns that share a window, and how that is cut. */
struct district {
    struct group group;
    struct grid grid;
    struct tiles tiles;
};

/* A region to be made, and the tile whose shape it has. */
struct order {
    const struct district *district;
    const cdpp_window *window;
    struct region *region;
};

struct builder {
    struct patterns patterns;
    const struct process *process;
    struct effort effort;
    const struct job *job;
    struct arena *arena;
    struct tiling *tiling;

    struct district *districts;
    size_t district_count;
    struct order *orders;
    size_t order_count;
    struct arena *worker_arenas;
    struct cloud unplaced; /* room for the points not yet put in a piece */
};

static cdpp_status plan_district(struct builder *builder, struct district *district)
{
    size_t largest = 0;
    for (size_t m = 0; m < district->group.count; m++)
        largest = max_size(largest, builder->patterns.items[district->group.members[m]].count);
    TRY(dpp_grid_plan(district->group.window, builder->process, (double)largest, builder->effort,
                      &district->grid));
    double pieces = dpp_grid_size(&district->grid) * (double)district->group.count;
    TRY(dpp_job_afford(builder->job,
                       8 * pieces + 14 * (double)dpp_patterns_total(builder->patterns),
                       "tiling these patterns", "use fewer"));
    return dpp_bisect(builder->patterns, district->group, &district->grid,
                      4 * builder->effort.tile_points, builder->arena, &district->tiles);
}

static void choose_band(struct builder *builder)
{
    struct band band = {.cut = INFINITY, .top = builder->effort.top};
    struct trend_mass mass = {0};
    builder->tiling->whole = true;
    for (size_t i = 0; i < builder->district_count; i++) {
        const struct grid *grid = &builder->districts[i].grid;
        band.cut = fmin(band.cut, dpp_grid_cut(grid, builder->effort));
        band.reach = fmax(band.reach, hypot(hypot(grid->sides[0], grid->sides[1]), grid->sides[2]));
        mass.first += grid->mass.first;
        mass.second += grid->mass.second;
        builder->tiling->whole &= dpp_grid_is_whole(grid);
    }
    band.thinning = mass.first > 0 ? mass.second / mass.first : 1;
    builder->tiling->band = band;
}

static void add_pieces(struct builder *builder, const struct district *district,
                       const struct tile *tile)
{
    struct tiling *tiling = builder->tiling;
    double centre[3] = {0};
    for (size_t k = 0; tile->window && k < tiling->dimension; k++)
        centre[k] = (tile->window->lower[k] + tile->window->upper[k]) / 2;

    const struct site *site = tile->sites, *end = site + tile->site_count;
    for (size_t m = 0; m < district->group.count; m++) {
        struct cloud points = cloud_part(builder->unplaced, 0, 0);
        for (; site < end && site->member == m; site++, points.count++)
            for (size_t k = 0; k < 3; k++)
                points.axes[k][points.count] = site->at[k] - centre[k];
        builder->unplaced =
            cloud_part(builder->unplaced, points.count, builder->unplaced.count - points.count);
        tiling->pieces[tiling->piece_count++] = (struct piece){points, district->group.members[m]};
    }
}

/* Makes one region of the pieces from `first` on. Each batch factors the region afresh, so batches
 * are only as small as threads need; their size must not depend on the number of those. */
static cdpp_status add_region(struct builder *builder, const struct district *district,
                              const cdpp_window *window, size_t first)
{
    struct tiling *tiling = builder->tiling;
    struct region *region = NEW(builder->arena, struct region, 1);
    TRY(builder->arena->status);
    builder->orders[builder->order_count++] = (struct order){district, window, region};
    size_t size = (size_t)clamp(ceil((double)(tiling->piece_count - first) / 4), 2, 12);
    for (; first < tiling->piece_count; first += size)
        tiling->batches[tiling->batch_count++] = (struct batch){
            region, tiling->pieces + first, min_size(size, tiling->piece_count - first)};
    return CDPP_OK;
}

/* With no trend, whole cells are all alike and share a region. */
static cdpp_status add_district(struct builder *builder, const struct district *district)
{
    const struct tile *tiles = district->tiles.items;
    const cdpp_window *shared = NULL;
    bool flat = district->grid.trend == CDPP_TREND_NONE;
    size_t first = builder->tiling->piece_count;
    for (size_t t = 0; t < district->tiles.count; t++) {
        if (flat && tiles[t].plain) {
            add_pieces(builder, district, &tiles[t]);
            shared = tiles[t].window;
        }
    }
    if (shared)
        TRY(add_region(builder, district, shared, first));
    for (size_t t = 0; t < district->tiles.count; t++) {
        if (flat && tiles[t].plain)
            continue;
        first = builder->tiling->piece_count;
        add_pieces(builder, district, &tiles[t]);
        TRY(add_region(builder, district, tiles[t].window, first));
    }
    return CDPP_OK;
}

static cdpp_status make_region(void *context, size_t index, size_t worker, const struct job *job)
{
    const struct builder *builder = context;
    struct order order = builder->orders[index];
    struct arena *arena = &builder->worker_arenas[worker];
    if (!order.window) {
        order.region->nystrom = (struct nystrom){.blocks = 1, .nodes = dpp_cloud_new(arena, 0)};
        return arena->status;
    }
    struct local_trend trend = {&builder->process->trend, &order.district->grid.frame};
    order.region->diameter = dpp_window_diameter(order.window);
    TRY(dpp_nystrom_create(order.window, trend, builder->tiling->band.cut, job, arena,
                           &order.region->nystrom));
    return dpp_overlap_profile(order.window, order.region->diameter, PROFILE_STEPS, arena,
                               &order.region->overlap);
}

static cdpp_status make_regions(struct builder *builder)
{
    double doubles = 0;
    for (size_t i = 0; i < builder->order_count; i++) {
        struct order order = builder->orders[i];
        double size = dpp_grid_order(&order.district->grid, builder->tiling->band.cut);
        doubles += size * (order.window && order.window->polygon ? size : 4);
    }
    TRY(dpp_job_afford(builder->job, doubles, "these windows' nodes",
                       "use fewer windows, or boxes"));

    size_t workers = dpp_job_workers(builder->job, builder->order_count);
    builder->worker_arenas = NEW(builder->arena, struct arena, workers);
    TRY(builder->arena->status);
    cdpp_status status =
        dpp_job_for(builder->job, NULL, builder->order_count, make_region, builder);
    for (size_t w = 0; w < workers; w++)
        dpp_arena_adopt(builder->arena, &builder->worker_arenas[w]);
    return status;
}

static cdpp_status find_remainders(struct builder *builder)
{
    struct tiling *tiling = builder->tiling;
    for (size_t i = 0; i < builder->district_count; i++) {
        const struct district *district = &builder->districts[i];
        for (size_t m = 0; m < district->group.count; m++) {
            const struct pattern *pattern = &builder->patterns.items[district->group.members[m]];
            struct remainder *remainder = &tiling->remainders[district->group.members[m]];
            TRY(dpp_trend_log_sum(&builder->process->trend, pattern->points, pattern->count,
                                  &remainder->constant));
            remainder->constant -= (double)(pattern->count * tiling->dimension) * log(tiling->unit);
            remainder->missed_mass = district->grid.mass.first;
        }
    }
    for (const struct batch *batch = tiling->batches; batch < tiling->batches + tiling->batch_count;
         batch++)
        for (size_t i = 0; i < batch->count; i++)
            tiling->remainders[batch->pieces[i].pattern].missed_mass -=
                batch->region->nystrom.masses[0];
    return CDPP_OK;
}

static cdpp_status build(struct builder *builder)
{
    struct tiling *tiling = builder->tiling;
    size_t tiles = 0, pieces = 0;
    for (size_t i = 0; i < builder->district_count; i++) {
        struct district *district = &builder->districts[i];
        TRY(plan_district(builder, district));
        tiles += district->tiles.count;
        pieces += district->tiles.count * district->group.count;
    }
    choose_band(builder);

    builder->orders = NEW(builder->arena, struct order, tiles);
    builder->unplaced = dpp_cloud_new(builder->arena, dpp_patterns_total(builder->patterns));
    tiling->pieces = NEW(builder->arena, struct piece, pieces);
    tiling->batches = NEW(builder->arena, struct batch, pieces);
    tiling->remainders = NEW(builder->arena, struct remainder, builder->patterns.count);
    TRY(builder->arena->status);
    for (size_t i = 0; i < builder->district_count; i++)
        TRY(add_district(builder, &builder->districts[i]));
    TRY(make_regions(builder));
    return find_remainders(builder);
}

cdpp_status dpp_tile(struct patterns patterns, const struct process *process, struct effort effort,
                     const struct job *job, struct arena *arena, struct tiling *tiling)
{
    *tiling =
        (struct tiling){.dimension = process->spectrum.dimension, .unit = dpp_local_unit(process)};
    struct groups groups;
    TRY(dpp_group_by_window(patterns, arena, &groups));
    struct builder builder = {patterns,
                              process,
                              effort,
                              job,
                              arena,
                              tiling,
                              .districts = NEW(arena, struct district, groups.count),
                              .district_count = groups.count};
    TRY(arena->status);
    for (size_t i = 0; i < groups.count; i++)
        builder.districts[i].group = groups.items[i];

    cdpp_status status = build(&builder);
    for (size_t i = 0; i < groups.count; i++) {
        dpp_tiles_release(&builder.districts[i].tiles);
        cdpp_window_free(builder.districts[i].grid.window);
    }
    return status;
}
