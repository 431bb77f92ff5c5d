#include "process/autocovariance.h"

#include "linalg/product.h"

enum {
    RUN = 512, /* rays at a time */

    /* For a whole window: they give the table to about 0.003. */
    WINDOW_RAYS = 16384,
    WINDOW_STEPS = 48
};

/* The multiples of the roots of the first primes, less their whole parts, fill a cube evenly. */
static double spread_evenly(size_t index, size_t axis)
{
    static const double primes[] = {2, 3, 5, 7, 11};
    double multiple = ((double)index + 0.5) * sqrt(primes[axis]);
    return multiple - floor(multiple);
}

/* It is uniform on the sphere if u and v are on [0, 1). */
static void direction_from(size_t dimension, double u, double v, double direction[3])
{
    double height = dimension == 3 ? 2 * u - 1 : 0, radius = sqrt(1 - square(height));
    double angle = 2 * DPP_PI * (dimension == 3 ? v : u);
    direction[0] = dimension == 1 ? (u < 0.5 ? 1 : -1) : radius * cos(angle);
    direction[1] = dimension == 1 ? 0 : radius * sin(angle);
    direction[2] = height;
}

/* A step is what the map turns into a unit vector. */
struct ray {
    double start[3], step[3], weight;
};

/* Rays that wait to be followed, and the table that they add to. */
struct bundle {
    const struct chart *chart;
    struct pieces region;
    struct radial *table;
    bool weighs_starts; /* by J p */
    size_t count;
    struct ray rays[RUN];
    double ends[3 * RUN], weights[RUN], thinning[RUN];
};

/* Sets p at that distance along the rays that are still in the region there, and their weights. */
static cdpp_status reach(struct bundle *bundle, double distance, size_t *kept)
{
    const struct frame *frame = &bundle->chart->frame;
    size_t d = min_size(frame->dimension, 3);
    *kept = 0;
    for (const struct ray *ray = bundle->rays; ray < bundle->rays + bundle->count; ray++) {
        double *end = bundle->ends + *kept * d;
        for (size_t k = 0; k < d; k++)
            end[k] = ray->start[k] + distance * ray->step[k];
        bundle->weights[*kept] = ray->weight;
        *kept += dpp_pieces_hold(bundle->region, end);
    }
    dpp_frame_leave(frame, bundle->ends, *kept, bundle->ends);
    return dpp_trend_thinning(&bundle->chart->process->trend, bundle->ends, *kept,
                              bundle->thinning);
}

/* Rays that are weighed at their starts all start in the region. */
static cdpp_status follow(struct bundle *bundle)
{
    size_t kept = 0;
    if (bundle->weighs_starts)
        TRY(reach(bundle, 0, &kept));
    for (size_t i = 0; i < kept; i++)
        bundle->rays[i].weight *= bundle->thinning[i];
    for (size_t i = 0; i < bundle->table->size; i++) {
        TRY(reach(bundle, dpp_radial_distance(bundle->table, i), &kept));
        bundle->table->values[i] += dpp_dot(bundle->weights, bundle->thinning, kept);
    }
    bundle->count = 0;
    return CDPP_OK;
}

static cdpp_status cast(struct bundle *bundle, struct ray ray, double u, double v)
{
    direction_from(bundle->chart->frame.dimension, u, v, ray.step);
    double jacobian = dpp_chart_pull_back(bundle->chart, ray.start, ray.step);
    ray.weight *= bundle->weighs_starts ? jacobian : 1;
    bundle->rays[bundle->count++] = ray;
    return bundle->count == RUN ? follow(bundle) : CDPP_OK;
}

