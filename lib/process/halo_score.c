#include "process/halo_score.h"

#include "process/crowded.h"
#include "process/shrinkage.h"

#include <stdlib.h>
#include <string.h>

/* By dimension, in spacings. tests/process/halo_slow.c measures what they lose. */
static const double tile_sides[] = {200, 14, 4.5}, halo_widths[] = {100, 4, 1.25};

/* A tile's cut rises from the least until it meets this order. */
static const double tile_order = 600;

/* In three dimensions the least cut is that of a fit, or a halo would need too many nodes. */
static const double solid_level = 0.25;

/* Tiles whose corners agree to this many spacings are alike. */
static const double same_place = 1e-6;

enum {
    BATCH = 12 /* terms, which share the making of two regions; more would be slow to cancel */
};

/* Under an even process, tiles of one shape share their regions. */
struct shape {
    double corners[3][3]; /* of the tile and of the box with its halo, from the tile's lower one */
    bool shared;
    const struct tile *tile;
    double origin[3];
};

/* Term i is that of member i % members, in the tile of shape i / members. */
struct scoring {
    struct layout layout;
    struct discretisation discretisation;
    double order;
    bool whole;
    struct shape *shapes; /* with equal ones together */
    size_t *starts;       /* the first term of each batch, and then their number */
    size_t batch_count;
    double *terms;
    atomic_bool unresolved;
};

static bool is_box(const struct patch *patch)
{
    return patch->pieces.count == 1 && !patch->pieces.items[0]->polygon;
}

static cdpp_status find_shape(const struct layout *layout, struct arena *scratch,
                              struct shape *shape)
{
    struct surroundings around;
    if (!is_even(layout->chart.process))
        return CDPP_OK;
    TRY(dpp_layout_surround(layout, shape->tile, scratch, &around));
    shape->shared = around.alone && is_box(&around.tile) && is_box(&around.all);
    for (size_t k = 0; shape->shared && k < layout->chart.frame.dimension; k++) {
        const cdpp_window *tile = around.tile.pieces.items[0], *all = around.all.pieces.items[0];
        double corners[] = {tile->upper[k], all->lower[k], all->upper[k]};
        shape->origin[k] = tile->lower[k];
        for (size_t j = 0; j < 3; j++)
            shape->corners[j][k] = round((corners[j] - tile->lower[k]) / same_place);
    }
    return CDPP_OK;
}

static int compare_corners(const struct shape *a, const struct shape *b)
{
    int order = 0;
    for (size_t j = 0; order == 0 && j < 9; j++)
        order = compare_numbers(&a->corners[j / 3][j % 3], &b->corners[j / 3][j % 3]);
    return order;
}

static int compare_shapes(const void *first, const void *second)
{
    const struct shape *a = first, *b = second;
    int order = compare_corners(a, b);
    return order != 0 ? order : (a->tile > b->tile) - (a->tile < b->tile);
}

static cdpp_status form_batches(struct scoring *scoring, const struct job *job, struct arena *arena)
{
    const struct layout *layout = &scoring->layout;
    size_t tiles = layout->tiles.count, members = layout->members;
    struct shape *shapes = scoring->shapes = NEW(arena, struct shape, tiles);
    size_t *starts = scoring->starts = NEW(arena, size_t, tiles * members + 1);
    scoring->terms = NEW(arena, double, tiles *members);
    TRY(arena->status);
    for (size_t t = 0; t < tiles; t++) {
        struct arena scratch = {0};
        shapes[t].tile = &layout->tiles.items[t];
        TRY(dpp_job_poll(job));
        TRY(dpp_arena_finish(&scratch, find_shape(layout, &scratch, &shapes[t])));
    }
    qsort(shapes, tiles, sizeof *shapes, compare_shapes);
    for (size_t i = 1; i < tiles * members; i++) {
        size_t first = starts[scoring->batch_count];
        const struct shape *a = &shapes[first / members], *b = &shapes[i / members];
        if (i - first == BATCH || !(a == b || (a->shared && compare_corners(a, b) == 0)))
            starts[++scoring->batch_count] = i;
    }
    starts[++scoring->batch_count] = tiles * members;
    return CDPP_OK;
}

/* One of the two regions of a batch, with each term's points in it. */
struct side {
    struct region region;
    struct subpattern subpatterns[BATCH];
    double scores[BATCH];
};

