#include "process/tiling.h"

#include "pattern/separation.h"
#include "process/plan.h"

/* Tables reach this far beyond a region, since a fit moves its points. */
static const double spare_range = 1.3;

/* The patterns that share a window, and how that is cut. */
struct window_group {
    struct group patterns;
    struct plan plan;
    struct tiles tiles;
};

/* A region to be made, and the subpatterns that lie in it. */
struct region_request {
    const struct window_group *group;
    const cdpp_window *window;
    struct region *region;
    size_t first, count;
};

struct builder {
    struct separation separation;
    const double *relative;
    const struct process *process;
    const struct discretisation *discretisation;
    const struct job *job;
    struct arena *arena;
    struct tiling *tiling;

    struct window_group *groups;
    struct region_request *requests;
    size_t request_count;
    struct arena *worker_arenas;
    struct cloud unplaced; /* room for the points not yet put in a subpattern */
};

static size_t origin_of(const struct builder *builder, const struct window_group *group,
                        size_t member)
{
    return builder->separation.origins[group->patterns.members[member]];
}

static cdpp_status plan_group(struct builder *builder, struct window_group *group)
{
    struct patterns all = builder->separation.patterns;
    size_t largest = 0;
    for (size_t m = 0; m < group->patterns.count; m++)
        largest = max_size(largest, all.items[group->patterns.members[m]].count);
    double relative = builder->relative ? builder->relative[origin_of(builder, group, 0)] : 1;
    struct plan *plan = &group->plan;
    TRY(dpp_plan(dpp_chart(builder->process, group->patterns.window, relative),
                 group->patterns.window, (double)largest, builder->discretisation, plan));
    double size = dpp_grid_size(&plan->grid, plan->window) + (double)largest;
    TRY(dpp_job_afford(builder->job, 14 * size * (double)group->patterns.count,
                       "tiling these patterns", "use fewer"));
    return dpp_plan_tiles(plan, all, group->patterns, builder->arena, &group->tiles);
}

/* Carries a tile's points to the coordinates of its region, and adds log J to their offsets. */
static void add_subpatterns(struct builder *builder, const struct window_group *group,
                            const struct tile *tile)
{
    struct tiling *tiling = builder->tiling;
    struct region centred = {0};
    for (size_t k = 0; tile->window && k < tiling->dimension; k++)
        centred.nystrom.centre[k] = (tile->window->lower[k] + tile->window->upper[k]) / 2;

    const struct tile_point *next = tile->points, *end = next + tile->point_count;
    for (size_t m = 0; m < group->patterns.count; m++) {
        struct subpattern made = {cloud_part(builder->unplaced, 0, 0), origin_of(builder, group, m),
                                  next, .frame = &group->plan.chart.frame};
        for (; next < end && next->member == m; next++, made.points.count++) {
            struct tile_point point = *next;
            tiling->offsets[made.pattern].constant +=
                log(dpp_region_place(&centred, &group->plan.chart, point.at));
            for (size_t k = 0; k < 3; k++)
                made.points.axes[k][made.points.count] = point.at[k];
        }
        builder->unplaced = cloud_part(builder->unplaced, made.points.count, 0);
        tiling->subpatterns[tiling->subpattern_count++] = made;
    }
}

/* Asks for one region for the subpatterns from `first` on. */
static cdpp_status request_region(struct builder *builder, const struct window_group *group,
                                  const cdpp_window *window, size_t first)
{
    builder->requests[builder->request_count++] =
        (struct region_request){group, window, NEW(builder->arena, struct region, 1), first,
                                builder->tiling->subpattern_count - first};
    return builder->arena->status;
}

