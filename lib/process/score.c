#include "process/score.h"

#include "pattern/separation.h"
#include "process/crowded.h"
#include "process/halo_score.h"
#include "process/plan.h"
#include "process/shrinkage.h"

#include <math.h>
#include <string.h>

/* In points. Nodes miss far less of a trend that they resolve, and whole points of one that jumps.
 */
static const double most_missed_mass = 0.03;

/* A worker's split, and the band that it was last filled for. */
struct filled_split {
    struct split split;
    struct band band; /* with no range until then */
};

struct scoring {
    struct discretisation discretisation;
    struct tiling tiling;
    struct filled_split *splits;
    struct workspace *workspaces;
    double *subpattern_scores;
    double background;
    size_t attempt;
    bool rough;
    atomic_bool singular, unresolved;
};

static struct discretisation discretisation_for(const struct process *process, bool rough)
{
    struct spectrum local = dpp_spectrum_in_units(&process->spectrum, local_unit(process));
    return (rough ? dpp_discretisation_to_fit : dpp_discretisation_to_score)(&local);
}

static cdpp_status prepare(const struct process *process, struct patterns patterns,
                           const struct job *job, struct arena *arena, struct scoring *scoring)
{
    struct tiling *tiling = &scoring->tiling;
    TRY(dpp_tile(patterns, NULL, process, &scoring->discretisation, job, arena, tiling));
    size_t workers = dpp_job_workers(job, tiling->batch_count);
    scoring->splits = NEW(arena, struct filled_split, workers);
    for (size_t w = 0; scoring->splits && w < workers; w++)
        scoring->splits[w].split = dpp_split_new(arena, tiling->band);
    scoring->subpattern_scores = NEW(arena, double, tiling->subpattern_count);
    scoring->background = process->background / intensity_of(process);
    return dpp_workspaces(tiling, false, job, arena, &scoring->workspaces);
}

static const struct split *split_for(const struct scoring *scoring, const struct region *region,
                                     struct filled_split *filled)
{
    struct band band = band_of(&scoring->tiling, region);
    if (band.range != filled->band.range || band.cut != filled->band.cut ||
        band.thinning != filled->band.thinning) {
        filled->band = band;
        filled->split.background = scoring->background;
        dpp_split_fill(&scoring->discretisation.spectrum, band, &filled->split);
        dpp_split_shrink(&filled->split, scoring->attempt);
    }
    return &filled->split;
}

static cdpp_status score_batch(void *context, size_t index, size_t worker, const struct job *job)
{
    struct scoring *scoring = context;
    const struct tiling *tiling = &scoring->tiling;
    struct batch batch = tiling->batches[index];
    double *scores = scoring->subpattern_scores + (batch.subpatterns - tiling->subpatterns);
    const struct split *split = split_for(scoring, batch.region, &scoring->splits[worker]);
    if (!dpp_batch_likelihood(batch, tiling->dimension, split, &scoring->workspaces[worker], scores,
                              NULL))
        atomic_store(&scoring->singular, true);
    else if (!scoring->rough)
        TRY(dpp_rescore_crowded(batch,
                                (struct split_kernel){&scoring->discretisation.spectrum,
                                                      band_of(tiling, batch.region), split},
                                &scoring->workspaces[worker], job, scores, &scoring->unresolved));
    return CDPP_OK;
}

static cdpp_status score_subpatterns(struct scoring *scoring, const struct job *job)
{
    size_t batches = scoring->tiling.batch_count;
    for (scoring->attempt = 0; scoring->attempt < DPP_SHRINKAGES; scoring->attempt++) {
        for (size_t w = 0; w < dpp_job_workers(job, batches); w++)
            scoring->splits[w].band.range = 0;
        atomic_store(&scoring->singular, false);
        TRY(dpp_job_for(job, "scoring", batches, score_batch, scoring));
        if (!atomic_load(&scoring->singular))
            return CDPP_OK;
    }
    return dpp_fail_singular();
}

/* Whether the nodes follow the trend closely enough for a score to be called exact. What a callback
 * does between them shows only in the mass that they miss. */
