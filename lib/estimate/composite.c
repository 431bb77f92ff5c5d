#include "estimate/composite.h"

#include "estimate/constants.h"
#include "linalg/product.h"
#include "support/special.h"

#include <string.h>

/* A ball's wave may be read from a table with this step, in radians, which is good to 1e-6. Up to
 * the second phase it is worked out, since close pairs depend on how far it falls short of 1. */
static const double wave_step = 0.1, least_read_phase = 1;

/* What one batch gives. */
struct batch_sums {
    double value, by_log_scale;
    struct levels by_levels;
};

static double radius_of(const struct composite *composite, size_t ring)
{
    return dpp_ball_radius(composite->tiling->dimension, composite->volumes.values[ring]);
}

static double ring_volume(const struct composite *composite, size_t ring)
{
    const double *volumes = composite->volumes.values;
    return volumes[ring] - (ring > 0 ? volumes[ring - 1] : 0);
}

static size_t rings_below(const struct composite *composite, double cut)
{
    size_t count = 0;
    while (count < composite->volumes.count && radius_of(composite, count) <= cut * (1 + 1e-9))
        count++;
    return count;
}

/* Every ball's kernel is the same wave. It is left with no values unless that saves most of the
 * work, as it does for a family's many rings. */
static struct radial tabulate_wave(const struct composite *composite, struct arena *arena)
{
    size_t count = composite->volumes.count;
    const struct radial *whole = &composite->splits->whole;
    double phase =
        2 * DPP_PI * radius_of(composite, count - 1) * dpp_radial_distance(whole, whole->size - 1);
    if (!(16 * phase / wave_step < (double)(count * whole->size)))
        return (struct radial){0};
    struct radial wave = dpp_radial_new(arena, phase, (size_t)(phase / wave_step) + 1, false);
    for (size_t i = 0; wave.values && i < wave.size; i++)
        wave.values[i] = dpp_ball_wave(composite->tiling->dimension, dpp_radial_distance(&wave, i));
    return wave;
}

static struct matrix tabulate_rings(const struct composite *composite, const struct radial *wave,
                                    const struct radial *table, size_t count, struct arena *arena)
{
    struct matrix rings = dpp_matrix_new(arena, count, table->size);
    for (size_t j = count; rings.data && j-- > 0;) {
        double turn = 2 * DPP_PI * radius_of(composite, j);
        for (size_t i = 0; i < table->size; i++) {
            double phase = turn * dpp_radial_distance(table, i);
            row_of(rings, j)[i] = composite->volumes.values[j] *
                                  (wave->values && phase > least_read_phase
                                       ? dpp_radial_at(wave, phase)
                                       : dpp_ball_wave(composite->tiling->dimension, phase));
        }
        if (j + 1 < count)
            dpp_add_scaled(-1, row_of(rings, j), row_of(rings, j + 1), table->size);
    }
    return rings;
}

cdpp_status dpp_composite_start(const struct tiling *tiling, const struct map *map,
                                struct numbers volumes, const struct job *job, struct arena *arena,
                                struct composite *composite)
{
    size_t workers = dpp_job_workers(job, tiling->batch_count);
    *composite = (struct composite){
        .tiling = tiling, .job = job, .used = subsample_of(tiling, 1), .volumes = volumes};
    composite->splits = NEW(arena, struct split, 2 * workers);
    TRY(arena->status);
    for (size_t w = 0; w < 2 * workers; w++)
        composite->splits[w] = dpp_split_new(arena, tiling->band);
    TRY(arena->status);
    struct radial wave = tabulate_wave(composite, arena);
    composite->low_rings = tabulate_rings(composite, &wave, &composite->splits->low,
                                          rings_below(composite, tiling->band.cut), arena);
    composite->whole_rings =
        tabulate_rings(composite, &wave, &composite->splits->whole, volumes.count, arena);
    composite->outcomes = NEW(arena, struct batch_sums, tiling->batch_count);
    composite->map_gradients =
        dpp_matrix_new(arena, tiling->batch_count, map ? dpp_map_size(map) : 0);
    TRY(dpp_workspaces(tiling, true, job, arena, &composite->workspaces));
    if (!map)
        return CDPP_OK;
    return dpp_motion_start(tiling, map, job, composite->workspaces, arena, &composite->motion);
}

/* The split of equation (6): s below the region's cut, and h = s / (1 - p s) above it. */
static void fill_split(const struct composite *composite, const struct region *region,
                       struct split *split)
{
    const double *levels = composite->levels->rings;
    size_t low = rings_below(composite, region->cut);
    double heights[DPP_MAX_RINGS];
    dpp_split_zero(split);
    split->background = composite->levels->background;
    for (size_t j = 0; j < composite->volumes.count; j++) {
        heights[j] = j < low ? levels[j] : tail_level(levels[j], region->thinning);
        if (j >= low)
            split->cubic +=
                ring_volume(composite, j) * dpp_tail_cubic(heights[j], region->thinning);
    }
    dpp_multiply_vector(1, rows_of(composite->low_rings, 0, low), TRANSPOSED, levels, 1,
                        split->low.values);
    dpp_multiply_vector(1, composite->whole_rings, TRANSPOSED, heights, 1, split->whole.values);
}

