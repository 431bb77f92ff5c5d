#include "model/auto/contest.h"

#include "model/rkhs/fit.h"
#include "model/stationary/score.h"

#include <stdio.h>

/* What interaction costs on one pattern: about one Poisson pattern in twenty gains so much. */
static const double interaction_penalty = 2.5;

/* Held-out scores are noisy, so a richer model must win by this much for interaction, and as much
 * again for each term of a trend. The paper's model also picked its settings on the same folds. */
static const double step_margin = 1, rkhs_margin = 4;

static size_t fold_total(struct patterns patterns, size_t fold)
{
    size_t total = 0;
    for (size_t i = fold; i < patterns.count; i += dpp_fold_count(patterns.count))
        total += patterns.items[i].count;
    return total;
}

/* If one fold has nearly all the points, the rest say nothing of a fit to the whole. */
static bool has_replicates(struct patterns patterns)
{
    double total = (double)dpp_patterns_total(patterns);
    for (size_t fold = 0; fold < dpp_fold_count(patterns.count); fold++)
        if ((double)fold_total(patterns, fold) > 0.75 * total)
            return false;
    return true;
}

cdpp_status dpp_contest_begin(struct patterns patterns, const struct job *job,
                              struct report *report, struct contest *contest)
{
    *contest = (struct contest){
        .patterns = patterns, .job = *job, .report = report, .held_out = has_replicates(patterns)};
    contest->entrants = NEW(&contest->arena, struct entrant, DPP_MAX_CANDIDATES);
    contest->rkhs_report = NEW(&contest->arena, struct report, 1);
    return contest->arena.status;
}

void dpp_contest_end(struct contest *contest)
{
    dpp_model_free(contest->rkhs);
    if (contest->rkhs_report)
        dpp_arena_free(&contest->rkhs_report->arena);
    dpp_arena_free(&contest->arena);
}

struct entrant *dpp_contest_enter(struct contest *contest, cdpp_model kind, cdpp_trend trend)
{
    struct candidate *record = &contest->report->candidates[contest->report->candidate_count++];
    bool flat = trend == CDPP_TREND_NONE;
    snprintf(record->name, sizeof record->name, "%s%s%s", cdpp_model_name(kind), flat ? "" : "+",
             flat ? "" : cdpp_trend_name(trend));
    record->score = NAN;
    struct entrant *entrant = &contest->entrants[contest->count++];
    *entrant = (struct entrant){.kind = kind, .trend = trend, .record = record, .score = NAN};
    return entrant;
}

void dpp_contest_skip(struct entrant *entrant, const char *reason)
{
    snprintf(entrant->record->note, sizeof entrant->record->note, "skipped: %.500s", reason);
}

/* Puts the fold's patterns after the others, and returns how many those others are. */
static size_t set_fold_apart(struct patterns patterns, size_t fold, struct pattern *items)
{
    size_t folds = dpp_fold_count(patterns.count), kept = 0, last = patterns.count;
    for (size_t i = 0; i < patterns.count; i++)
        items[i % folds == fold ? --last : kept++] = patterns.items[i];
    return kept;
}

static cdpp_status score_fold(const struct contest *contest, const struct entrant *entrant,
                              size_t fold, struct arena *scratch, double *sum)
{
    size_t count = contest->patterns.count;
    struct pattern *items = NEW(scratch, struct pattern, count);
    double *scores = NEW(scratch, double, count);
    TRY(scratch->status);
    size_t kept = set_fold_apart(contest->patterns, fold, items);

    struct job job = contest->job;
    struct estimate estimate;
    bool exact = true;
    job.quiet = true;
    TRY(dpp_estimate((struct patterns){items, kept}, entrant->kind, entrant->trend,
                     &entrant->estimate.iterate, &job, scratch, &estimate));
    TRY(dpp_process_score(&estimate.process, (struct patterns){items + kept, count - kept}, true,
                          &job, scores, &exact));
    for (size_t i = 0; i < count - kept; i++)
        *sum += scores[i];
    return CDPP_OK;
}

static cdpp_status cross_validate(const struct contest *contest, struct entrant *entrant)
{
    size_t folds = dpp_fold_count(contest->patterns.count);
    double sum = 0;
    for (size_t fold = 0; fold < folds; fold++) {
        struct arena scratch = {0};
        TRY(dpp_job_progress(&contest->job, "comparing", (double)fold / (double)folds));
        TRY(dpp_arena_finish(&scratch, score_fold(contest, entrant, fold, &scratch, &sum)));
    }
    entrant->score = sum;
    return CDPP_OK;
}

/* A trend pays Schwarz's penalty. */
static cdpp_status judge_process(struct contest *contest, struct entrant *entrant)
{
    TRY(dpp_estimate(contest->patterns, entrant->kind, entrant->trend, NULL, &contest->job,
                     &contest->arena, &entrant->estimate));
    double interacts = entrant->kind == CDPP_MODEL_STATIONARY;
    double terms = (double)dpp_trend_size(&entrant->estimate.process.trend);
    if (contest->held_out) {
        entrant->margin = step_margin * (interacts + terms);
        return cross_validate(contest, entrant);
    }
    entrant->score = entrant->estimate.log_likelihood - interacts * interaction_penalty -
                     terms * log((double)dpp_patterns_total(contest->patterns)) / 2;
    return CDPP_OK;
}

static cdpp_status judge_rkhs(struct contest *contest, struct entrant *entrant)
{
    double *scores = NEW(&contest->arena, double, contest->patterns.count);
    TRY(contest->arena.status);
    TRY(dpp_rkhs_fit(contest->patterns, &contest->job, contest->rkhs_report, scores,
                     &contest->rkhs));
    entrant->margin = rkhs_margin;
    entrant->score = 0;
    for (size_t i = 0; i < contest->patterns.count; i++)
        entrant->score += scores[i];
    return CDPP_OK;
}

cdpp_status dpp_contest_judge(struct contest *contest, struct entrant *entrant)
{
    TRY(entrant->kind == CDPP_MODEL_RKHS ? judge_rkhs(contest, entrant)
                                         : judge_process(contest, entrant));
    struct candidate *record = entrant->record;
    record->score = entrant->score / (double)contest->patterns.count;
    if (contest->held_out)
        snprintf(record->note, sizeof record->note, "held-out log-likelihood, %zu folds",
                 dpp_fold_count(contest->patterns.count));
    else
        snprintf(record->note, sizeof record->note, "penalised log-likelihood");
    return CDPP_OK;
}
