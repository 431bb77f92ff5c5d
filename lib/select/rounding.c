/* Once repeats are dropped, no two points of a grid are closer than its step, and that looks like
 * repulsion. But independent points that are rounded and then jittered, repeats and all, are
 * independent again. So interaction is believed only if it is also chosen for those. */
#include "select/rounding.h"

#include "pattern/close_pairs.h"
#include "pattern/rounding.h"
#include "select/select.h"

#include <stdio.h>

enum {
    LEAST_POINTS = 10 /* fewer are often typed in, at round numbers */
};

/* A grid matters once it would make this many repeats of independent points. With E expected, a
 * fraction exp(-E) of patterns has none anyway, so dropping them multiplies the false findings of
 * repulsion by about exp(E) at most. tests/calibration/rounding.py measures that. */
static const double least_repeats = 0.25;

/* Above this many points the bar rises as their root, since so does the standard deviation of the
 * number of closest pairs, among which a fit would have to miss the repeats. */
static const double usual_points = 100;

/* Rounding moves a distance by a step or so. Where half of the pairs within this many steps are
 * missing, the repulsion reaches too far for it to matter. */
static const double steps_of_gap = 6, most_kept_in_gap = 0.5;

/* A grid that does not matter is still told of from this step, in mean spacings. */
static const double least_told_step = 0.05;

/* A lack of repeats or of close pairs by so many standard deviations needs no second opinion. */
static const double plain_deviations = 4;

/* Patterns may each have an origin of their own, so the largest speaks first. */
static cdpp_status find_grid(struct patterns patterns, struct rounding *rounding)
{
    const struct pattern *largest = patterns.items;
    for (size_t i = 0; i < patterns.count; i++)
        largest = patterns.items[i].count > largest->count ? &patterns.items[i] : largest;
    TRY(dpp_rounding_find((struct patterns){largest, 1}, LEAST_POINTS, rounding));
    if (patterns.count == 1 || dpp_is_rounded(rounding))
        return CDPP_OK;
    return dpp_rounding_find(patterns, LEAST_POINTS, rounding);
}

static cdpp_status jitter_all(const struct rounding *rounding, uint64_t seed, struct arena *arena,
                              struct patterns *patterns)
{
    struct pattern *items = COPY(arena, struct pattern, patterns->items, patterns->count);
    TRY(arena->status);
    cdpp_rng rng = dpp_rng_seeded(~seed);
    for (struct pattern *item = items; item < items + patterns->count; item++) {
        double *points = COPY(arena, double, item->points, item->count * rounding->dimension);
        TRY(arena->status);
        dpp_rounding_jitter(rounding, item->window, &rng, points, item->count);
        item->points = points;
    }
    patterns->items = items;
    return CDPP_OK;
}

static bool plainly_lacks(double seen, double expected, double variance)
{
    return expected - seen > plain_deviations * sqrt(variance);
}

static cdpp_status repel_when_jittered(struct patterns patterns, const struct rounding *rounding,
                                       const struct job *job, struct arena *scratch, bool *repel)
{
    struct pair_count counts[DPP_SCALES], *near = &counts[DPP_NEAR];
    TRY(jitter_all(rounding, job->options->seed, scratch, &patterns));
    TRY(dpp_count_close_pairs(patterns, NULL, (struct pair_intensity){0}, counts));
    *repel = plainly_lacks(near->seen, near->expected, near->variance);
    return *repel ? CDPP_OK : dpp_favours_interaction(patterns, job, repel);
}

/* The longest step, in mean spacings. */
static double coarseness(const struct rounding *rounding, struct patterns patterns)
{
    double room = dpp_patterns_volume(patterns) / (double)dpp_patterns_total(patterns);
    return largest_of(rounding->steps, rounding->dimension) /
           pow(room, 1 / (double)rounding->dimension);
}

static cdpp_status could_mislead(const struct rounding *rounding, struct patterns patterns,
                                 double repeats, bool *answer)
{
    double points = (double)dpp_patterns_total(patterns), d = (double)rounding->dimension;
    *answer = repeats >= least_repeats * sqrt(fmax(points / usual_points, 1));
    double reach = steps_of_gap * coarseness(rounding, patterns);
    if (!*answer || reach > 1) /* no DPP's gap is wider than a spacing */
        return CDPP_OK;
    struct pair_count gap;
    TRY(dpp_count_pairs_against(patterns, unit_ball_volume(rounding->dimension) * pow(reach, d),
                                NULL, &gap));
    *answer = gap.seen > most_kept_in_gap * gap.expected ||
              !plainly_lacks(gap.seen, gap.expected, gap.variance);
    return CDPP_OK;
}

static void warn_of_grid(struct rounding_verdict *verdict, const struct rounding *rounding,
                         const char *outcome)
{
    char steps[DPP_STEPS_TEXT_SIZE];
    snprintf(verdict->warning, sizeof verdict->warning, "the coordinates lie on a grid of %s, %s",
             dpp_rounding_text(rounding, steps), outcome);
}

cdpp_status dpp_judge_rounding(const cdpp_dataset *dataset, const struct job *job,
                               struct rounding_verdict *verdict)
{
    struct patterns patterns = dpp_dataset_with_repeats(dataset);
    if (dpp_dataset_jittered(dataset))
        warn_of_grid(verdict, dpp_dataset_jittered(dataset),
                     "and each point was moved at random within its cell");
    if (dpp_dataset_jittered(dataset) || patterns.items[0].window->dimension > 3)
        return CDPP_OK;

    struct rounding rounding;
    TRY(find_grid(patterns, &rounding));
    double expected = dpp_rounding_expected_repeats(&rounding, patterns);
    bool coarse;
    TRY(could_mislead(&rounding, patterns, expected, &coarse));
    if (!coarse) {
        if (coarseness(&rounding, patterns) >= least_told_step)
            warn_of_grid(verdict, &rounding, "so the fit says nothing of shorter distances");
        return CDPP_OK;
    }

    struct arena scratch = {0};
    bool repel =
        plainly_lacks((double)cdpp_dataset_dropped_duplicates(dataset), expected, expected);
    if (!repel && dpp_requested_model(job->options) == CDPP_MODEL_AUTO) {
        TRY(dpp_arena_finish(&scratch,
                             repel_when_jittered(patterns, &rounding, job, &scratch, &repel)));
        verdict->no_interaction = repel ? NULL : "rounding explains any lack of close pairs";
    }
    warn_of_grid(verdict, &rounding,
                 verdict->no_interaction
                     ? "and the points show no repulsion beyond what that feigns; "
                       "setting duplicates to \"jitter\" undoes the rounding, and keeps every point"
                     : "which is coarse enough to feign or overstate repulsion; if they "
                       "were rounded, setting duplicates to \"jitter\" undoes that");
    return CDPP_OK;
}
