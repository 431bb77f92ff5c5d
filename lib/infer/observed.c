/* The data's pair correlation, with a model's intensity rho taken out. The estimate that ignores
 * rho has the mean g(r) m(r), where
 *
 *     m(r) = the mean of rho(x) rho(y) over pairs in the window r apart, over (the mean of rho)^2,
 *
 * and so it is divided by m. To divide each pair by its own rho(x) rho(y) instead would leave g low
 * where rho is steep, but for a spike from each stray pair. */
#include "infer/observed.h"

#include "pattern/groups.h"

#include <limits.h>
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

/* Adds `weight` times m. It is interpolated between fixed steps, so that its value at one distance
 * does not depend on the others. */
static cdpp_status add_crowding(struct rays rays, double spacing, double weight,
                                struct summary_request request, struct arena *scratch, double *sums)
{
    TRY(start_rays(&rays, scratch));
    long step = -2; /* `beside` holds m at this step and the next */
    double beside[2] = {0}, diameter = dpp_window_diameter(rays.window);
    for (size_t s = 0; s < request.count; s++) {
        double position = STEPS_PER_E_FOLD * log1p(fmin(request.distances[s], diameter) / spacing);
        long wanted = (long)fmin(position, INT_MAX);
        for (step = step > wanted - 2 ? step : wanted - 2; step < wanted; step++) {
            beside[0] = beside[1];
            double distance = spacing * expm1((double)(step + 2) / STEPS_PER_E_FOLD);
            TRY(measure_crowding(&rays, distance, &beside[1]));
        }
        sums[s] += weight * (beside[0] + (position - (double)step) * (beside[1] - beside[0]));
    }
    return CDPP_OK;
}

/* Windows count as they do in the pooled estimate: by n (n - 1) / |W|. */
cdpp_status dpp_take_out_intensity(const struct model *model, struct patterns patterns,
                                   struct summary_request request, struct arena *scratch,
                                   double *values)
{
    struct groups groups;
    double *sums = NEW(scratch, double, request.count), total = 0;
    TRY(dpp_group_by_window(patterns, scratch, &groups));
    double room = dpp_patterns_volume(patterns) / (double)dpp_patterns_total(patterns);
    double spacing = pow(room, 1 / (double)model->window->dimension);
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        double weight = 0;
        for (size_t m = 0; m < group->count; m++) {
            double n = (double)patterns.items[group->members[m]].count;
            weight += n * (n - 1) * (room / group->window->volume);
        }
        struct rays rays = {model, group->window,
                            .count = max_size(RAYS / groups.count, LEAST_RAYS)};
        struct arena inner = {0};
        TRY(dpp_arena_finish(&inner, add_crowding(rays, spacing, weight, request, &inner, sums)));
        total += weight;
    }
    for (size_t s = 0; s < request.count; s++)
        values[s] *= total / sums[s];
    return CDPP_OK;
}
