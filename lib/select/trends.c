/* The candidates that differ in their trend. */
#include "select/choice.h"

#include "select/constants.h"

/* The evidence takes the points as independent, and so takes clusters for a trend. Replicates tell
 * the two apart, since clusters do not repeat. In one pattern only their size can. */
static cdpp_status is_real(const struct choice *choice, const struct estimate *trend, bool *answer)
{
    cdpp_trend kind = trend->process.trend.kind;
    *answer = kind != CDPP_TREND_SMOOTH || choice->points >= least_points_per_df * trend->df;
    return dpp_has_replicates(choice->selection.estimator.patterns)
               ? dpp_trend_repeats(&choice->selection.estimator, kind, answer)
               : CDPP_OK;
}

/* Finds the best Poisson candidate, and what close pairs say beside it. */
static cdpp_status screen_poisson(struct choice *choice)
{
    struct selection *selection = &choice->selection;
    struct patterns patterns = selection->estimator.patterns;
    TRY(dpp_screen_pairs(patterns, &selection->candidates->estimate, &choice->pairs));
    for (bool real = false; !real;) {
        struct candidate *best = dpp_selection_best(selection, NULL, NULL);
        choice->poisson = best;
        if (best == selection->candidates)
            return CDPP_OK;
        real = !choice->pairs.clustered;
        if (!real)
            TRY(is_real(choice, &best->estimate, &real));
        if (!real)
            dpp_candidate_skip(best, "it follows clusters of points, and not a trend");
    }
    return dpp_screen_pairs(patterns, &choice->poisson->estimate, &choice->pairs);
}

cdpp_status dpp_add_poisson(struct choice *choice)
{
    struct selection *selection = &choice->selection;
    cdpp_trend asked = choice->options->trend;
    choice->trend_count = asked == CDPP_TREND_AUTO ? COUNT_OF(trend_kinds) : 1;
    for (size_t i = 0; i < choice->trend_count; i++) {
        cdpp_trend kind = asked == CDPP_TREND_AUTO ? trend_kinds[i] : asked;
        struct candidate *candidate = add_candidate(choice, kind);
        cdpp_status status =
            dpp_estimate_trend(&selection->estimator, kind, NULL, &candidate->estimate);
        TRY(dpp_candidate_settle(selection, candidate, status, i == 0));
    }
    return screen_poisson(choice);
}

/* Counts vary less under repulsion, so a trend that Poisson regression doubts may now be clear. */
static cdpp_status weigh_trends(struct choice *choice, const struct estimate *given)
{
    struct selection *selection = &choice->selection;
    choice->trend = choice->trends;
    for (size_t i = 0; i < choice->trend_count; i++) {
        const struct candidate *poisson = &selection->candidates[i];
        struct estimate *trend = &choice->trends[i];
        trend->trend_evidence = -INFINITY;
        if (!isnan(poisson->score))
            TRY(dpp_estimate_trend(&selection->estimator, poisson->estimate.process.trend.kind,
                                   given, trend));
        if (trend->trend_evidence > choice->trend->trend_evidence)
            choice->trend = trend;
    }
    return CDPP_OK;
}

cdpp_status dpp_try_interaction(struct choice *choice, const struct estimate *trend,
                                const struct candidate *near)
{
    struct selection *selection = &choice->selection;
    bool first = !dpp_selection_best(selection, interacts, NULL);
    struct candidate *candidate = add_candidate(choice, trend->process.trend.kind);
    cdpp_status status = dpp_estimate_roughly(&selection->estimator, trend, choice->rule->geometry,
                                              near ? &near->estimate : NULL, &candidate->estimate);
    /* The user would rather raise a limit than get a worse model. */
    return dpp_candidate_settle(selection, candidate, status,
                                first && (geometry_is_set(choice) || status == CDPP_ERROR_LIMIT));
}

cdpp_status dpp_add_thinned(struct choice *choice)
{
    cdpp_geometry geometry = choice->rule->geometry;
    const struct candidate *plainest = choice->selection.candidates;
    bool outdone = choice->poisson->score - plainest->score >
                   clear_lead + clear_lead_per_point * choice->points;
    if (outdone && geometry <= CDPP_GEOMETRY_LINEAR) {
        dpp_candidate_skip(add_candidate(choice, CDPP_TREND_NONE), "a trend fits far better");
        plainest = choice->poisson;
    }
    TRY(dpp_try_interaction(choice, &plainest->estimate, NULL));
    struct candidate *first = dpp_selection_best(&choice->selection, interacts, NULL);
    /* Among clusters the repulsion is too short to steady the counts that a trend rests on. */
    if (!first || (choice->pairs.clustered && plainest == choice->poisson))
        return CDPP_OK;
    TRY(weigh_trends(choice, &first->estimate));
    cdpp_trend kind = choice->trend->process.trend.kind;
    if (kind == plainest->estimate.process.trend.kind && kind != CDPP_TREND_SMOOTH)
        return CDPP_OK;
    if (kind == plainest->estimate.process.trend.kind) { /* the same candidate, better smoothed */
        struct estimate near = first->estimate;
        return dpp_candidate_settle(&choice->selection, first,
                                    dpp_estimate_roughly(&choice->selection.estimator,
                                                         choice->trend, geometry, &near,
                                                         &first->estimate),
                                    false);
    }
    return dpp_try_interaction(choice, choice->trend, NULL);
}