/* Gathers a term's points, moved from its own tile to that of the batch's `model`. */
static cdpp_status gather(const struct layout *layout, const struct surroundings *around,
                          const struct shape *model, const struct shape *shape, size_t member,
                          struct arena *arena, struct cloud *halo, struct cloud *all)
{
    const struct tile *tile = shape->tile;
    const struct tile_point *points = layout->tiles.items[0].points;
    double shift[3], lower[3], upper[3];
    for (size_t k = 0; k < 3; k++) {
        shift[k] = shape->origin[k] - model->origin[k];
        lower[k] = (model == shape ? around->lower[k]
                                   : shape->origin[k] + (shape->corners[1][k] - 1) * same_place);
        upper[k] = tile->upper[k] + same_place;
    }
    size_t count = dpp_neighbours_in_box(&layout->points, lower, upper, NULL);
    size_t *places = NEW(arena, size_t, count), room = count + tile->point_count;
    TRY(dpp_layout_seen_in(layout, around->lower, around->upper, room, arena, all));
    dpp_neighbours_in_box(&layout->points, lower, upper, places);
    for (size_t i = 0; i < count; i++) {
        const struct tile_point *point = points + layout->points.indices[places[i]];
        if (point < tile->points && point->member == member)
            cloud_append(all, point->at, 3);
    }
    *halo = dpp_cloud_new(arena, all->count);
    TRY(arena->status);
    for (size_t i = 0; i < tile->point_count; i++)
        if (tile->points[i].member == member)
            cloud_append(all, tile->points[i].at, 3);
    for (size_t k = 0; k < 3; k++) {
        for (size_t i = 0; i < all->count; i++)
            all->axes[k][i] -= shift[k];
        memcpy(halo->axes[k], all->axes[k], halo->count * sizeof(double));
    }
    return CDPP_OK;
}

/* Leaves `*regular` false if rounding has put an eigenvalue of K at 1. */
static cdpp_status score_side(struct scoring *scoring, struct split_kernel kernel, size_t count,
                              const struct job *job, struct side *side, bool *regular)
{
    struct batch batch = {&side->region, side->subpatterns, count};
    struct workspace *work;
    struct arena scratch = {0};
    cdpp_status status = dpp_workspaces(&(struct tiling){.batches = &batch, .batch_count = 1},
                                        false, job, &scratch, &work);
    *regular = status == CDPP_OK && dpp_batch_likelihood(batch, kernel.spectrum->dimension,
                                                         kernel.split, work, side->scores, NULL);
    if (*regular)
        status = dpp_rescore_crowded(batch, kernel, work, job, side->scores, &scoring->unresolved);
    return dpp_arena_finish(&scratch, status);
}

/* Both regions have one split, so that what it gets wrong in the halo cancels. */
static cdpp_status score_sides(struct scoring *scoring, size_t count, const struct job *job,
                               struct arena *scratch, struct side *halo, struct side *all)
{
    const struct layout *layout = &scoring->layout;
    struct band band = {all->region.cut, scoring->discretisation.top,
                        fmax(fmax(all->region.diameter, halo->region.diameter), same_place),
                        all->region.thinning};
    struct split split = dpp_split_new(scratch, band);
    struct split_kernel kernel = {&layout->spectrum, band, &split};
    TRY(scratch->status);
    split.background = layout->background;
    dpp_split_fill(&layout->spectrum, band, &split);
    for (size_t attempt = 0; attempt < DPP_SHRINKAGES; attempt++) {
        bool regular;
        dpp_split_shrink(&split, attempt);
        TRY(score_side(scoring, kernel, count, job, all, &regular));
        TRY(dpp_job_poll(job));
        if (regular)
            TRY(score_side(scoring, kernel, count, job, halo, &regular));
        if (regular)
            return CDPP_OK;
    }
    return dpp_fail_singular();
}

/* One for both regions. That of a whole patchy region rises as it does in any score, but its nodes
 * are never coarse, and so keep to a lower order. */
static double choose_cut(struct scoring *scoring, struct surroundings *around)
{
    const struct discretisation *limits = &scoring->discretisation;
    const struct patch *all = &around->all;
    around->halo.peak = all->peak; /* so that both have the same least cut */
    double cut = fmin(dpp_patch_cut(all, limits, scoring->order),
                      dpp_patch_cut(&around->halo, limits, 2 * scoring->order));
    if (!scoring->whole || !all->patchy)
        return cut;
    struct discretisation finer =
        dpp_discretisation_for_roughness(limits, all->peak, all->roughness);
    cut = fmax(cut, fmin(dpp_patch_cut(all, &finer, limits->most_order),
                         dpp_patch_cut(&around->halo, &finer, limits->most_order)));
    if (!dpp_resolves_roughness(&limits->spectrum, cut, all->roughness))
        atomic_store(&scoring->unresolved, true);
    return cut;
}

/* Takes a term's points from local coordinates to its region's. */
static cdpp_status settle(const struct patch *patch, const struct region *region,
                          struct arena *arena, struct subpattern *subpattern)
{
    TRY(dpp_region_exposure(region, patch->chart, patch->pieces, subpattern->points, arena,
                            &subpattern->exposure));
    dpp_region_place_all(region, patch->chart, subpattern->points, NULL);
    return CDPP_OK;
}

