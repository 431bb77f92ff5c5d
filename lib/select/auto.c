/* Applies the rules of select/rules.c. */
#include "select/select.h"

#include "select/choice.h"
#include "select/constants.h"

/* A candidate that is skipped is named for the trend that it would have had. */
static cdpp_trend likely_trend(const struct choice *choice)
{
    const struct candidate *best = dpp_selection_best(&choice->selection, interacts, NULL);
    if (choice->rule->model != CDPP_MODEL_STATIONARY ||
        choice->rule->geometry > CDPP_GEOMETRY_LINEAR)
        return CDPP_TREND_NONE;
    return (best ? best : choice->poisson)->estimate.process.trend.kind;
}

static cdpp_status consider(struct choice *choice, const struct rule *rule)
{
    choice->rule = rule;
    const char *reason = rule->objection ? rule->objection(choice) : NULL;
    if (reason && reason != dpp_unlisted)
        dpp_candidate_skip(add_candidate(choice, likely_trend(choice)), reason);
    return reason ? CDPP_OK : rule->add(choice);
}

/* A geometry that was set is fitted whatever the objections, and no other. */
static cdpp_status add_processes(struct choice *choice)
{
    for (const struct rule *rule = dpp_processes; rule->add; rule++) {
        choice->rule = rule;
        if (!geometry_is_set(choice) || rule->model == CDPP_MODEL_POISSON)
            TRY(consider(choice, rule));
        else if (rule->geometry == choice->options->geometry)
            TRY(dpp_add_thinned(choice));
    }
    for (size_t i = 0; i < choice->trend_count && geometry_is_set(choice); i++)
        dpp_candidate_skip(&choice->selection.candidates[i], "a geometry was set");
    return CDPP_OK;
}

static cdpp_status finish(struct choice *choice, struct candidate *candidate)
{
    struct selection *selection = &choice->selection;
    if (choice->pairs.clustered && !geometry_is_set(choice))
        candidate->estimate.rough = false; /* its repulsion is too short to gain by larger tiles */
    cdpp_status status =
        dpp_estimate_finish(selection->estimator.job, &selection->arena, &candidate->estimate);
    return dpp_candidate_settle(selection, candidate, status,
                                geometry_is_set(choice) || status == CDPP_ERROR_LIMIT);
}

/* Small tiles miss a part of the gain, so a candidate that is just behind may yet win. */
static cdpp_status finish_best(struct choice *choice)
{
    struct candidate *best = dpp_selection_best(&choice->selection, interacts, NULL);
    struct candidate *next = dpp_selection_best(&choice->selection, interacts, best);
    if (!best)
        return CDPP_OK;
    bool tie = next && best->score - next->score < near_tie;
    TRY(finish(choice, best));
    return next && (tie || isnan(best->score)) ? finish(choice, next) : CDPP_OK;
}

/* Clusters are a misfit too, and have a warning of their own. */
static cdpp_status add_rivals_or_warn(struct choice *choice)
{
    struct selection *selection = &choice->selection;
    const struct candidate *best = dpp_selection_best(selection, is_finished, NULL);
    if (best && choice->dimension <= 3 && (interacts(best) || !choice->pairs.clustered))
        TRY(dpp_find_misfit(selection->estimator.patterns, &best->estimate, &choice->misfit));
    for (const struct rule *rule = dpp_rivals; rule->add; rule++)
        TRY(consider(choice, rule));
    if (choice->misfit.what && dpp_selection_best(selection, is_finished, NULL) == best)
        dpp_report_warn(selection->report, CDPP_WARNING_MISFIT,
                        "structure remains that no model took up: %s; a covariate may explain it",
                        choice->misfit.what);
    return CDPP_OK;
}

static struct choice begin(struct fit_request request, const struct job *job)
{
    return (struct choice){.options = job->options,
                           .request = request,
                           .points = (double)dpp_patterns_total(request.patterns),
                           .dimension = request.patterns.items[0].window->dimension};
}

static cdpp_status choose(struct choice *choice, struct model **model)
{
    TRY(add_processes(choice));
    TRY(finish_best(choice));
    TRY(add_rivals_or_warn(choice));
    return dpp_selection_conclude(&choice->selection, model);
}

cdpp_status dpp_choose_model(struct fit_request request, const struct job *job,
                             struct report *report, struct model **model)
{
    struct choice choice = begin(request, job);
    cdpp_status status = dpp_selection_begin(request, job, report, &choice.selection);
    if (status == CDPP_OK)
        status = choose(&choice, model);
    dpp_selection_end(&choice.selection);
    return status;
}

cdpp_status dpp_favours_interaction(struct patterns patterns, const struct job *job, bool *answer)
{
    struct fit_request request = {.patterns = patterns};
    struct choice choice = begin(request, job);
    struct report report = {0};
    cdpp_status status = dpp_selection_begin(request, job, &report, &choice.selection);
    for (const struct rule *rule = dpp_processes;
         status == CDPP_OK && rule->geometry == CDPP_GEOMETRY_NONE; rule++)
        status = consider(&choice, rule);
    const struct candidate *best = dpp_selection_best(&choice.selection, NULL, NULL);
    *answer = best && interacts(best);
    dpp_selection_end(&choice.selection);
    return dpp_arena_finish(&report.arena, status);
}
