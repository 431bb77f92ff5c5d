#include "select/selection.h"

#include "model/stationary/stationary.h"

#include <stdio.h>

cdpp_status dpp_selection_begin(struct fit_request request, const struct job *job,
                                struct report *report, struct selection *selection)
{
    *selection = (struct selection){.report = report};
    selection->estimator =
        dpp_process_estimator(request.patterns, request.separate, job, &selection->arena);
    selection->candidates = NEW(&selection->arena, struct candidate, DPP_MAX_CANDIDATES);
    return selection->arena.status;
}

void dpp_selection_end(struct selection *selection)
{
    for (size_t i = 0; i < selection->count; i++) {
        dpp_model_free(selection->candidates[i].model);
        if (selection->candidates[i].report)
            dpp_arena_free(&selection->candidates[i].report->arena);
    }
    dpp_arena_free(&selection->arena);
}

/* "stationary+linear" has a linear trend, and "stationary/linear" a linear geometry. */
struct candidate *dpp_selection_add(struct selection *selection, cdpp_model kind, cdpp_trend trend,
                                    cdpp_geometry geometry, double cost)
{
    struct candidate_record *record =
        &selection->report->candidates[selection->report->candidate_count++];
    bool flat = trend == CDPP_TREND_NONE, plain = geometry == CDPP_GEOMETRY_NONE;
    snprintf(record->name, sizeof record->name, "%s%s%s%s%s", cdpp_model_name(kind),
             flat ? "" : "+", flat ? "" : cdpp_trend_name(trend), plain ? "" : "/",
             plain ? "" : cdpp_geometry_name(geometry));
    struct candidate *candidate = &selection->candidates[selection->count++];
    candidate->record = record;
    candidate->cost = cost;
    candidate->score = record->score = NAN;
    return candidate;
}

void dpp_candidate_skip(struct candidate *candidate, const char *reason)
{
    candidate->score = candidate->record->score = NAN;
    snprintf(candidate->record->note, sizeof candidate->record->note, "skipped: %.500s", reason);
}

static cdpp_status excuse(struct candidate *candidate, cdpp_status status, bool essential)
{
    candidate->broke_down = status == CDPP_ERROR_NUMERIC;
    if (!is_beyond_reach(status) || essential)
        return status;
    dpp_candidate_skip(candidate, cdpp_last_error());
    return CDPP_OK;
}

static void record(const struct selection *selection, struct candidate *candidate, double evidence,
                   const char *note)
{
    candidate->score = evidence - candidate->cost;
    candidate->record->score = candidate->score / (double)selection->estimator.patterns.count;
    snprintf(candidate->record->note, sizeof candidate->record->note, "%s", note);
}

cdpp_status dpp_candidate_settle(const struct selection *selection, struct candidate *candidate,
                                 cdpp_status status, bool essential)
{
    if (status != CDPP_OK)
        return excuse(candidate, status, essential);
    const struct estimate *estimate = &candidate->estimate;
    double occam_factor = estimate->log_occam_factor;
    if (!isfinite(occam_factor) && !essential) {
        dpp_candidate_skip(candidate, "the points are too few for this trend");
        return CDPP_OK;
    }
    record(selection, candidate,
           estimate->log_likelihood + (isfinite(occam_factor) ? occam_factor : 0),
           estimate->rough ? "penalised log-likelihood, on small tiles"
                           : "penalised log-likelihood");
    return CDPP_OK;
}

cdpp_status dpp_candidate_validate(struct selection *selection, struct candidate *candidate,
                                   dpp_validated_fit fit)
{
    struct patterns patterns = selection->estimator.patterns;
    double *scores = NEW(&selection->arena, double, patterns.count), sum = 0;
    candidate->report = NEW(&selection->arena, struct report, 1);
    TRY(selection->arena.status);
    cdpp_status status =
        fit(patterns, selection->estimator.job, candidate->report, scores, &candidate->model);
    if (status != CDPP_OK)
        return excuse(candidate, status, false);
    for (size_t i = 0; i < patterns.count; i++)
        sum += scores[i];
    record(selection, candidate, sum, "held-out log-likelihood, less a margin");
    return CDPP_OK;
}

struct candidate *dpp_selection_best(const struct selection *selection,
                                     bool (*passes)(const struct candidate *candidate),
                                     const struct candidate *left_out)
{
    struct candidate *best = NULL;
    for (size_t i = 0; i < selection->count; i++) {
        struct candidate *c = &selection->candidates[i];
        if (c != left_out && !isnan(c->score) && (!passes || passes(c)) &&
            (!best || c->score > best->score))
            best = c;
    }
    return best;
}

static void explain(const struct selection *selection, const struct candidate *winner)
{
    char *text = selection->report->choice;
    size_t size = sizeof selection->report->choice;
    const struct candidate *next = dpp_selection_best(selection, is_finished, winner);
    if (next)
        snprintf(text, size, "%s has the best %s log-likelihood, %.2f per pattern above %s",
                 winner->record->name, winner->model ? "held-out" : "penalised",
                 winner->record->score - next->record->score, next->record->name);
    else
        snprintf(text, size, "%s is the only model that the data support", winner->record->name);
}

/* A model that lost for want of a sound search might have won. */
static void doubt_losers(const struct selection *selection, const struct candidate *winner)
{
    for (size_t i = 0; i < selection->count; i++) {
        const struct candidate *loser = &selection->candidates[i];
        if (loser != winner &&
            (loser->broke_down || (interacts(loser) && ended_badly(&loser->estimate.minimum))))
            dpp_report_warn(selection->report, CDPP_WARNING_NOT_CONVERGED,
                            "not converged: the search for %s ended badly, and that model might "
                            "have fitted better; fit it alone to see why",
                            loser->record->name);
    }
}

cdpp_status dpp_selection_conclude(const struct selection *selection, struct model **model)
{
    const struct candidate *winner = dpp_selection_best(selection, is_finished, NULL);
    if (!winner)
        return FAIL(CDPP_ERROR_DATA, "no model with these options could be fitted to the data");
    explain(selection, winner);
    if (winner->model) {
        *model = dpp_model_retain(winner->model);
        TRY(dpp_report_take_over(selection->report, winner->report));
    } else {
        TRY(dpp_stationary_conclude(&winner->estimate, selection->estimator.patterns,
                                    selection->report, model));
    }
    doubt_losers(selection, winner);
    return CDPP_OK;
}
