/* The data's pair correlation, with a model's intensity rho taken out. The estimate that ignores
 * rho has the mean g(r) m(r), where
 *
 *     m(r) = the mean of rho(x) rho(y) over pairs in the window r apart, over (the mean of rho)^2,
 *
 * and so it is divided by m. To divide each pair by its own rho(x) rho(y) instead would leave g low
 * where rho is steep, but for a spike from each stray pair. */
#include "infer/observed.h"

#include "pattern/groups.h"

#include <math.h>

enum {
    RAYS = 8192, /* shared among the windows */
    LEAST_RAYS = 512,
    STEPS_PER_E_FOLD = 10 /* of 1 + the distance in spacings */
};

/* Rays from uniform places in one window. They are the same at every distance. */
struct rays {
    const struct model *model;
    const cdpp_window *window;
    size_t count;
    double *starts, *directions, *ends;
    double *at_starts, *at_kept, *at_ends; /* the intensity */
    double mean;
};

static cdpp_status intensity_at(const struct model *model, const double *points, size_t count,
                                double *values)
{
    struct arena scratch = {0};
    if (count == 0)
        return CDPP_OK;
    return dpp_arena_finish(&scratch,
                            model->operations->intensity(model, points, count, &scratch, values));
}

static cdpp_status start_rays(struct rays *rays, struct arena *arena)
{
    size_t d = rays->window->dimension, count = rays->count;
    rays->starts = NEW(arena, double, count *d);
    rays->directions = NEW(arena, double, count *d);
    rays->ends = NEW(arena, double, count *d);
    rays->at_starts = NEW(arena, double, count);
    rays->at_kept = NEW(arena, double, count);
    rays->at_ends = NEW(arena, double, count);
    TRY(arena->status);
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < count; i++) {
        dpp_window_draw(rays->window, &rng, rays->starts + i * d);
        dpp_rng_direction(&rng, d, rays->directions + i * d);
    }
    TRY(intensity_at(rays->model, rays->starts, count, rays->at_starts));
    for (size_t i = 0; i < count; i++)
        rays->mean += rays->at_starts[i] / (double)count;
    return CDPP_OK;
}

/* m at one distance, or 1 if no ray shows it. */
static cdpp_status measure_crowding(const struct rays *rays, double distance, double *crowding)
{
    size_t d = rays->window->dimension, kept = 0;
    for (size_t i = 0; i < rays->count; i++) {
        for (size_t k = 0; k < d; k++)
            rays->ends[kept * d + k] =
                rays->starts[i * d + k] + distance * rays->directions[i * d + k];
        if (dpp_window_holds(rays->window, rays->ends + kept * d))
            rays->at_kept[kept++] = rays->at_starts[i];
    }
    TRY(intensity_at(rays->model, rays->ends, kept, rays->at_ends));
    double sum = 0;
    for (size_t i = 0; i < kept; i++)
        sum += rays->at_kept[i] / rays->mean * (rays->at_ends[i] / rays->mean);
    *crowding = sum > 0 ? sum / (double)kept : 1;
    return CDPP_OK;
}

/* m in one window, at fixed steps, so that its value at one distance does not depend on the others.
 */
struct crowding_table {
    const cdpp_window *window;
    size_t known;
    double *values;
};

/* In steps. */
static double position_of(const struct crowding *crowding, const cdpp_window *window,
                          double distance)
{
    return STEPS_PER_E_FOLD *
           log1p(fmin(distance, dpp_window_diameter(window)) / crowding->spacing);
}

cdpp_status dpp_crowding_prepare(struct patterns patterns, struct arena *arena,
                                 struct crowding *crowding)
{
    struct groups groups;
    TRY(dpp_group_by_window(patterns, arena, &groups));
    double room = dpp_patterns_volume(patterns) / (double)dpp_patterns_total(patterns);
    *crowding =
        (struct crowding){patterns, dpp_arena_allocate(arena, patterns.count, sizeof(void *)),
                          pow(room, 1 / (double)patterns.items->window->dimension),
                          max_size(RAYS / groups.count, LEAST_RAYS)};
    struct crowding_table *tables = NEW(arena, struct crowding_table, groups.count);
    TRY(arena->status);
    for (size_t g = 0; g < groups.count; g++) {
        struct group group = groups.items[g];
        size_t steps = (size_t)position_of(crowding, group.window, INFINITY) + 2;
        tables[g] = (struct crowding_table){group.window, 0, NEW(arena, double, steps)};
        for (size_t m = 0; m < group.count; m++)
            crowding->tables[group.members[m]] = &tables[g];
    }
    return arena->status;
}

static cdpp_status extend(const struct crowding *crowding, const struct model *model,
                          double distance, struct arena *scratch, struct crowding_table *table)
{
    size_t steps = (size_t)position_of(crowding, table->window, distance) + 2;
    struct rays rays = {model, table->window, .count = crowding->rays};
    if (table->known < steps)
        TRY(start_rays(&rays, scratch));
    for (; table->known < steps; table->known++)
        TRY(measure_crowding(&rays,
                             crowding->spacing * expm1((double)table->known / STEPS_PER_E_FOLD),
                             &table->values[table->known]));
    return CDPP_OK;
}

/* Patterns count as they do in the pooled estimate: by n (n - 1) / |W|. */
cdpp_status dpp_take_out_intensity(const struct crowding *crowding, struct cohort cohort,
                                   struct summary_request request, struct arena *scratch,
                                   double *values)
{
    const struct pattern *first = cohort.patterns.items;
    double *sums = NEW(scratch, double, request.count), total = 0;
    TRY(scratch->status);
    for (const struct pattern *p = first; p < first + cohort.patterns.count; p++) {
        struct crowding_table *table = crowding->tables[p - crowding->patterns.items];
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner, extend(crowding, cohort.model,
                                            request.distances[request.count - 1], &inner, table)));
        double n = (double)p->count,
               weight = n * (n - 1) * (first->window->volume / p->window->volume);
        for (size_t s = 0; s < request.count; s++) {
            double position = position_of(crowding, table->window, request.distances[s]);
            const double *beside = table->values + (size_t)position;
            sums[s] +=
                weight * (beside[0] + (position - floor(position)) * (beside[1] - beside[0]));
        }
        total += weight;
    }
    for (size_t s = 0; s < request.count; s++)
        values[s] *= total / sums[s];
    return CDPP_OK;
}