/* Under an even process, whole cells are all alike and share a region. */
static cdpp_status add_group(struct builder *builder, const struct window_group *group)
{
    const struct tile *tiles = group->tiles.items;
    const cdpp_window *shared = NULL;
    bool even = is_even(builder->process);
    size_t first = builder->tiling->subpattern_count;
    for (size_t t = 0; t < group->tiles.count; t++) {
        if (even && tiles[t].full) {
            add_subpatterns(builder, group, &tiles[t]);
            shared = tiles[t].window;
        }
    }
    if (shared)
        TRY(request_region(builder, group, shared, first));
    for (size_t t = 0; t < group->tiles.count; t++) {
        if (even && tiles[t].full)
            continue;
        first = builder->tiling->subpattern_count;
        add_subpatterns(builder, group, &tiles[t]);
        TRY(request_region(builder, group, tiles[t].window, first));
    }
    return CDPP_OK;
}

static cdpp_status find_exposure(struct region_request request, struct arena *scratch,
                                 struct arena *arena, struct subpattern *subpattern)
{
    struct cloud locals = dpp_cloud_new(scratch, subpattern->points.count);
    TRY(scratch->status);
    for (size_t i = 0; i < locals.count; i++)
        for (size_t k = 0; k < 3; k++)
            locals.axes[k][i] = subpattern->locals[i].at[k];
    return dpp_region_exposure(request.region, &request.group->plan.chart,
                               (struct pieces){&request.window, 1, 1}, locals, arena,
                               &subpattern->exposure);
}

static cdpp_status make_region(void *context, size_t index, size_t worker, const struct job *job)
{
    const struct builder *builder = context;
    struct region_request request = builder->requests[index];
    struct arena *arena = &builder->worker_arenas[worker];
    TRY(dpp_region_create(&request.group->plan.chart, request.window, builder->discretisation, job,
                          arena, request.region));
    for (size_t i = 0; request.region->rays > 0 && i < request.count; i++) {
        struct arena scratch = {0};
        struct subpattern *subpattern = &builder->tiling->subpatterns[request.first + i];
        TRY(dpp_job_poll(job));
        TRY(dpp_arena_finish(&scratch, find_exposure(request, &scratch, arena, subpattern)));
    }
    return CDPP_OK;
}

static cdpp_status afford_regions(const struct builder *builder)
{
    double doubles = 0;
    for (size_t i = 0; i < builder->request_count; i++) {
        struct region_request request = builder->requests[i];
        struct distortion distortion;
        if (!request.window)
            continue;
        TRY(dpp_chart_distortion(&request.group->plan.chart, request.window, &distortion));
        double order = order_at(&distortion, dpp_region_cut(&distortion, builder->discretisation));
        doubles +=
            order *
            (distortion.fill > 0 || takes_mosaic(&distortion, builder->discretisation) ? order : 4);
    }
    return dpp_job_afford(builder->job, doubles, "these windows' nodes",
                          has_rasters(&builder->process->trend) ? "use fewer points"
                                                                : "use fewer windows, or boxes");
}

static cdpp_status make_regions(struct builder *builder)
{
    TRY(afford_regions(builder));
    size_t workers = dpp_job_workers(builder->job, builder->request_count);
    builder->worker_arenas = NEW(builder->arena, struct arena, workers);
    TRY(builder->arena->status);
    cdpp_status status =
        dpp_job_for(builder->job, NULL, builder->request_count, make_region, builder);
    for (size_t w = 0; w < workers; w++)
        dpp_arena_adopt(builder->arena, &builder->worker_arenas[w]);
    return status;
}

/* Each batch factors its region afresh, so batches are only as small as threads need, and have at
 * least as many points as the region has nodes. Their size must not depend on the threads. */
static void add_batches(struct tiling *tiling, struct region_request request)
{
    const struct region *region = request.region;
    double nodes_per_point =
        (double)region->nystrom.nodes.count / (region->nystrom.integrals.p + 1);
    size_t size =
        (size_t)clamp(ceil(fmax((double)request.count / 4, nodes_per_point)), 2, DPP_MOST_IN_BATCH);
    for (size_t i = 0; i < request.count; i += size)
        tiling->batches[tiling->batch_count++] = (struct batch){
            region, tiling->subpatterns + request.first + i, min_size(size, request.count - i)};
    for (size_t i = 0; i < request.count; i++)
        tiling->offsets[tiling->subpatterns[request.first + i].pattern].missed_mass -=
            region->nystrom.integrals.p;
    tiling->band.cut = fmax(tiling->band.cut, region->cut);
    tiling->band.range = fmax(tiling->band.range, region->diameter);
}

