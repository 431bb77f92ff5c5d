/* Which candidates are worth their time, and which of them wins. */
#include "model/auto/auto.h"

#include "model/auto/contest.h"
#include "model/auto/misfit.h"
#include "model/clustering.h"
#include "model/stationary/model.h"

#include <stdio.h>

enum {
    LEAST_RKHS_PATTERNS = 4,
    LARGEST_RKHS_PATTERN = 400
};

/* A regular pattern shows a trend more clearly than a Poisson likelihood can see. So a trend is
 * tried with interaction while its Poisson gain, times this, would put it ahead. */
static const double trend_benefit = 2;

/* Interaction does not overturn so large a lead of a richer trend. */
static const double clear_lead = 10;

/* Tiles are sized for a trend's peak, so work grows with the ratio of that to the mean. */
static const double steepest_trend = 30;

/* What the data cannot support is skipped. A limit also stops the whole choice if the candidate is
 * `essential`: the user would rather raise the limit than get a worse model. */
static cdpp_status judge_or_skip(struct contest *contest, struct entrant *entrant, bool essential)
{
    cdpp_status status = dpp_contest_judge(contest, entrant);
    bool excused = status == CDPP_ERROR_DATA || status == CDPP_ERROR_NUMERIC ||
                   status == CDPP_ERROR_UNSUPPORTED || (status == CDPP_ERROR_LIMIT && !essential);
    if (!excused)
        return status;
    dpp_contest_skip(entrant, cdpp_last_error());
    return CDPP_OK;
}

/* The first entrant always has a score. */
static const struct entrant *leader(const struct contest *contest, const struct entrant *left_out)
{
    const struct entrant *best = NULL;
    for (const struct entrant *entrant = contest->entrants;
         entrant < contest->entrants + contest->count; entrant++)
        if (entrant != left_out && !isnan(entrant->score) &&
            (!best || standing_of(entrant) > standing_of(best)))
            best = entrant;
    return best;
}

static cdpp_status enter_poissons(struct contest *contest)
{
    cdpp_trend asked = contest->job.options->trend;
    struct entrant *first = dpp_contest_enter(contest, CDPP_MODEL_POISSON,
                                              asked == CDPP_TREND_AUTO ? CDPP_TREND_NONE : asked);
    cdpp_status status = dpp_contest_judge(contest, first);
    if (status == CDPP_ERROR_DATA && contest->held_out) {
        contest->held_out = false; /* the trend that was asked for needs all the points */
        status = dpp_contest_judge(contest, first);
    }
    TRY(status);
    if (asked != CDPP_TREND_AUTO)
        return CDPP_OK;
    TRY(judge_or_skip(contest, dpp_contest_enter(contest, CDPP_MODEL_POISSON, CDPP_TREND_LINEAR),
                      false));
    return judge_or_skip(
        contest, dpp_contest_enter(contest, CDPP_MODEL_POISSON, CDPP_TREND_QUADRATIC), false);
}

static bool is_too_steep(const struct contest *contest, const struct entrant *poisson)
{
    double mean =
        (double)dpp_patterns_total(contest->patterns) / dpp_patterns_volume(contest->patterns);
    return poisson->estimate.process.background > steepest_trend * mean;
}

/* NULL if that Poisson entrant's trend could win, given interaction. */
static const char *objection_to_trend(const struct contest *contest, const struct entrant *poisson)
{
    if (isnan(poisson->score))
        return "the trend could not be estimated";
    for (const struct entrant *simpler = contest->entrants; simpler < poisson; simpler++) {
        double gain = poisson->estimate.log_likelihood - simpler->estimate.log_likelihood;
        if (standing_of(poisson) + (trend_benefit - 1) * gain < standing_of(simpler))
            return "the points show too little of this trend";
    }
    for (const struct entrant *richer = poisson + 1; richer->kind == CDPP_MODEL_POISSON; richer++)
        if (standing_of(richer) > standing_of(poisson) + clear_lead &&
            !is_too_steep(contest, richer))
            return "a richer trend fits clearly better";
    return is_too_steep(contest, poisson)
               ? "the trend is too steep, leaving most of the window empty"
               : NULL;
}

