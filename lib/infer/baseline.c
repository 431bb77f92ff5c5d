#include "infer/baseline.h"

#include "estimate/estimator.h"
#include "estimate/family_form.h"
#include "estimate/mixture.h"
#include "model/expansion.h"
#include "support/special.h"

/* Patterns get their own intensities if Poisson counts, which vary more than any DPP's, would
 * differ so much less often than this. */
static const double dispersion_level = 0.01;

/* About the fraction of a point's displaced neighbours that lie inside a window of 50 points. */
static const double displaced_inside = 0.75;

/* The variance of a trend's log peak, over that of its log mean, for each term: a slope gives 3 if
 * it is slight, and 1 if it is steep. A smooth trend's peak is shaped by about so many terms. */
static const double peak_leverage = 2, smooth_terms = 4;

static cdpp_status take_process(const struct model *model, const struct job *job,
                                struct arena *arena, struct baseline *baseline)
{
    struct expansion expansion = {0};
    TRY(model->operations->expansion(model, arena, &expansion));
    baseline->parametric = expansion.process.spectrum.parametric;
    baseline->family = expansion.family;
    baseline->stands_in = !model->operations->spectral_density;
    baseline->process = expansion.process;
    if (is_mapped(&expansion.process.map))
        baseline->geometry = expansion.process.map.kind;
    if (!baseline->stands_in)
        return CDPP_OK;
    struct regressor regressor = {.patterns = baseline->patterns, .arena = arena};
    struct regression smooth;
    TRY(dpp_regress(&regressor, &(struct regression_request){.kind = CDPP_TREND_SMOOTH}, job, arena,
                    &smooth));
    baseline->process.trend = smooth.trend;
    return CDPP_OK;
}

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

/* By Pearson's chi-squared. */
static bool is_overdispersed(const struct baseline *baseline)
{
    struct patterns patterns = baseline->patterns;
    double sum = 0;
    for (size_t i = 0; i < patterns.count; i++)
        sum +=
            square((double)patterns.items[i].count - baseline->expected[i]) / baseline->expected[i];
    return patterns.count > 1 &&
           dpp_gamma_tail((double)(patterns.count - 1) / 2, sum / 2) < dispersion_level;
}

cdpp_status dpp_baseline_create(const struct model *model, struct patterns patterns,
                                const struct job *job, struct arena *arena,
                                struct baseline *baseline)
{
    size_t dimension = model->window->dimension;
    if (dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "intervals and tests need 1 to 3 dimensions, and the points have %zu",
                    dimension);
    if (dpp_patterns_total(patterns) == 0)
        return FAIL(CDPP_ERROR_DATA, "the patterns hold no points: give those that were fitted");
    *baseline = (struct baseline){.patterns = patterns, .geometry = CDPP_GEOMETRY_NONE};
    TRY(take_process(model, job, arena, baseline));
    baseline->process.spectrum = (struct spectrum){.dimension = dimension};
    baseline->process.trend.dimension = dimension;
    TRY(match_count(baseline, arena));
    if (holds_intensity(baseline) || !is_overdispersed(baseline))
        return CDPP_OK;
    double *relative = NEW(arena, double, patterns.count);
    TRY(arena->status);
    for (size_t i = 0; i < patterns.count; i++)
        relative[i] = (double)patterns.items[i].count / baseline->expected[i];
    baseline->relative = relative;
    return CDPP_OK;
}

/* An empty pattern with an intensity of its own says nothing of the interaction. */
static cdpp_status drop_empty(struct process_estimator *estimator, const double *relative)
{
    struct patterns all = estimator->patterns;
    struct pattern *kept = NEW(estimator->arena, struct pattern, all.count);
    double *intensities = NEW(estimator->arena, double, all.count);
    TRY(estimator->arena->status);
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++) {
        kept[count] = all.items[i];
        intensities[count] = relative[i];
        count += all.items[i].count > 0;
    }
    estimator->patterns = estimator->regressor.patterns = (struct patterns){kept, count};
    estimator->relative = intensities;
    return CDPP_OK;
}

cdpp_status dpp_baseline_profiler(const struct baseline *baseline, double most_points,
                                  const struct job *job, struct arena *arena,
                                  struct profiler *profiler)
{
    size_t dimension = baseline->process.spectrum.dimension;
    struct job *quiet = COPY(arena, struct job, job, 1);
    struct estimate *trend = NEW(arena, struct estimate, 1),
                    *rough = NEW(arena, struct estimate, 1);
    TRY(arena->status);
    quiet->quiet = true;
    struct process_estimator estimator = dpp_process_estimator(baseline->patterns, quiet, arena);
    estimator.form = dpp_unsmoothed_mixture_form(dimension);
    if (baseline->parametric)
        TRY(dpp_family_form(dimension, baseline->family, baseline->process.background,
                            &estimator.form));
    if (baseline->relative)
        TRY(drop_empty(&estimator, baseline->relative));
    *trend = (struct estimate){.process = baseline->process, .relative = estimator.relative};
    trend->process.map = (struct map){0};
    TRY(dpp_estimate_roughly(&estimator, trend, baseline->geometry, NULL, rough));
    return dpp_profiler_start(rough, most_points / (dimension == 3 ? 8 : 1), profiler);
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
