/* A trend p is drawn by raising the whole process to a bound on p, and keeping each point with
 * probability p / bound. The bound comes from test_points and is checked at every point; if it is
 * passed, it is raised and the draw starts again. A large draw has lower bounds where p is faint,
 * and starts again without them if one of those is passed. */
#include "sampler/window_sampler.h"

#include "sampler/trend_bound.h"

#include <math.h>
#include <string.h>

static const double most_points = 1e8; /* as in a dataset */

static double background_points(const struct window_sampler *sampler, double peak)
{
    return peak * sampler->base->process.background * sampler->window->volume;
}

double dpp_window_sampler_points(const struct window_sampler *sampler)
{
    return sampler->peak * sampler->base->rank + background_points(sampler, sampler->peak);
}

double dpp_window_sampler_memory(const struct window_sampler *sampler)
{
    return dpp_base_sampler_memory(sampler->base, sampler->peak) +
           dpp_window_sampler_points(sampler) * (double)(2 * sampler->window->dimension + 2);
}

static cdpp_status afford(const struct window_sampler *sampler, const struct job *job)
{
    if (!(dpp_window_sampler_points(sampler) <= most_points))
        return FAIL(CDPP_ERROR_LIMIT,
                    "a draw in this window would make about %.3g points, and the limit is %.0f: "
                    "simulate in a smaller window",
                    dpp_window_sampler_points(sampler), most_points);
    return dpp_job_afford(job, dpp_window_sampler_memory(sampler), "a draw in this window",
                          "simulate in a smaller window");
}

cdpp_status dpp_window_sampler_prepare(const struct base_sampler *base, cdpp_window *window,
                                       const struct job *job, struct window_sampler *sampler)
{
    *sampler = (struct window_sampler){.base = base, .window = window, .peak = 1};
    TRY(dpp_trend_bound(&base->process.trend, window, &sampler->peak));
    return afford(sampler, job);
}

static cdpp_status evaluate_trend(const void *trend, struct matrix points, struct arena *scratch,
                                  double *values)
{
    (void)scratch;
    return dpp_trend_thinning(trend, points.data, points.rows, values);
}

/* The process at a bound on p, in the window. */
static cdpp_status draw_unthinned(const struct window_sampler *sampler, struct field thinning,
                                  cdpp_rng *rng, const struct job *job, struct arena *scratch,
                                  struct drawn *drawn)
{
    struct drawn raw;
    size_t d = sampler->window->dimension, count = 0;
    TRY(dpp_base_sampler_draw(sampler->base, sampler->peak, thinning, rng, job, scratch, &raw));
    size_t background = dpp_rng_poisson(rng, background_points(sampler, sampler->peak));
    *drawn = (struct drawn){dpp_matrix_new(scratch, raw.points.rows + background, d),
                            NEW(scratch, double, raw.points.rows + background)};
    TRY(scratch->status);
    for (size_t i = 0; i < raw.points.rows; i++) {
        double *point = row_of(drawn->points, count);
        for (size_t k = 0; k < d; k++)
            point[k] =
                row_of(raw.points, i)[k] + (k < COUNT_OF(sampler->shift) ? sampler->shift[k] : 0);
        drawn->gains[count] = raw.gains ? raw.gains[i] : sampler->peak;
        count += dpp_window_holds(sampler->window, point);
    }
    for (size_t i = 0; i < background; i++, count++) {
        dpp_window_draw(sampler->window, rng, row_of(drawn->points, count));
        drawn->gains[count] = sampler->peak;
    }
    drawn->points.rows = count;
    return CDPP_OK;
}

/* `*excess` becomes the largest p that passes its bound, if any does. */
static cdpp_status thin(const struct trend *trend, cdpp_rng *rng, struct arena *scratch,
                        struct drawn *drawn, double *excess)
{
    struct matrix *points = &drawn->points;
    double *thinning = NEW(scratch, double, points->rows);
    TRY(scratch->status);
    TRY(dpp_trend_thinning(trend, points->data, points->rows, thinning));
    size_t kept = 0;
    for (size_t i = 0; i < points->rows; i++) {
        if (thinning[i] > drawn->gains[i])
            *excess = fmax(*excess, thinning[i]);
        if (drawn->gains[i] * cdpp_rng_uniform(rng) < thinning[i])
            memmove(row_of(*points, kept++), row_of(*points, i), points->columns * sizeof(double));
    }
    points->rows = kept;
    return CDPP_OK;
}

static cdpp_status draw(struct window_sampler sampler, cdpp_rng *rng, const struct job *job,
                        struct arena *scratch, struct arena *arena, struct pattern *pattern)
{
    const struct trend *trend = &sampler.base->process.trend;
    struct field thinning = {0};
    struct drawn drawn;
    if (trend->kind != CDPP_TREND_NONE && sampler.window == sampler.base->window)
        thinning = (struct field){evaluate_trend, trend};
    for (;; dpp_arena_free(scratch)) {
        double excess = 0;
        TRY(draw_unthinned(&sampler, thinning, rng, job, scratch, &drawn));
        if (trend->kind != CDPP_TREND_NONE)
            TRY(thin(trend, rng, scratch, &drawn, &excess));
        if (excess == 0)
            break;
        if (excess > sampler.peak)
            sampler.peak = dpp_trend_bound_above(trend, excess);
        else
            thinning = (struct field){0};
        TRY(afford(&sampler, job));
    }
    struct matrix points = drawn.points;
    *pattern = (struct pattern){
        sampler.window, COPY(arena, double, points.data, points.rows *points.columns), points.rows};
    return arena->status;
}

cdpp_status dpp_window_sampler_draw(const struct window_sampler *sampler, cdpp_rng *rng,
                                    const struct job *job, struct arena *arena,
                                    struct pattern *pattern)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, draw(*sampler, rng, job, &scratch, arena, pattern));
}