static cdpp_status object_to_clusters(const struct contest *contest, const struct entrant *poisson,
                                      const char **objection)
{
    struct model *model = NULL;
    bool clusters = false;
    TRY(dpp_stationary_create(&poisson->estimate.process, contest->patterns.items[0].window,
                              &model));
    cdpp_status status = dpp_clusters_at_every_scale(contest->patterns, model, &clusters);
    dpp_model_free(model);
    *objection = clusters ? "the points cluster, even at the shortest distances" : NULL;
    return status;
}

static cdpp_status enter_stationaries(struct contest *contest)
{
    size_t poissons = contest->count;
    for (size_t i = 0; i < poissons; i++) {
        const struct entrant *poisson = &contest->entrants[i];
        struct entrant *entrant = dpp_contest_enter(contest, CDPP_MODEL_STATIONARY, poisson->trend);
        const char *objection = i > 0 ? objection_to_trend(contest, poisson) : NULL;
        if (!objection)
            TRY(object_to_clusters(contest, poisson, &objection));
        if (objection)
            dpp_contest_skip(entrant, objection);
        else
            TRY(judge_or_skip(contest, entrant, i == 0));
    }
    return CDPP_OK;
}

/* NULL if the data could support the paper's model. */
static const char *objection_to_rkhs(const struct contest *contest)
{
    if (contest->job.options->trend != CDPP_TREND_AUTO)
        return "a trend was set";
    if (!contest->held_out || contest->patterns.count < LEAST_RKHS_PATTERNS)
        return "it needs at least four replicates to predict well";
    if (!dpp_patterns_share_window(contest->patterns))
        return "it needs all patterns in one window";
    if (dpp_patterns_largest(contest->patterns) > LARGEST_RKHS_PATTERN)
        return "the patterns are too large to tune it quickly";
    return NULL;
}

/* It has far more to learn than the others, so it can only win by what they miss. */
static cdpp_status enter_rkhs(struct contest *contest)
{
    const struct process *best = &leader(contest, NULL)->estimate.process;
    struct entrant *entrant = dpp_contest_enter(contest, CDPP_MODEL_RKHS, CDPP_TREND_NONE);
    const char *objection = objection_to_rkhs(contest);
    bool misfit = true;
    if (!objection && best->spectrum.dimension <= 3)
        TRY(dpp_find_misfit(contest->patterns, &best->trend, &misfit));
    if (!objection && misfit)
        return judge_or_skip(contest, entrant, false);
    dpp_contest_skip(entrant, objection
                                  ? objection
                                  : "the points show no structure that the simpler models miss");
    return CDPP_OK;
}

static void explain(const struct contest *contest, const struct entrant *winner)
{
    char *text = contest->report->choice;
    size_t size = sizeof contest->report->choice;
    const struct entrant *next = leader(contest, winner);
    const char *measure = contest->held_out ? "held-out" : "penalised";
    if (!next) {
        snprintf(text, size, "%s is the only model that the data support", winner->record->name);
        return;
    }
    for (const struct entrant *other = contest->entrants;
         other < contest->entrants + contest->count; other++)
        if (other != winner && other->score > next->score)
            next = other;
    double lead = winner->record->score - next->record->score;
    if (lead >= 0)
        snprintf(text, size, "%s has the best %s log-likelihood, %.2f per pattern above %s",
                 winner->record->name, measure, lead, next->record->name);
    else
        snprintf(
            text, size,
            "%s is simpler than %s, whose %s log-likelihood is higher by only %.2f per pattern",
            winner->record->name, next->record->name, measure, -lead);
}

static cdpp_status hold(struct contest *contest, struct model **model)
{
    TRY(enter_poissons(contest));
    TRY(enter_stationaries(contest));
    TRY(enter_rkhs(contest));

    const struct entrant *winner = leader(contest, NULL);
    explain(contest, winner);
    if (winner->kind != CDPP_MODEL_RKHS)
        return dpp_estimate_conclude(&winner->estimate, contest->patterns.items[0].window,
                                     contest->report, model);
    *model = dpp_model_share(contest->rkhs);
    return dpp_report_take_over(contest->report, contest->rkhs_report);
}

cdpp_status dpp_choose_model(struct patterns patterns, const struct job *job, struct report *report,
                             struct model **model)
{
    struct contest contest;
    cdpp_status status = dpp_contest_begin(patterns, job, report, &contest);
    if (status == CDPP_OK)
        status = hold(&contest, model);
    dpp_contest_end(&contest);
    return status;
}
