#include "process/patch.h"

#include <string.h>

enum {
    COVARIANCE_STEPS = 24, /* as for one window */
    DIRECTIONS = 256
};

/* A polygon gets a skeleton, and a box a product rule. Boxes in the plane are kept apart unless a
 * map bends them, since a skeleton costs more to make than it then saves. */
static cdpp_status unite(const struct chart *chart, struct arena *arena, struct pieces *pieces)
{
    if (pieces->count < 2)
        return CDPP_OK;
    size_t d = chart->frame.dimension;
    double lower[3] = {0}, upper[3] = {0}, volume = 1;
    bool joins = d == 2 && is_mapped(&chart->process->map);
    dpp_pieces_bound(*pieces, lower, upper);
    for (size_t k = 0; k < d; k++)
        volume *= upper[k] - lower[k];
    for (size_t i = 0; i < pieces->count; i++)
        joins |= pieces->items[i]->polygon != NULL;
    if (!joins && dpp_pieces_volume(*pieces) < volume * (1 - 1e-8))
        return CDPP_OK;
    const cdpp_window *cover;
    TRY(dpp_pieces_cover(*pieces, arena, &cover));
    *pieces = (struct pieces){0};
    return dpp_pieces_add(cover, arena, pieces);
}

cdpp_status dpp_patch_create(const struct chart *chart, struct pieces pieces, struct arena *arena,
                             struct patch *patch)
{
    TRY(unite(chart, arena, &pieces));
    *patch = (struct patch){chart, pieces, NEW(arena, struct distortion, pieces.count),
                            .peak = 1e-9, .one_block = pieces.count > 1};
    TRY(arena->status);
    for (size_t i = 0; i < pieces.count; i++) {
        TRY(dpp_chart_distortion(chart, pieces.items[i], &patch->distortions[i]));
        patch->peak = fmax(patch->peak, patch->distortions[i].peak);
        patch->roughness += patch->distortions[i].roughness;
        patch->patchy |= patch->distortions[i].patchy;
    }
    return CDPP_OK;
}

double dpp_patch_order(const struct patch *patch, double cut)
{
    double order = 0;
    for (size_t i = 0; i < patch->pieces.count; i++) {
        struct distortion distortion = patch->distortions[i];
        distortion.even &= !patch->one_block;
        order += order_at(&distortion, cut);
    }
    return order;
}

double dpp_patch_cut(const struct patch *patch, const struct discretisation *discretisation,
                     double order)
{
    double least = dpp_least_cut(discretisation, patch->peak),
           cut = dpp_best_cut(discretisation, patch->peak);
    while (cut > least && dpp_patch_order(patch, cut) > order)
        cut = cut > 1e-3 ? 0.95 * cut : 0;
    return fmax(cut, least);
}

/* Evenly spread over half of the sphere, which serves since a covariance is even. */
static void direction_at(size_t dimension, size_t index, double direction[3])
{
    double fraction = ((double)index + 0.5) / DIRECTIONS, golden_angle = DPP_PI * (3 - sqrt(5));
    double height = dimension == 3 ? fraction : 0, radius = sqrt(1 - square(height));
    double angle = dimension == 3   ? golden_angle * (double)index
                   : dimension == 2 ? DPP_PI * fraction
                                    : 0;
    direction[0] = radius * cos(angle);
    direction[1] = radius * sin(angle);
    direction[2] = height;
}

static double shifted_overlap(struct pieces boxes, const double direction[3], double distance)
{
    double sum = 0;
    for (size_t pair = 0; pair < boxes.count * boxes.count; pair++) {
        const cdpp_window *a = boxes.items[pair / boxes.count],
                          *b = boxes.items[pair % boxes.count];
        double volume = 1;
        for (size_t k = 0; k < min_size(a->dimension, 3); k++) {
            double shift = distance * direction[k];
            volume *= greater(0, lesser(a->upper[k], b->upper[k] + shift) -
                                     greater(a->lower[k], b->lower[k] + shift));
        }
        sum += volume;
    }
    return sum;
}

static void tabulate_covariance(struct pieces boxes, size_t dimension, double scale,
                                struct radial *table)
{
    double volume = dpp_pieces_volume(boxes), direction[3];
    for (size_t j = 0; j < DIRECTIONS; j++) {
        direction_at(dimension, j, direction);
        for (size_t i = 0; i < table->size; i++)
            table->values[i] +=
                shifted_overlap(boxes, direction, dpp_radial_distance(table, i) / scale) /
                (volume * DIRECTIONS);
    }
}

/* Given as a thinning, it keeps a box's nodes from being split by reflections. */
static cdpp_status ones(const void *owner, struct matrix points, struct arena *scratch,
                        double *values)
{
    (void)owner, (void)scratch;
    for (size_t i = 0; i < points.rows; i++)
        values[i] = 1;
    return CDPP_OK;
}

