/* Scoring a Poisson trend on patterns that it has not seen. */
#include "select/choice.h"

#include "process/score.h"

enum {
    FOLDS = 2 /* the question is only whether a trend repeats at all */
};

static const double largest_fold = 0.75;

bool dpp_has_replicates(struct patterns patterns)
{
    double totals[FOLDS] = {0};
    for (size_t i = 0; i < patterns.count; i++)
        totals[i % FOLDS] += (double)patterns.items[i].count;
    return largest_of(totals, FOLDS) <= largest_fold * (double)dpp_patterns_total(patterns);
}

static cdpp_status score_fold(const struct process_estimator *whole, size_t fold, cdpp_trend kind,
                              struct arena *scratch, double *score)
{
    struct patterns patterns = whole->patterns;
    const struct job *job = whole->job;
    struct pattern *items = NEW(scratch, struct pattern, patterns.count);
    double *scores = NEW(scratch, double, patterns.count);
    TRY(scratch->status);
    size_t kept = 0, last = patterns.count;
    for (size_t i = 0; i < patterns.count; i++)
        items[i % FOLDS == fold ? --last : kept++] = patterns.items[i];

    struct process_estimator estimator = dpp_process_estimator(
        (struct patterns){items, kept}, whole->relative != NULL, job, scratch);
    struct patterns held_out = {items + kept, patterns.count - kept};
    struct estimate estimate;
    bool exact = true;
    TRY(dpp_estimate_trend(&estimator, kind, NULL, &estimate));
    TRY(dpp_process_score(&estimate.process, held_out, true, job, scores, &exact));
    for (size_t i = 0; i < held_out.count; i++)
        *score += scores[i];
    return CDPP_OK;
}

cdpp_status dpp_trend_repeats(const struct process_estimator *estimator, cdpp_trend kind,
                              bool *answer)
{
    double flat = 0, trended = 0;
    cdpp_status status = CDPP_OK;
    for (size_t fold = 0; fold < FOLDS && status == CDPP_OK; fold++) {
        struct arena scratch = {0};
        status = score_fold(estimator, fold, CDPP_TREND_NONE, &scratch, &flat);
        if (status == CDPP_OK)
            status = score_fold(estimator, fold, kind, &scratch, &trended);
        dpp_arena_free(&scratch);
    }
    *answer = status == CDPP_OK && trended > flat;
    return status == CDPP_ERROR_DATA ? CDPP_OK : status;
}