/* The chain rule, back through fill_split. */
static void pull_back(const struct composite *composite, const struct region *region,
                      const struct split *gradient, struct levels *by_levels)
{
    size_t low = rings_below(composite, region->cut);
    double *rings = by_levels->rings, p = region->thinning;
    dpp_multiply_vector(1, composite->whole_rings, PLAIN, gradient->whole.values, 0, rings);
    dpp_multiply_vector(1, rows_of(composite->low_rings, 0, low), PLAIN, gradient->low.values, 1,
                        rings);
    for (size_t j = low; j < composite->volumes.count; j++) {
        double h = tail_level(composite->levels->rings[j], p);
        rings[j] += gradient->cubic * ring_volume(composite, j) * square(h) / (1 + p * h);
        rings[j] *= square(1 + p * h);
    }
    by_levels->background = gradient->background;
}

static cdpp_status evaluate_batch(void *context, size_t step, size_t worker, const struct job *job)
{
    (void)job;
    const struct composite *composite = context;
    const struct map_motion *motion = &composite->motion;
    size_t index = batch_index(composite->used, step);
    struct batch_sums *outcome = &composite->outcomes[index];
    struct split *split = &composite->splits[2 * worker], *gradient = split + 1;
    double scores[DPP_MOST_IN_BATCH];
    outcome->value = 0;
    struct batch batch = motion->map ? dpp_motion_move(motion, index, worker, &outcome->value)
                                     : composite->tiling->batches[index];
    fill_split(composite, batch.region, split);
    dpp_split_zero(gradient);
    bool regular = dpp_batch_likelihood(batch, composite->tiling->dimension, split,
                                        &composite->workspaces[worker], scores, gradient);
    for (size_t i = 0; i < batch.count; i++)
        outcome->value += regular ? scores[i] : -INFINITY;
    pull_back(composite, batch.region, gradient, &outcome->by_levels);
    dpp_matrix_zero(rows_of(composite->map_gradients, index, 1));
    if (motion->map)
        outcome->by_log_scale =
            dpp_motion_gradient(motion, index, worker, row_of(composite->map_gradients, index));
    return CDPP_OK;
}

static void add_up(const struct composite *composite, double *value, struct levels *by_levels,
                   double *by_map)
{
    struct matrix map_gradients = composite->map_gradients;
    double by_log_scale = 0;
    *value = 0;
    *by_levels = (struct levels){0};
    memset(by_map, 0, map_gradients.columns * sizeof *by_map);
    for (size_t run = 0; run < composite->used.count; run++) {
        size_t b = batch_index(composite->used, run);
        const struct batch_sums *outcome = &composite->outcomes[b];
        *value += outcome->value;
        by_log_scale += outcome->by_log_scale;
        by_levels->background += outcome->by_levels.background;
        dpp_add_scaled(1, outcome->by_levels.rings, by_levels->rings, composite->volumes.count);
        dpp_add_scaled(1, row_of(map_gradients, b), by_map, map_gradients.columns);
    }
    if (composite->motion.map)
        dpp_motion_rescale_gradient(&composite->motion, composite->used, by_log_scale, by_map);
}

double dpp_composite_leeway(const struct composite *composite)
{
    return composite->levels->rings[0] > sharp_level ? sharp_leeway : usual_leeway;
}

bool dpp_composite_is_overstretched(const struct composite *composite)
{
    return !(composite->motion.stretch <= square(dpp_composite_leeway(composite)));
}

cdpp_status dpp_composite_evaluate(struct composite *composite, const struct levels *levels,
                                   const struct map *map, double *value, struct levels *by_levels,
                                   double *by_map)
{
    composite->levels = levels;
    *value = -INFINITY;
    if (composite->motion.tiling)
        TRY(dpp_motion_set(&composite->motion, map, composite->used, composite->job));
    if (dpp_composite_is_overstretched(composite))
        return CDPP_OK;
    TRY(dpp_job_for(composite->job, NULL, composite->used.count, evaluate_batch, composite));
    add_up(composite, value, by_levels, by_map);
    return CDPP_OK;
}

double dpp_composite_points(const struct composite *composite)
{
    size_t points = 0;
    for (size_t run = 0; run < composite->used.count; run++)
        points += batch_points(composite->tiling->batches[batch_index(composite->used, run)]);
    return (double)points;
}

double dpp_composite_tail_level(const struct composite *composite, const struct levels *levels)
{
    double highest = 0;
    for (size_t b = 0; b < composite->tiling->batch_count; b++) {
        const struct region *region = composite->tiling->batches[b].region;
        size_t low = rings_below(composite, region->cut);
        if (low < composite->volumes.count)
            highest = greater(highest, region->peak * levels->rings[low]);
    }
    return highest;
}
