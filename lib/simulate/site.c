/* A trend p is drawn by raising the whole process to a bound on p, and keeping each point with
 * probability p / bound. The bound comes from probes and is checked at every point; if it is
 * passed, it is raised and the draw starts again. */
#include "simulate/site.h"

#include "simulate/probes.h"
#include "simulate/projection.h"

#include <math.h>
#include <string.h>

enum {
    SMOOTH_PROBES = 1024,
    ROUGH_PROBES = 32768 /* covariates are often rasters */
};

static const double margin = 1.02;
static const double most_points = 1e8; /* as in a dataset */

static double bound_above(const struct trend *trend, double largest)
{
    return fmin(margin * largest, trend->ceiling);
}

static cdpp_status find_peak(struct site *site, struct arena *scratch)
{
    const struct trend *trend = &site->source->process.trend;
    bool rough = trend->kind == CDPP_TREND_COVARIATES;
    struct matrix probes =
        dpp_matrix_new(scratch, rough ? ROUGH_PROBES : SMOOTH_PROBES, site->window->dimension);
    double *thinning = NEW(scratch, double, probes.rows);
    TRY(scratch->status);
    dpp_probes_place(site->window, (struct matrix){0}, probes);
    TRY(dpp_trend_thinning(trend, probes.data, probes.rows, thinning));
    site->peak = bound_above(trend, largest_of(thinning, probes.rows));
    return CDPP_OK;
}

static double background_points(const struct site *site, double peak)
{
    return peak * site->source->process.background * site->window->volume;
}

double dpp_site_points(const struct site *site)
{
    return site->peak * site->source->rank + background_points(site, site->peak);
}

double dpp_site_memory(const struct site *site)
{
    const struct eigenfunctions *functions = &site->source->basis.functions;
    double rank = site->peak * site->source->rank;
    return dpp_projection_memory(rank) + rank * (double)functions->coefficients.columns +
           dpp_site_points(site) * (double)(2 * site->window->dimension + 1);
}

static cdpp_status afford(const struct site *site, const struct job *job)
{
    if (!(dpp_site_points(site) <= most_points))
        return FAIL(CDPP_ERROR_LIMIT,
                    "a draw in this window would make about %.3g points, and the limit is %.0f: "
                    "simulate in a smaller window",
                    dpp_site_points(site), most_points);
    return dpp_job_afford(job, dpp_site_memory(site), "a draw in this window",
                          "simulate in a smaller window");
}

cdpp_status dpp_site_prepare(const struct source *source, cdpp_window *window,
                             const struct job *job, struct site *site)
{
    *site = (struct site){.source = source, .window = window, .peak = 1};
    struct arena scratch = {0};
    if (dpp_trend_size(&source->process.trend) > 0)
        TRY(dpp_arena_finish(&scratch, find_peak(site, &scratch)));
    return afford(site, job);
}

/* The process at its peak, in the window. */
static cdpp_status draw_unthinned(const struct site *site, cdpp_rng *rng, const struct job *job,
                                  struct arena *scratch, struct matrix *points)
{
    struct matrix drawn;
    size_t d = site->window->dimension, count = 0;
    TRY(dpp_source_draw(site->source, site->peak, rng, job, scratch, &drawn));
    size_t background = dpp_rng_poisson(rng, background_points(site, site->peak));
    *points = dpp_matrix_new(scratch, drawn.rows + background, d);
    TRY(scratch->status);
    for (size_t i = 0; i < drawn.rows; i++) {
        double *point = row_of(*points, count);
        for (size_t k = 0; k < d; k++)
            point[k] = row_of(drawn, i)[k] + (k < COUNT_OF(site->shift) ? site->shift[k] : 0);
        count += dpp_window_holds(site->window, point);
    }
    for (size_t i = 0; i < background; i++)
        dpp_window_draw(site->window, rng, row_of(*points, count++));
    points->rows = count;
    return CDPP_OK;
}

/* `*largest` becomes the largest p at the points. */
static cdpp_status thin(const struct site *site, cdpp_rng *rng, struct arena *scratch,
                        struct matrix *points, double *largest)
{
    double *thinning = NEW(scratch, double, points->rows);
    TRY(scratch->status);
    TRY(dpp_trend_thinning(&site->source->process.trend, points->data, points->rows, thinning));
    *largest = largest_of(thinning, points->rows);
    size_t kept = 0;
    for (size_t i = 0; i < points->rows; i++)
        if (site->peak * cdpp_rng_uniform(rng) < thinning[i])
            memmove(row_of(*points, kept++), row_of(*points, i), points->columns * sizeof(double));
    points->rows = kept;
    return CDPP_OK;
}

static cdpp_status draw(struct site site, cdpp_rng *rng, const struct job *job,
                        struct arena *scratch, struct arena *arena, struct pattern *pattern)
{
    const struct trend *trend = &site.source->process.trend;
    struct matrix points;
    for (double largest = 0;; dpp_arena_free(scratch)) {
        TRY(draw_unthinned(&site, rng, job, scratch, &points));
        if (dpp_trend_size(trend) > 0)
            TRY(thin(&site, rng, scratch, &points, &largest));
        if (largest <= site.peak)
            break;
        site.peak = bound_above(trend, largest);
        TRY(afford(&site, job));
    }
    *pattern = (struct pattern){
        site.window, COPY(arena, double, points.data, points.rows *points.columns), points.rows};
    return arena->status;
}

cdpp_status dpp_site_draw(const struct site *site, cdpp_rng *rng, const struct job *job,
                          struct arena *arena, struct pattern *pattern)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, draw(*site, rng, job, &scratch, arena, pattern));
}