static cdpp_status add_offsets(struct builder *builder, const struct window_group *group)
{
    struct tiling *tiling = builder->tiling;
    for (size_t m = 0; m < group->patterns.count; m++) {
        const struct pattern *pattern =
            &builder->separation.patterns.items[group->patterns.members[m]];
        struct offset *offset = &tiling->offsets[origin_of(builder, group, m)];
        double log_thinning;
        TRY(dpp_trend_log_sum(&builder->process->trend, pattern->points, pattern->count,
                              &log_thinning));
        offset->constant += log_thinning - (double)(pattern->count * tiling->dimension) *
                                               log(group->plan.chart.frame.unit);
        offset->missed_mass += builder->discretisation->for_fit ? 0 : group->plan.mass;
    }
    return CDPP_OK;
}

static cdpp_status build(struct builder *builder, struct patterns patterns)
{
    struct tiling *tiling = builder->tiling;
    struct groups groups = builder->separation.groups;
    size_t tiles = 0, subpatterns = 0;
    for (size_t i = 0; i < groups.count; i++) {
        struct window_group *group = &builder->groups[i];
        group->patterns = groups.items[i];
        TRY(plan_group(builder, group));
        tiles += group->tiles.count;
        subpatterns += group->tiles.count * group->patterns.count;
    }
    tiling->whole = tiles == groups.count;

    builder->requests = NEW(builder->arena, struct region_request, tiles);
    builder->unplaced = dpp_cloud_new(builder->arena, dpp_patterns_total(patterns));
    tiling->subpatterns = NEW(builder->arena, struct subpattern, subpatterns);
    tiling->batches = NEW(builder->arena, struct batch, subpatterns);
    tiling->offsets = NEW(builder->arena, struct offset, patterns.count);
    TRY(builder->arena->status);
    for (size_t i = 0; i < groups.count; i++) {
        TRY(add_group(builder, &builder->groups[i]));
        TRY(add_offsets(builder, &builder->groups[i]));
    }
    TRY(make_regions(builder));
    for (size_t i = 0; i < builder->request_count; i++)
        add_batches(tiling, builder->requests[i]);
    tiling->band.range *= is_mapped(&builder->process->map) ? spare_range : 1;
    return CDPP_OK;
}

static cdpp_status separate_and_build(struct builder *builder, struct patterns patterns)
{
    double sparsest = 1;
    for (size_t i = 0; builder->relative && i < patterns.count; i++)
        sparsest = lesser(sparsest, builder->relative[i]);
    double gap = far_gap(builder->process) * spacing_at(sparsest, builder->tiling->dimension);
    TRY(dpp_separate(patterns, gap, !builder->relative, builder->arena, &builder->separation));
    builder->groups = NEW(builder->arena, struct window_group, builder->separation.groups.count);
    TRY(builder->arena->status);
    return build(builder, patterns);
}

cdpp_status dpp_tile(struct patterns patterns, const double *relative,
                     const struct process *process, const struct discretisation *discretisation,
                     const struct job *job, struct arena *arena, struct tiling *tiling)
{
    *tiling =
        (struct tiling){.dimension = process->spectrum.dimension, .band.top = discretisation->top};
    /* Rasters can leave most of a window faint, and there no spectrum passes a fit's level. */
    struct discretisation sparing = *discretisation;
    sparing.faint_peak = has_rasters(&process->trend) ? sparing.most_level : 0;
    struct builder builder = {.relative = relative,
                              .process = process,
                              .discretisation = &sparing,
                              .job = job,
                              .arena = arena,
                              .tiling = tiling};
    cdpp_status status = separate_and_build(&builder, patterns);
    for (size_t i = 0; builder.groups && i < builder.separation.groups.count; i++) {
        dpp_tiles_release(&builder.groups[i].tiles);
        cdpp_window_free(builder.groups[i].plan.window);
    }
    dpp_separation_release(&builder.separation);
    return status;
}
