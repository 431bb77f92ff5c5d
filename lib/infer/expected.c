/* A model's own summaries. */
#include "fit/handles.h"
#include "infer/expected_nearest.h"
#include "infer/summary.h"
#include "kernel/radial.h"
#include "linalg/runtime.h"
#include "quadrature/shell.h"
#include "window/extent.h"

#include <math.h>

enum {
    RAYS = 256,     /* from random places, in random directions */
    RAY_STEPS = 48, /* across a compact window */
    MOST_RAY_STEPS = 4096,
    MOST_PANELS = 4000 /* beyond them a kernel has died away */
};

/* g as a function of distance: the model's own, or a table of its mean over place and direction. */
struct mean_pcf {
    const struct model *model;
    struct radial table;
};

/* 1 - g */
static double lack_at(const void *context, double distance)
{
    const struct mean_pcf *mean_pcf = context;
    if (mean_pcf->table.values)
        return clamp(dpp_radial_at(&mean_pcf->table, distance),
                     dpp_model_offers(mean_pcf->model, OFFER_KERNELS) ? 0 : -INFINITY, 1);
    return 1 - mean_pcf->model->operations->stationary->pair_correlation(mean_pcf->model, distance);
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

/* The mean of 1 - g over some pairs. If `by_pairs`, each counts as often as points are seen there.
 */
static cdpp_status mean_lack(const cdpp_correlation_fit *correlation, struct pairs pairs,
                             bool by_pairs, double *lack)
{
    double g[RAYS], at_x[RAYS], at_y[RAYS], sum = 0, total = 0;
    TRY(cdpp_correlation_fit_pair_correlation(correlation, pairs.x, pairs.y, pairs.count, g));
    if (by_pairs) {
        TRY(cdpp_correlation_fit_intensity(correlation, pairs.x, pairs.count, at_x));
        TRY(cdpp_correlation_fit_intensity(correlation, pairs.y, pairs.count, at_y));
    }
    double volume = correlation->model->window->volume;
    for (size_t j = 0; j < pairs.count; j++) {
        double weight = by_pairs ? (at_x[j] * volume) * (at_y[j] * volume) : 1;
        sum += weight * (1 - g[j]);
        total += weight;
    }
    *lack = total > 0 ? sum / total : 0;
    return CDPP_OK;
}

/* Only as far as `radius` needs. A window that is spread out gets more steps, and not longer ones.
 */
static cdpp_status tabulate(const cdpp_correlation_fit *correlation, double radius, bool by_pairs,
                            struct arena *scratch, struct radial *table)
{
    const cdpp_window *window = correlation->model->window;
    double starts[3 * RAYS], ends[3 * RAYS];
    double lump = dpp_window_gathered_diameter(window);
    double steps = fmin(ceil(RAY_STEPS * sqrt(dpp_window_diameter(window) / lump)), MOST_RAY_STEPS);
    *table = dpp_radial_new(scratch, lump * square(steps / RAY_STEPS), (size_t)steps, true);
    TRY(scratch->status);
    for (size_t i = 0; i < table->size && (i < 4 || dpp_radial_distance(table, i - 3) <= radius);
         i++) {
        size_t count = cast_rays(window, dpp_radial_distance(table, i), starts, ends);
        TRY(mean_lack(correlation, (struct pairs){starts, ends, count}, by_pairs,
                      &table->values[i]));
    }
    return CDPP_OK;
}

/* K is the ball's volume, less the integral of 1 - g. Panels widen away from a cusp at 0, up to a
 * part of the spacing between points, which is as fast as a kernel can wave. */
static void integrate(const struct mean_pcf *mean_pcf, struct summary_request request,
                      double spacing, double *values)
{
    size_t dimension = mean_pcf->model->window->dimension;
    double from = 0, lack = 0;
    for (size_t s = 0; s < request.count; s++) {
        double r = request.distances[s];
        while (from < fmin(r, MOST_PANELS * spacing / 4)) {
            double to = fmin(from + clamp(from / 2, 1e-4 * spacing, spacing / 4), r);
            lack += dpp_shell_integral(dimension, lack_at, mean_pcf, from, to);
            from = to;
        }
        values[s] = fmax(unit_ball_volume(dimension) * pow(r, (double)dimension) - lack, 0);
    }
}

static cdpp_status summarise_pairs(const cdpp_correlation_fit *correlation,
                                   struct summary_request request, struct arena *scratch,
                                   double *values)
{
    const struct model *model = correlation->model->typical;
    struct mean_pcf mean_pcf = {.model = model};
    /* A map shortens the range where points are dense, which is where the data have their pairs. */
    bool by_pairs = model->map && request.summary == CDPP_SUMMARY_PAIR_CORRELATION;
    if (model->map || !dpp_model_offers(model, OFFER_STATIONARITY))
        TRY(tabulate(correlation, request.distances[request.count - 1], by_pairs, scratch,
                     &mean_pcf.table));
    if (request.summary == CDPP_SUMMARY_PAIR_CORRELATION) {
        for (size_t s = 0; s < request.count; s++)
            values[s] = 1 - lack_at(&mean_pcf, request.distances[s]);
        return CDPP_OK;
    }
    struct numbers intensity = model->operations->parameter(model, CDPP_PARAMETER_INTENSITY);
    double spacing = intensity.count > 0
                         ? pow(intensity.values[0], -1 / (double)model->window->dimension)
                         : dpp_window_gathered_diameter(model->window) / RAY_STEPS;
    integrate(&mean_pcf, request, spacing, values);
    if (request.summary == CDPP_SUMMARY_L)
        dpp_k_to_l(model->window->dimension, values, request.count);
    return CDPP_OK;
}

cdpp_status cdpp_correlation_fit_find_summary(const cdpp_correlation_fit *correlation,
                                              const cdpp_options *options, cdpp_summary summary,
                                              const double *distances, size_t count, double *values)
{
    REQUIRE(correlation);
    struct summary_request request = {summary, distances, count};
    TRY(dpp_summary_request_check(request, correlation->model->window->dimension, values));
    if (count == 0)
        return CDPP_OK;
    if (summary == CDPP_SUMMARY_NEAREST_NEIGHBOUR) {
        struct job job = dpp_job_start(options, correlation->model->calls_back);
        job.quiet = true; /* each draw would report a progress of its own */
        return dpp_expected_nearest(correlation->model->typical, (struct numbers){distances, count},
                                    &job, values);
    }
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, summarise_pairs(correlation, request, &scratch, values));
}

cdpp_status cdpp_correlation_fit_summary(const cdpp_correlation_fit *correlation,
                                         cdpp_summary summary, const double *distances,
                                         size_t count, double *values)
{
    return cdpp_correlation_fit_find_summary(correlation, NULL, summary, distances, count, values);
}
