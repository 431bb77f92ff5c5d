/* A model's own summaries. */
#include "fit/handles.h"
#include "geometry/quadrature.h"
#include "linalg/runtime.h"
#include "model/stationary/radial.h"
#include "simulate/nearest.h"
#include "simulate/replicator.h"
#include "simulate/summary.h"

#include <math.h>

enum {
    RAYS = 256, /* from random places, in random directions */
    RAY_STEPS = 48,
    PANEL_NODES = 8,
    MOST_PANELS = 4000, /* beyond them a kernel has died away */
    NEAREST_POINTS = 20000,
    NEAREST_PATTERNS = 2000
};

/* g as a function of distance: the model's own, or a table of its mean over place and direction. */
struct profile {
    const struct model *model;
    struct radial table;
};

static double lack_at(const struct profile *profile, double distance)
{
    if (!profile->model->operations->pair_correlation)
        return clamp(dpp_radial_at(&profile->table, distance), 0, 1);
    return 1 - profile->model->operations->pair_correlation(profile->model, distance);
}

/* Lists those rays whose ends, at that distance, are inside. The rays are the same every time. */
static size_t cast_rays(const cdpp_window *window, double distance, double *starts, double *ends)
{
    size_t d = window->dimension, count = 0;
    cdpp_rng rng = dpp_rng_seeded(1);
    for (size_t i = 0; i < RAYS; i++) {
        dpp_window_draw(window, &rng, starts + count * d);
        dpp_rng_direction(&rng, d, ends + count * d);
        for (size_t k = count * d; k < (count + 1) * d; k++)
            ends[k] = starts[k] + distance * ends[k];
        count += dpp_window_holds(window, ends + count * d);
    }
    return count;
}

/* Only as far as `reach` needs. */
static cdpp_status tabulate(const cdpp_correlation_fit *correlation, double reach,
                            struct arena *scratch, struct radial *table)
{
    const cdpp_window *window = correlation->model->window;
    double starts[3 * RAYS], ends[3 * RAYS], g[RAYS];
    *table = dpp_radial_new(scratch, dpp_window_diameter(window), RAY_STEPS, true);
    TRY(scratch->status);
    for (size_t i = 0; i < table->size && (i < 4 || dpp_radial_distance(table, i - 3) <= reach);
         i++) {
        size_t count = cast_rays(window, dpp_radial_distance(table, i), starts, ends);
        TRY(cdpp_correlation_fit_pair_correlation(correlation, starts, ends, count, g));
        for (size_t j = 0; j < count; j++)
            table->values[i] += (1 - g[j]) / (double)count;
    }
    return CDPP_OK;
}

/* K is the ball's volume, less the integral of 1 - g. Panels widen away from a cusp at 0, up to a
 * part of the spacing between points, which is as fast as a kernel can wave. */
static void integrate(const struct profile *profile, struct inquiry inquiry, double spacing,
                      double *values)
{
    size_t dimension = profile->model->window->dimension;
    double nodes[PANEL_NODES], weights[PANEL_NODES], d = (double)dimension, from = 0, lack = 0;
    dpp_gauss_legendre(PANEL_NODES, nodes, weights);
    for (size_t s = 0; s < inquiry.count; s++) {
        double r = inquiry.distances[s];
        while (from < fmin(r, MOST_PANELS * spacing / 4)) {
            double to = fmin(from + clamp(from / 2, 1e-4 * spacing, spacing / 4), r),
                   half = (to - from) / 2;
            for (size_t q = 0; q < PANEL_NODES; q++) {
                double t = from + half * (1 + nodes[q]);
                lack += half * weights[q] * d * pow(t, d - 1) * lack_at(profile, t);
            }
            from = to;
        }
        values[s] = unit_ball_volume(dimension) * fmax(pow(r, d) - lack, 0);
    }
}

static cdpp_status summarise_pairs(const cdpp_correlation_fit *correlation, struct inquiry inquiry,
                                   struct arena *scratch, double *values)
{
    const struct model *model = correlation->model;
    struct profile profile = {.model = model};
    if (!model->operations->pair_correlation)
        TRY(tabulate(correlation, inquiry.distances[inquiry.count - 1], scratch, &profile.table));
    if (inquiry.summary == CDPP_SUMMARY_PAIR_CORRELATION) {
        for (size_t s = 0; s < inquiry.count; s++)
            values[s] = 1 - lack_at(&profile, inquiry.distances[s]);
        return CDPP_OK;
    }
    struct numbers intensity = model->operations->parameter(model, CDPP_PARAMETER_INTENSITY);
    double spacing = intensity.count > 0
                         ? pow(intensity.values[0], -1 / (double)model->window->dimension)
                         : dpp_window_diameter(model->window) / RAY_STEPS;
    integrate(&profile, inquiry, spacing, values);
    if (inquiry.summary == CDPP_SUMMARY_L)
        dpp_k_to_l(model->window->dimension, values, inquiry.count);
    return CDPP_OK;
}

static cdpp_status simulate_nearest(const struct model *model, struct inquiry inquiry,
                                    struct replicator *replicator, double *values)
{
    struct job job = dpp_job_start(NULL, model->calls_back);
    struct pattern empty = {.window = model->window};
    TRY(dpp_replicator_prepare(model, (struct patterns){&empty, 1}, &job, replicator));
    struct pattern *drawn = NEW(&replicator->arena, struct pattern, NEAREST_PATTERNS);
    TRY(replicator->arena.status);

    cdpp_rng rng = dpp_rng_seeded(1);
    size_t count = 0, tiles = replicator->data.count;
    for (size_t points = 0; points < NEAREST_POINTS && count < NEAREST_PATTERNS;
         points += drawn[count++].count) {
        size_t tile = dpp_rng_index(&rng, tiles);
        TRY(dpp_site_draw(&replicator->sites[tile], &rng, &job, &replicator->arena, &drawn[count]));
    }
    return dpp_nearest_distribution((struct patterns){drawn, count}, inquiry.distances,
                                    inquiry.count, values);
}

cdpp_status cdpp_correlation_fit_summary(const cdpp_correlation_fit *correlation,
                                         cdpp_summary summary, const double *distances,
                                         size_t count, double *values)
{
    REQUIRE(correlation);
    struct inquiry inquiry = {summary, distances, count};
    TRY(dpp_inquiry_check(inquiry, correlation->model->window->dimension, values));
    if (count == 0)
        return CDPP_OK;
    if (summary != CDPP_SUMMARY_NEAREST_NEIGHBOUR) {
        struct arena scratch = {0};
        return dpp_arena_finish(&scratch, summarise_pairs(correlation, inquiry, &scratch, values));
    }
    struct replicator replicator = {0};
    cdpp_status status = simulate_nearest(correlation->model, inquiry, &replicator, values);
    dpp_replicator_free(&replicator);
    return status;
}