static bool resolves_trend(const struct process *process, const struct scoring *scoring)
{
    const struct tiling *tiling = &scoring->tiling;
    bool resolves = !process->trend.covariates.callback ||
                    fabs(tiling->offsets[0].missed_mass) <= most_missed_mass;
    for (size_t b = 0; b < tiling->batch_count; b++) {
        const struct region *region = tiling->batches[b].region;
        resolves &= dpp_resolves_roughness(&scoring->discretisation.spectrum, region->cut,
                                           region->roughness);
    }
    return resolves;
}

static cdpp_status score_tiles_apart(const struct process *process, struct patterns patterns,
                                     bool rough, const struct job *job, struct arena *scratch,
                                     double *scores, bool *exact)
{
    struct scoring scoring = {.discretisation = discretisation_for(process, rough), .rough = rough};
    const struct tiling *tiling = &scoring.tiling;
    TRY(prepare(process, patterns, job, scratch, &scoring));
    TRY(score_subpatterns(&scoring, job));
    for (size_t i = 0; i < patterns.count; i++)
        scores[i] = tiling->offsets[i].constant - tiling->offsets[i].missed_mass;
    for (size_t i = 0; i < tiling->subpattern_count; i++)
        scores[tiling->subpatterns[i].pattern] += scoring.subpattern_scores[i];
    *exact &= tiling->whole && scoring.attempt < DPP_SLIGHT_SHRINKAGES &&
              !atomic_load(&scoring.unresolved) && resolves_trend(process, &scoring);
    return CDPP_OK;
}

static cdpp_status is_whole(const struct process *process, const cdpp_window *window, size_t points,
                            const struct discretisation *discretisation, bool *whole)
{
    struct plan plan;
    bool too_large = false;
    cdpp_status status =
        dpp_plan(dpp_chart(process, window, 1), window, (double)points, discretisation, &plan);
    if (status == CDPP_OK)
        status = dpp_plan_is_too_large(&plan, plan.window, &too_large);
    cdpp_window_free(plan.window);
    *whole = !too_large && grid_is_whole(&plan.grid);
    return status;
}

/* For patterns in one window that has no far parts. */
static cdpp_status score_part(const struct process *process, struct patterns patterns,
                              const struct job *job, struct arena *scratch, double *scores,
                              bool *exact)
{
    const cdpp_window *window = patterns.items[0].window;
    struct discretisation discretisation = discretisation_for(process, false);
    bool whole;
    TRY(is_whole(process, window, dpp_patterns_largest(patterns), &discretisation, &whole));
    if (whole)
        return score_tiles_apart(process, patterns, false, job, scratch, scores, exact);
    struct observation nothing = {.target = window, .rest = {&window, 1, 1}};
    *exact = false;
    return dpp_score_in_halos(process, &nothing, patterns, job, scores);
}

/* A separation lists the patterns of each part together, in their first order. */
static cdpp_status add_parts(const struct process *process, struct patterns separated, size_t count,
                             const struct job *job, struct arena *scratch, double *scores,
                             bool *exact)
{
    double *part_scores = NEW(scratch, double, count);
    TRY(scratch->status);
    memset(scores, 0, count * sizeof *scores);
    for (size_t first = 0; first < separated.count; first += count) {
        struct arena arena = {0};
        struct patterns part = {separated.items + first, count};
        TRY(dpp_arena_finish(&arena, score_part(process, part, job, &arena, part_scores, exact)));
        for (size_t i = 0; i < count; i++)
            scores[i] += part_scores[i];
    }
    return CDPP_OK;
}

static cdpp_status score_interacting(const struct process *process, struct patterns patterns,
                                     bool rough, const struct job *job, struct arena *scratch,
                                     double *scores, bool *exact)
{
    if (rough)
        return score_tiles_apart(process, patterns, true, job, scratch, scores, exact);
    struct separation separation;
    cdpp_status status = dpp_separate(patterns, far_gap(process), true, scratch, &separation);
    if (status == CDPP_OK)
        status =
            add_parts(process, separation.patterns, patterns.count, job, scratch, scores, exact);
    dpp_separation_release(&separation);
    return status;
}