static void append_rule(const struct nystrom *part, struct nystrom *all)
{
    size_t first = all->nodes.count, count = part->nodes.count;
    if (all->inverse_weights)
        memcpy(all->inverse_weights + first, part->inverse_weights, count * sizeof(double));
    else
        dpp_matrix_copy(part->precision, block_of(all->precision, first, first, count, count));
    for (size_t q = 0; q < part->nodes.count; q++, all->nodes.count++) {
        for (size_t k = 0; k < 3; k++)
            all->nodes.axes[k][all->nodes.count] =
                part->nodes.axes[k][q] + (part->centre[k] - all->centre[k]);
    }
    all->log_determinant += part->log_determinant;
    add_powers(1, part->integrals, &all->integrals);
}

/* The boxes' product rules, one after another. Unless `mosaics` is NULL, each box has one. */
static cdpp_status join_rules(const struct patch *patch, const struct mosaic *mosaics, double cut,
                              const struct job *job, struct arena *scratch, struct arena *arena,
                              struct nystrom *all)
{
    struct field thinning = dpp_chart_thinning(patch->chart);
    struct nystrom *parts = NEW(scratch, struct nystrom, patch->pieces.count);
    size_t count = 0;
    TRY(scratch->status);
    thinning.evaluate = thinning.evaluate ? thinning.evaluate : ones;
    for (size_t i = 0; i < patch->pieces.count; i++) {
        struct warp warp = patch->distortions[i].warp;
        warp.uneven = false;
        struct nystrom_request request = {patch->pieces.items[i], thinning,
                                          warp.apply ? &warp : NULL, cut,
                                          .mosaic = mosaics ? &mosaics[i] : NULL};
        TRY(dpp_nystrom_create_as(&request, job, scratch, &parts[i]));
        count += parts[i].nodes.count;
    }
    all->nodes = dpp_cloud_new(arena, count);
    if (mosaics && count > 0)
        all->precision = dpp_matrix_new(arena, count, count);
    else
        all->inverse_weights = NEW(arena, double, count);
    TRY(arena->status);
    all->nodes.count = 0;
    memcpy(all->centre, parts[0].centre, sizeof all->centre);
    for (size_t i = 0; i < patch->pieces.count; i++)
        append_rule(&parts[i], all);
    return CDPP_OK;
}

double dpp_patch_diameter(const struct patch *patch)
{
    double lower[3] = {0}, upper[3] = {0}, stretched = 0;
    dpp_pieces_bound(patch->pieces, lower, upper);
    for (size_t k = 0; k < 3; k++) {
        double stretch = 0;
        for (size_t i = 0; i < patch->pieces.count; i++)
            stretch = fmax(stretch, patch->distortions[i].warp.stretch[k]);
        stretched += stretch * (upper[k] - lower[k]);
    }
    return stretched > 0 ? stretched : sqrt(squared_distance(lower, upper, 3));
}

static cdpp_status join_boxes(const struct patch *patch, double cut, const struct job *job,
                              struct arena *scratch, struct arena *arena, struct region *region)
{
    *region = (struct region){.nystrom = {.blocks = 1},
                              .diameter = dpp_patch_diameter(patch),
                              .cut = cut,
                              .peak = patch->peak,
                              .coherence = 1,
                              .unit = patch->chart->frame.unit,
                              .roughness = patch->roughness};
    struct mosaic *mosaics =
        patch->patchy ? NEW(scratch, struct mosaic, patch->pieces.count) : NULL;
    TRY(scratch->status);
    for (size_t i = 0; mosaics && i < patch->pieces.count; i++)
        TRY(dpp_chart_mosaic(patch->chart, patch->pieces.items[i], SCORE_GRAIN, scratch,
                             &mosaics[i]));
    TRY(join_rules(patch, mosaics, cut, job, scratch, arena, &region->nystrom));
    struct powers integrals = region->nystrom.integrals;
    region->thinning = integrals.p > 0 ? integrals.p2 / integrals.p : 1;
    if (mosaics)
        return dpp_region_take_mosaics(patch->chart, patch->pieces, mosaics, SCORE_GRAIN, arena,
                                       region);
    region->covariance = dpp_radial_new(arena, region->diameter, COVARIANCE_STEPS, true);
    TRY(arena->status);
    tabulate_covariance(patch->pieces, patch->chart->frame.dimension,
                        patch->distortions[0].border_scale, &region->covariance);
    return CDPP_OK;
}

cdpp_status dpp_patch_region(const struct patch *patch, double cut, const struct job *job,
                             struct arena *arena, struct region *region)
{
    const cdpp_window *first = patch->pieces.count > 0 ? patch->pieces.items[0] : NULL;
    TRY(dpp_job_afford(job, square(dpp_patch_order(patch, cut)), "conditioning on a region",
                       "use smaller windows"));
    bool splits = patch->pieces.count == 1 && !first->polygon && is_even(patch->chart->process);
    struct arena scratch = {0};
    if (patch->pieces.count > 1 || (splits && patch->one_block))
        return dpp_arena_finish(&scratch, join_boxes(patch, cut, job, &scratch, arena, region));
    /* With no level that s could pass, only the lowest cut counts. */
    struct discretisation fixed = {.spectrum = patch->chart->process->spectrum,
                                   .most_level = INFINITY,
                                   .best_level = INFINITY,
                                   .lowest_cut = cut};
    return dpp_region_create(patch->chart, first, &fixed, job, arena, region);
}
