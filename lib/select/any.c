/* The automatic choice hosts the Gibbs model, so the two share a trend and a map, and only their
 * repulsion is compared. */
#include "select/any.h"

#include "model/gibbs/gibbs.h"
#include "select/constants.h"
#include "select/select.h"
#include "select/selection.h"

#include <stdio.h>

/* Unless the host is at its limit, or close pairs promise so many nats, a Gibbs model is not
 * fitted. tests/calibration/gibbs.c measures how often a DPP's points pass this, and how often the
 * Gibbs model then wins. */
static const double least_prospect = 2;

/* It must beat its host by a nat for each degree of freedom, as in Akaike's criterion, and by its
 * Monte Carlo error. A host that interacts has spent about so many degrees itself. Against one that
 * does not, it pays the cost of repulsion, as a DPP does. */
static const double host_df = 1;

static cdpp_status find_objection(const struct model *host, struct fit_request request,
                                  const struct report *report, const char **reason)
{
    double gain = 0;
    *reason = host->window->dimension > 3                   ? "it needs 1 to 3 dimensions"
              : !dpp_model_offers(host, OFFER_STATIONARITY) ? "the best model is not stationary"
                                                            : request.no_interaction;
    if (*reason || dpp_report_has(report, CDPP_WARNING_MOST_REPULSION))
        return CDPP_OK;
    TRY(dpp_gibbs_prospect(host, request, &gain));
    *reason =
        gain < least_prospect ? "close pairs are no scarcer than the best DPP has them" : NULL;
    return CDPP_OK;
}

static const struct candidate_record *leader(const struct report *report)
{
    const struct candidate_record *best = report->candidates;
    for (size_t i = 1; i < report->candidate_count; i++)
        if (report->candidates[i].score > best->score || isnan(best->score))
            best = &report->candidates[i];
    return best;
}

struct challenge {
    struct model *model;
    struct report report;
    double margin; /* over the host, in nats for all the patterns */
};

static cdpp_status challenge_host(const struct model *host, struct fit_request request,
                                  const struct job *job, struct challenge *challenge)
{
    double error, hosts;
    struct job quiet = *job;
    quiet.quiet = true;
    TRY(dpp_gibbs_fit_on(host, request, job, &challenge->report, &error, &challenge->model));
    TRY(dpp_gibbs_score_host(host, request, &quiet, &hosts));
    challenge->margin = challenge->report.log_likelihood - challenge->report.df - error -
                        (hosts - (host->interacts ? host_df : -INTERACTION_COST));
    return CDPP_OK;
}

static cdpp_status settle(struct challenge *challenge, size_t patterns,
                          struct candidate_record *record, struct report *report,
                          struct model **model)
{
    const struct candidate_record *best = leader(report);
    double margin = challenge->margin / (double)patterns;
    record->score = best->score + margin;
    snprintf(record->note, sizeof record->note,
             "penalised log-likelihood, less its Monte Carlo error");
    if (!(margin > 0))
        return CDPP_OK;
    struct candidate_record beaten = *best;
    snprintf(report->choice, sizeof report->choice,
             "gibbs has the best penalised log-likelihood, %.2f per pattern above %s", margin,
             beaten.name);
    TRY(dpp_gibbs_take_over(*model, &challenge->report, report));
    dpp_model_free(*model);
    *model = dpp_model_retain(challenge->model);
    return CDPP_OK;
}

cdpp_status dpp_choose_any(struct fit_request request, const struct job *job, struct report *report,
                           struct model **model)
{
    const char *reason;
    TRY(dpp_choose_model(request, job, report, model));
    TRY(find_objection(*model, request, report, &reason));
    struct candidate_record *record = &report->candidates[report->candidate_count++];
    *record = (struct candidate_record){"gibbs", .score = NAN};

    struct challenge challenge = {0};
    cdpp_status status = reason ? CDPP_OK : challenge_host(*model, request, job, &challenge);
    if (is_beyond_reach(status)) {
        reason = cdpp_last_error();
        status = CDPP_OK;
    }
    if (reason)
        snprintf(record->note, sizeof record->note, "skipped: %.500s", reason);
    else if (status == CDPP_OK)
        status = settle(&challenge, request.patterns.count, record, report, model);
    dpp_model_free(challenge.model);
    return dpp_arena_finish(&challenge.report.arena, status);
}
