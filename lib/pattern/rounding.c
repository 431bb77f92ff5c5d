/* On a grid, the least gap between coordinates is a few steps, and every other gap is a whole
 * number of them. Pixels that were scaled and then printed with few digits lie only near their
 * grid, so a step is accepted when the coordinates lie nearer to it than chance would put them. */
#include "pattern/rounding.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    LEAST_LEVELS = 3, /* distinct coordinates: any two lie on a grid */
    MOST_STEPS_IN_LEAST_GAP = 32,
    /* On a line, no more coordinates repeat than points, and so a grid takes more to show. */
    SAMPLE = 2048,
    SAMPLE_ON_LINE = 1 << 20,
    MOST_THROWS = 1000 /* at a cell, of which the window may hold only a corner */
};

/* The widest spread of coordinates about their grid lines, in steps. */
static const double widest_spread = 0.4;

/* The chance that continuous coordinates lie so near to one given grid. */
static const double most_chance = 1e-9;

/* Sorts, and keeps one of the values that differ only by arithmetic's rounding. */
static size_t keep_distinct(double *values, size_t count, double slack)
{
    qsort(values, count, sizeof *values, compare_numbers);
    size_t kept = count > 0;
    for (size_t i = 1; i < count; i++)
        if (values[i] - values[kept - 1] > slack)
            values[kept++] = values[i];
    return kept;
}

/* The short gaps sharpen the step, before it has to count the steps in the long ones. */
static double refine_step(struct numbers rising_gaps, double step)
{
    double length = 0, steps = 0;
    for (size_t i = 0; i < rising_gaps.count; i++) {
        length += rising_gaps.values[i];
        steps += round(rising_gaps.values[i] / step);
        step = length / steps;
    }
    return step;
}

static bool lie_on_grid(struct numbers levels, double step, double slack)
{
    double low = 0, high = 0;
    for (size_t i = 1; i < levels.count && high - low <= widest_spread; i++) {
        double position = (levels.values[i] - levels.values[0]) / step;
        low = lesser(low, position - round(position));
        high = greater(high, position - round(position));
    }
    double spread = greater(high - low, slack / step), count = (double)levels.count;
    return spread <= widest_spread && square(count) * pow(spread, count - 2) < most_chance;
}

/* `gaps` has room for as many numbers as there are levels. */
static double find_step(struct numbers levels, double slack, double *gaps)
{
    if (levels.count < LEAST_LEVELS)
        return 0;
    struct numbers rising = {gaps, levels.count - 1};
    for (size_t i = 0; i < rising.count; i++)
        gaps[i] = levels.values[i + 1] - levels.values[i];
    qsort(gaps, rising.count, sizeof *gaps, compare_numbers);
    for (int parts = 1; parts <= MOST_STEPS_IN_LEAST_GAP; parts++) {
        double step = refine_step(rising, gaps[0] / parts);
        if (lie_on_grid(levels, step, slack))
            return step;
    }
    return 0;
}

/* One coordinate of every `stride`th point. */
static size_t gather(struct patterns patterns, size_t axis, size_t stride, double *values)
{
    size_t count = 0, next = 0;
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++) {
        for (; next < p->count; next += stride)
            values[count++] = p->points[next * p->window->dimension + axis];
        next -= p->count;
    }
    return count;
}

static cdpp_status find_steps(struct patterns patterns, struct arena *scratch,
                              struct rounding *rounding)
{
    size_t total = dpp_patterns_total(patterns);
    size_t stride = 1 + total / (rounding->dimension == 1 ? SAMPLE_ON_LINE : SAMPLE);
    double *values = NEW(scratch, double, total / stride + 1),
           *gaps = NEW(scratch, double, total / stride + 1);
    TRY(scratch->status);
    for (size_t k = 0; k < rounding->dimension; k++) {
        size_t count = gather(patterns, k, stride, values);
        double largest = 0;
        for (size_t i = 0; i < count; i++)
            largest = greater(largest, fabs(values[i]));
        double slack = dpp_rounding_slack(largest, largest);
        struct numbers levels = {values, keep_distinct(values, count, slack)};
        rounding->steps[k] = find_step(levels, slack, gaps);
    }
    return CDPP_OK;
}

cdpp_status dpp_rounding_find(struct patterns patterns, size_t least_points,
                              struct rounding *rounding)
{
    *rounding = (struct rounding){.dimension = patterns.items[0].window->dimension};
    if (dpp_patterns_total(patterns) < least_points)
        return CDPP_OK;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, find_steps(patterns, &scratch, rounding));
}

bool dpp_is_rounded(const struct rounding *rounding)
{
    return largest_of(rounding->steps, rounding->dimension) > 0;
}

bool dpp_rounding_fits(const struct rounding *rounding, const struct pattern *pattern)
{
    size_t d = rounding->dimension;
    for (size_t i = d; i < pattern->count * d; i++) {
        double step = rounding->steps[i % d], gap = pattern->points[i] - pattern->points[i % d];
        if (step > 0 && fabs(remainder(gap, step)) > widest_spread / 2 * step)
            return false;
    }
    return true;
}

/* n points in M cells occupy M (1 - (1 - 1 / M)^n) of them. */
double dpp_rounding_expected_repeats(const struct rounding *rounding, struct patterns patterns)
{
    double repeats = 0;
    for (const struct pattern *p = patterns.items; p < patterns.items + patterns.count; p++) {
        double fraction = 1 / p->window->volume, n = (double)p->count;
        for (size_t k = 0; k < rounding->dimension; k++)
            fraction *= rounding->steps[k];
        if (fraction > 0 && n > 1)
            repeats += fraction < 1 ? n + expm1(n * log1p(-fraction)) / fraction : n - 1;
    }
    return repeats;
}

const char *dpp_rounding_text(const struct rounding *rounding, char text[DPP_STEPS_TEXT_SIZE])
{
    const double *steps = rounding->steps;
    size_t d = min_size(rounding->dimension, 3), shown = 1;
    for (size_t k = 1; k < d; k++)
        shown = fabs(steps[k] - steps[0]) > 1e-3 * steps[0] ? d : shown;
    int used = snprintf(text, DPP_STEPS_TEXT_SIZE, shown > 1 ? "steps" : "step");
    for (size_t k = 0; k < shown; k++) {
        const char *before = k == 0 ? " " : k + 1 < shown ? ", " : " and ";
        used +=
            snprintf(text + used, DPP_STEPS_TEXT_SIZE - (size_t)used, "%s%.4g", before, steps[k]);
    }
    return text;
}

static void jitter_point(const struct rounding *rounding, const cdpp_window *window, cdpp_rng *rng,
                         double *point)
{
    double moved[DPP_MAX_DIMENSION];
    for (int throws = 0; throws < MOST_THROWS; throws++) {
        for (size_t k = 0; k < window->dimension; k++) {
            double from = greater(point[k] - rounding->steps[k] / 2, window->lower[k]);
            double to = lesser(point[k] + rounding->steps[k] / 2, window->upper[k]);
            moved[k] = from + cdpp_rng_uniform(rng) * (to - from);
        }
        if (!dpp_window_holds(window, moved))
            continue;
        for (size_t k = 0; k < window->dimension; k++)
            point[k] = moved[k];
        return;
    }
}

void dpp_rounding_jitter(const struct rounding *rounding, const cdpp_window *window, cdpp_rng *rng,
                         double *points, size_t count)
{
    for (double *point = points; count-- > 0; point += window->dimension)
        if (dpp_window_holds(window, point))
            jitter_point(rounding, window, rng, point);
}
