#include "profile/baseline.h"

#include "estimate/estimator.h"
#include "estimate/family_form.h"
#include "estimate/mixture.h"

/* About the fraction of a point's displaced neighbours that lie inside a window of 50 points. */
static const double displaced_inside = 0.75;

/* The variance of a trend's log peak, over that of its log mean, for each term: a slope gives 3 if
 * it is slight, and 1 if it is steep. A smooth trend's peak is shaped by about so many terms. */
static const double peak_leverage = 2, smooth_terms = 4;

static cdpp_status match_count(struct baseline *baseline, struct arena *arena)
{
    struct patterns patterns = baseline->patterns;
    struct groups groups;
    double total = 0;
    baseline->expected = NEW(arena, double, patterns.count);
    TRY(dpp_group_by_window(patterns, arena, &groups));
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        struct trend_mass mass;
        TRY(dpp_process_mass(&baseline->process, group->window, &mass));
        for (size_t m = 0; m < group->count; m++)
            total += baseline->expected[group->members[m]] = mass.first;
    }
    baseline->process.background = holds_intensity(baseline)
                                       ? baseline->family.intensity
                                       : (double)dpp_patterns_total(patterns) / total;
    if (!isnormal(baseline->process.background))
        return FAIL(CDPP_ERROR_DATA, "the model expects no points in these windows: give the "
                                     "patterns that it was fitted to");
    dpp_matrix_scale(matrix_over(baseline->expected, 1, patterns.count),
                     baseline->process.background);
    return CDPP_OK;
}

/* An empty pattern with an intensity of its own says nothing of the interaction. */
static cdpp_status separate_intensities(struct baseline *baseline, struct arena *arena)
{
    struct patterns all = baseline->patterns;
    double *relative = NEW(arena, double, all.count);
    TRY(dpp_patterns_occupied(all, arena, &baseline->patterns));
    baseline->relative = relative;
    for (size_t i = 0; i < all.count; i++)
        if (all.items[i].count > 0)
            *relative++ = (double)all.items[i].count / baseline->expected[i];
    return CDPP_OK;
}

cdpp_status dpp_baseline_create(const struct process *process, struct family_choice family,
                                const cdpp_window *window, const struct inquiry *inquiry,
                                struct arena *arena, struct baseline **baseline)
{
    struct baseline *made = *baseline = NEW(arena, struct baseline, 1);
    TRY(arena->status);
    *made = (struct baseline){inquiry,
                              window,
                              inquiry->patterns,
                              *process,
                              is_mapped(&process->map) ? process->map.kind : CDPP_GEOMETRY_NONE,
                              process->spectrum.parametric,
                              .family = family};
    made->process.spectrum = (struct spectrum){.dimension = window->dimension};
    made->process.trend.dimension = window->dimension;
    TRY(match_count(made, arena));
    return inquiry->unequal && !holds_intensity(made) ? separate_intensities(made, arena) : CDPP_OK;
}

static cdpp_status start_profiler(const struct baseline *baseline, double most_points,
                                  bool holds_map, const struct job *job, struct arena *arena,
                                  struct profiler *profiler)
{
    size_t dimension = baseline->process.spectrum.dimension;
    struct job *quiet = COPY(arena, struct job, job, 1);
    struct estimate *trend = NEW(arena, struct estimate, 1),
                    *rough = NEW(arena, struct estimate, 1);
    TRY(arena->status);
    quiet->quiet = true;
    struct process_estimator estimator =
        dpp_process_estimator(baseline->patterns, false, quiet, arena);
    estimator.form = dpp_unsmoothed_mixture_form(dimension);
    if (baseline->parametric)
        TRY(dpp_family_form(dimension, baseline->family, baseline->process.background,
                            &estimator.form));
    estimator.relative = baseline->relative;
    *trend = (struct estimate){.process = baseline->process, .relative = estimator.relative};
    cdpp_geometry geometry = holds_map ? CDPP_GEOMETRY_NONE : baseline->geometry;
    if (!holds_map)
        trend->process.map = (struct map){0};
    TRY(dpp_estimate_roughly(&estimator, trend, geometry, NULL, rough));
    return dpp_profiler_start(rough, most_points / (dimension == 3 ? 8 : 1), profiler);
}

static cdpp_status run_task(const struct baseline *baseline, double most_points, bool holds_map,
                            const struct job *job, dpp_profile_task task, void *result)
{
    struct arena scratch = {0};
    struct profiler *profiler = NEW(&scratch, struct profiler, 1);
    TRY(scratch.status);
    cdpp_status status = start_profiler(baseline, most_points, holds_map, job, &scratch, profiler);
    if (status == CDPP_OK)
        status = task(baseline, profiler, job, result);
    dpp_profiler_free(profiler);
    return dpp_arena_finish(&scratch, status);
}

cdpp_status dpp_baseline_profile(const struct baseline *baseline, double most_points,
                                 const struct job *job, dpp_profile_task task, void *result)
{
    const struct map *map = &baseline->process.map;
    if (is_mapped(map) && map->bend != FLOW_BEND) {
        cdpp_status status = run_task(baseline, most_points, false, job, task, result);
        if (status != CDPP_ERROR_NUMERIC)
            return status;
    }
    return run_task(baseline, most_points, true, job, task, result);
}

struct unit_errors dpp_baseline_errors(const struct baseline *baseline,
                                       const struct profiler *profiler)
{
    if (holds_intensity(baseline))
        return (struct unit_errors){0, 0};
    const struct trend *trend = &baseline->process.trend;
    struct spectrum best = spectrum_at(profiler, profiler->best.x);
    double points = (double)dpp_patterns_total(baseline->patterns),
           terms = trend->kind == CDPP_TREND_SMOOTH ? smooth_terms : (double)dpp_trend_size(trend),
           strength = terms > 0 ? 0 : dpp_spectrum_square_integral(&best);
    return (struct unit_errors){sqrt((1 - displaced_inside * strength) / points),
                                sqrt(peak_leverage * terms / points)};
}