/* Cells get rays in proportion to their integrals of p, so that no small dense patch is missed. */
static cdpp_status cast_from(struct bundle *bundle, const struct mosaic *mosaic, size_t rays)
{
    const struct cells *cells = &mosaic->cells;
    double share = dpp_mosaic_total(mosaic).p / (double)rays, passed = 0;
    for (size_t c = 0, i = 0; c < cell_count(cells) && share > 0; c++) {
        for (passed += mosaic->powers[c].p; i < rays && ((double)i + 0.5) * share < passed; i++) {
            struct cell_box box = dpp_cell_box(cells, c);
            struct ray ray = {.weight = share / dpp_mosaic_mean(mosaic, c)};
            for (size_t k = 0; k < min_size(cells->dimension, 3); k++)
                ray.start[k] = box.lower[k] + box.sides[k] * spread_evenly(i, k);
            if (dpp_pieces_hold(bundle->region, ray.start))
                TRY(cast(bundle, ray, spread_evenly(i, 3), spread_evenly(i, 4)));
        }
    }
    return CDPP_OK;
}

static cdpp_status cast_from_all(struct bundle *bundle, const struct mosaic *mosaics, size_t rays)
{
    for (size_t i = 0; i < bundle->region.count; i++)
        TRY(cast_from(bundle, &mosaics[i], rays));
    TRY(follow(bundle));
    struct radial *table = bundle->table;
    double at_zero = table->values[1];
    dpp_matrix_scale(matrix_over(table->values, 1, table->size), at_zero > 0 ? 1 / at_zero : 0);
    return CDPP_OK;
}

static struct bundle *new_bundle(const struct chart *chart, struct pieces region,
                                 struct radial *table, struct arena *arena)
{
    struct bundle *bundle = NEW(arena, struct bundle, 1);
    if (bundle) {
        bundle->chart = chart;
        bundle->region = region;
        bundle->table = table;
    }
    return bundle;
}

cdpp_status dpp_autocovariance(const struct chart *chart, struct pieces region,
                               const struct mosaic *mosaics, size_t rays, struct radial *table)
{
    struct arena scratch = {0};
    struct bundle *bundle = new_bundle(chart, region, table, &scratch);
    if (!bundle)
        return scratch.status;
    bundle->weighs_starts = true;
    return dpp_arena_finish(&scratch, cast_from_all(bundle, mosaics, rays));
}

static cdpp_status cast_around(struct bundle *bundle, struct cloud points, size_t rays)
{
    struct ray ray = {.weight = 1 / (double)rays};
    for (size_t i = 0; i < points.count; i++) {
        cloud_point(points, i, ray.start);
        for (size_t j = 0; j < rays; j++)
            TRY(cast(bundle, ray, ((double)j + spread_evenly(i, 0)) / (double)rays,
                     spread_evenly(i * rays + j, 1)));
    }
    return follow(bundle);
}

cdpp_status dpp_thinning_around(const struct chart *chart, struct pieces region,
                                struct cloud points, size_t rays, struct radial *table)
{
    struct arena scratch = {0};
    struct bundle *bundle = new_bundle(chart, region, table, &scratch);
    if (!bundle)
        return scratch.status;
    return dpp_arena_finish(&scratch,
                            cast_around(bundle, points, chart->frame.dimension > 1 ? rays : 2));
}

static cdpp_status tabulate(const struct chart *chart, const cdpp_window *local, double range,
                            struct arena *scratch, struct arena *arena, struct radial *table)
{
    struct mosaic mosaic;
    TRY(dpp_chart_mosaic(chart, local, SURVEY_GRAIN, scratch, &mosaic));
    if (!dpp_mosaic_varies(&mosaic))
        return CDPP_OK;
    *table = dpp_radial_new(arena, range / chart->frame.unit, WINDOW_STEPS, true);
    TRY(arena->status);
    TRY(dpp_autocovariance(chart, (struct pieces){&local, 1, 1}, &mosaic, WINDOW_RAYS, table));
    table->scale /= chart->frame.unit;
    return CDPP_OK;
}

cdpp_status dpp_process_autocovariance(const struct process *process, const cdpp_window *window,
                                       double range, struct arena *arena, struct radial *table)
{
    *table = (struct radial){0};
    if (!has_rasters(&process->trend))
        return CDPP_OK;
    struct chart chart = dpp_chart(process, window, 1);
    struct arena scratch = {0};
    cdpp_window *local;
    TRY(dpp_frame_window(&chart.frame, window, &local));
    cdpp_status status = tabulate(&chart, local, range, &scratch, arena, table);
    cdpp_window_free(local);
    return dpp_arena_finish(&scratch, status);
}