static cdpp_status score_terms(struct scoring *scoring, size_t first, size_t count,
                               const struct job *job, struct arena *scratch)
{
    const struct layout *layout = &scoring->layout;
    const struct shape *model = &scoring->shapes[first / layout->members];
    struct surroundings around;
    struct side halo, all;
    TRY(dpp_layout_surround(layout, model->tile, scratch, &around));
    if (around.tile.pieces.count == 0 && model->tile->point_count == 0)
        return CDPP_OK; /* it lies in the seen region */
    double cut = choose_cut(scoring, &around);
    TRY(dpp_patch_region(&around.halo, cut, job, scratch, &halo.region));
    TRY(dpp_patch_region(&around.all, cut, job, scratch, &all.region));
    for (size_t i = 0; i < count; i++) {
        struct cloud *in_halo = &halo.subpatterns[i].points, *in_all = &all.subpatterns[i].points;
        TRY(gather(layout, &around, model, &scoring->shapes[(first + i) / layout->members],
                   (first + i) % layout->members, scratch, in_halo, in_all));
        TRY(settle(&around.halo, &halo.region, scratch, &halo.subpatterns[i]));
        TRY(settle(&around.all, &all.region, scratch, &all.subpatterns[i]));
    }
    TRY(score_sides(scoring, count, job, scratch, &halo, &all));

    /* The mass that the nodes see is given back, and the true one is taken from the sum. */
    double mass = all.region.nystrom.integrals.p - halo.region.nystrom.integrals.p;
    for (size_t i = 0; i < count; i++)
        scoring->terms[first + i] = all.scores[i] - halo.scores[i] + mass;
    return CDPP_OK;
}

static cdpp_status score_batch(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    struct scoring *scoring = context;
    const size_t *ends = scoring->starts + index;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            score_terms(scoring, ends[0], ends[1] - ends[0], job, &scratch));
}

/* Starts each score with log J p at the points, the change of units, and the mass. */
static cdpp_status start_scores(const struct layout *layout, struct patterns patterns,
                                struct arena *scratch, double *scores)
{
    const struct process *process = layout->chart.process;
    double *factors = NEW(scratch, double, dpp_patterns_largest(patterns));
    TRY(scratch->status);
    for (size_t m = 0; m < patterns.count; m++) {
        const struct pattern *pattern = &patterns.items[m];
        TRY(dpp_process_place(process, pattern->points, pattern->count, NULL, factors));
        scores[m] = (double)pattern->count * log(intensity_of(process)) - layout->mass;
        for (size_t i = 0; i < pattern->count; i++)
            scores[m] += log(factors[i]);
    }
    return CDPP_OK;
}

/* Leaves the layout with one tile, and says whether that can be afforded. */
static cdpp_status try_whole(struct scoring *scoring, struct patterns patterns,
                             const struct job *job, struct arena *scratch, bool *whole)
{
    const struct discretisation *limits = &scoring->discretisation;
    struct layout *layout = &scoring->layout;
    struct surroundings around;
    size_t largest = dpp_patterns_largest(patterns);
    *whole = (double)largest <= limits->whole_points;
    if (!*whole)
        return CDPP_OK;
    TRY(dpp_layout_whole(layout, patterns, job, scratch));
    TRY(dpp_layout_surround(layout, layout->tiles.items, scratch, &around));
    double cut = dpp_least_cut(limits, around.all.peak);
    *whole = !around.narrowed && (double)(around.seen_count + largest) <= limits->whole_points &&
             layout->mass <= 4 * limits->whole_points &&
             fmax(dpp_patch_order(&around.all, cut), dpp_patch_order(&around.halo, cut)) <=
                 limits->most_order;
    return CDPP_OK;
}

/* In tiles if `exact` is NULL. */
static cdpp_status score(const struct process *process, const struct observation *observation,
                         struct patterns patterns, const struct job *job, struct arena *scratch,
                         double *scores, bool *exact)
{
    struct scoring scoring = {0};
    struct layout *layout = &scoring.layout;
    size_t d = observation->target->dimension;
    TRY(dpp_layout_start(process, observation, scratch, layout));
    scoring.discretisation = dpp_discretisation_to_score(&layout->spectrum);
    scoring.order = scoring.discretisation.spare_order;
    if (exact)
        TRY(try_whole(&scoring, patterns, job, scratch, &scoring.whole));
    if (!scoring.whole) {
        scoring.order = tile_order;
        scoring.discretisation.most_level = d == 3 ? solid_level : 0;
        TRY(dpp_layout_cut(layout, patterns, tile_sides[d - 1], halo_widths[d - 1], job, scratch));
    }
    TRY(form_batches(&scoring, job, scratch));
    TRY(dpp_job_for(job, "scoring", scoring.batch_count, score_batch, &scoring));
    TRY(start_scores(layout, patterns, scratch, scores));
    for (size_t i = 0; i < scoring.starts[scoring.batch_count]; i++)
        scores[i % patterns.count] += scoring.terms[i];
    if (exact)
        *exact &= scoring.whole && !atomic_load(&scoring.unresolved);
    return CDPP_OK;
}

cdpp_status dpp_score_in_halos(const struct process *process, const struct observation *observation,
                               struct patterns patterns, const struct job *job, double *scores)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            score(process, observation, patterns, job, &scratch, scores, NULL));
}

cdpp_status dpp_score_given(const struct process *process, const struct observation *observation,
                            struct patterns patterns, const struct job *job, double *scores,
                            bool *exact)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            score(process, observation, patterns, job, &scratch, scores, exact));
}