static cdpp_status score_poisson(const struct process *process, struct pieces region,
                                 struct patterns patterns, double *scores)
{
    double mass;
    TRY(dpp_mass_in_pieces(process, region, &mass));
    for (size_t i = 0; i < patterns.count; i++) {
        const struct pattern *pattern = &patterns.items[i];
        TRY(dpp_trend_log_sum(&process->trend, pattern->points, pattern->count, &scores[i]));
        scores[i] += (double)pattern->count * log(process->background) - mass;
    }
    return CDPP_OK;
}

cdpp_status dpp_process_score_given(const struct process *process,
                                    const struct observation *observation, struct patterns patterns,
                                    const struct job *job, double *scores, bool *exact)
{
    if (is_poisson(process))
        return score_poisson(process, observation->rest, patterns, scores);
    return dpp_score_given(process, observation, patterns, job, scores, exact);
}

/* A window at a time, so that one large window does not coarsen the others. */
static cdpp_status score_groups(const struct process *process, struct patterns patterns, bool rough,
                                const struct job *job, struct arena *scratch, double *scores,
                                bool *exact)
{
    struct groups groups;
    struct pattern *members = NEW(scratch, struct pattern, patterns.count);
    double *member_scores = NEW(scratch, double, patterns.count);
    TRY(dpp_group_by_window(patterns, scratch, &groups));
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        struct patterns alike = {members, group->count};
        const cdpp_window *window = group->window;
        struct arena arena = {0};
        for (size_t m = 0; m < group->count; m++)
            members[m] = patterns.items[group->members[m]];
        TRY(dpp_job_poll(job));
        TRY(dpp_arena_finish(
            &arena,
            is_poisson(process)
                ? score_poisson(process, (struct pieces){&window, 1, 1}, alike, member_scores)
                : score_interacting(process, alike, rough, job, &arena, member_scores, exact)));
        for (size_t m = 0; m < group->count; m++)
            scores[group->members[m]] = member_scores[m];
    }
    return CDPP_OK;
}

cdpp_status dpp_process_score(const struct process *process, struct patterns patterns, bool rough,
                              const struct job *job, double *scores, bool *exact)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            score_groups(process, patterns, rough, job, &scratch, scores, exact));
}

cdpp_status dpp_restrict(const struct process *process, const cdpp_window *window,
                         const struct job *job, struct arena *arena,
                         struct restriction *restriction)
{
    struct scoring scoring = {.discretisation = discretisation_for(process, false)};
    struct pattern empty = {(cdpp_window *)window, (double[1]){0}, 0};
    restriction->chart = dpp_chart(process, window, 1);
    bool whole;
    TRY(is_whole(process, window, 0, &scoring.discretisation, &whole));
    if (!whole) {
        scoring.discretisation = dpp_discretisation_to_restrict(&scoring.discretisation.spectrum);
        TRY(is_whole(process, window, 0, &scoring.discretisation, &whole));
    }
    if (!whole)
        return FAIL(CDPP_ERROR_LIMIT,
                    "the model's window has room for %.0f points, too many to treat it whole: "
                    "use the spectral density or the pair correlation",
                    intensity_of(process) * window->volume);
    TRY(prepare(process, (struct patterns){&empty, 1}, job, arena, &scoring));
    TRY(score_subpatterns(&scoring, job));

    restriction->spectrum = scoring.discretisation.spectrum;
    restriction->region = scoring.tiling.batches[0].region;
    restriction->split = scoring.splits[0].split;
    restriction->work = scoring.workspaces;
    /* The empty pattern has probability exp(-background mass) / det(I + L). */
    double background = scoring.background;
    restriction->log_determinant = -scoring.subpattern_scores[0] -
                                   background * restriction->region->nystrom.integrals.p +
                                   (1 - background) * scoring.tiling.offsets[0].missed_mass;
    return CDPP_OK;
}
