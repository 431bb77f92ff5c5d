/* Fitting: the host, and then the potential, its fluid and the log-likelihood. */
#include "model/gibbs/plots.h"

#include "model/kinds.h"
#include "pattern/groups.h"

/* The fit's own log-likelihood is rougher than a score, and takes about half a second. */
static const struct effort fit_effort = {0.8, 3e6};

/* Patterns with one intensity and one window share a normaliser, and so most of their error. */
static cdpp_status sum_scores(const struct fieldwork *fieldwork, const struct traits *traits,
                              struct fit_request request, cdpp_rng *rng, const struct job *job,
                              struct arena *scratch, struct noisy *sum)
{
    size_t count = request.patterns.count, together = request.separate ? 1 : count;
    struct noisy *scores = NEW(scratch, struct noisy, count);
    struct effort effort = {fit_effort.error, fit_effort.steps * (double)together / (double)count};
    TRY(scratch->status);
    for (size_t i = 0; i < count; i += together) {
        struct model *own = NULL;
        TRY(dpp_gibbs_create(fieldwork->hosts[i], traits, &own));
        cdpp_status status = dpp_gibbs_add_scores(
            as_gibbs(own), (struct pattern){0},
            (struct patterns){request.patterns.items + i, together}, effort, rng, job, scores + i);
        dpp_model_free(own);
        TRY(status);
    }
    struct groups groups;
    TRY(dpp_group_by_window(request.patterns, scratch, &groups));
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++)
        for (const size_t *i = group->members; i < group->members + group->count; i++) {
            sum->value += scores[*i].value;
            sum->variance += (request.separate ? 1 : (double)group->count) * scores[*i].variance;
        }
    return CDPP_OK;
}

static cdpp_status tell(const struct traits *traits, double log_likelihood, size_t patterns,
                        struct report *report)
{
    const struct lesson *lesson = &traits->lesson;
    double objective = -log_likelihood / (double)patterns;
    report->log_likelihood = log_likelihood;
    report->df = lesson->df;
    if (lesson->held)
        dpp_report_warn(
            report, CDPP_WARNING_UNMIXED,
            "the points are close to a crystal, where a Markov chain does not mix; the "
            "potential was kept weak enough for one, so they are more regular than the fit says");
    if (lesson->held || !lesson->settled)
        dpp_report_warn(
            report, CDPP_WARNING_NOT_CONVERGED,
            "the search for the potential ended short of its best, so the points may be "
            "more regular than the fit says");
    /* The chains give the gradient and not the objective, so the history has only its end. */
    return dpp_report_solver(report, objective, &objective, 1,
                             lesson->settled && !lesson->held ? CDPP_STOP_CONVERGED
                                                              : CDPP_STOP_MAX_ITERATIONS);
}

static cdpp_status learn(struct fieldwork *fieldwork, struct fit_request request,
                         const struct job *job, struct traits *traits, struct noisy *log_likelihood)
{
    cdpp_rng rng = dpp_rng_seeded(~job->options->seed); /* not that of a draw, or of a score */
    struct job quiet = *job;
    quiet.quiet = true;
    TRY(dpp_fieldwork_plots(request.patterns, fieldwork));
    *traits = (struct traits){fieldwork->peak, fieldwork->jacobian,
                              .fraction_used = fieldwork->fraction_used};
    TRY(dpp_gibbs_learn(fieldwork->plots, fieldwork->plot_count, &rng, job, &traits->lesson));
    TRY(dpp_fluid_measure(&traits->lesson.law, 1, dpp_rng_split(&rng), job, &traits->fluid));
    return sum_scores(fieldwork, traits, request, &rng, &quiet, &fieldwork->arena, log_likelihood);
}

cdpp_status dpp_gibbs_fit_on(const struct model *host, struct fit_request request,
                             const struct job *job, struct report *report, double *error,
                             struct model **model)
{
    struct fieldwork fieldwork = {0};
    struct traits traits;
    struct noisy log_likelihood = {0};
    cdpp_status status = dpp_fieldwork_start(host, request, &fieldwork);
    if (status == CDPP_OK)
        status = learn(&fieldwork, request, job, &traits, &log_likelihood);
    dpp_fieldwork_free(&fieldwork);
    TRY(status);
    *error = sqrt(log_likelihood.variance);
    TRY(tell(&traits, log_likelihood.value, request.patterns.count, report));
    return dpp_gibbs_create(host, &traits, model);
}

cdpp_status dpp_gibbs_score_host(const struct model *host, struct fit_request request,
                                 const struct job *job, double *log_likelihood)
{
    size_t count = request.patterns.count, together = request.separate ? 1 : count;
    struct fieldwork fieldwork = {0};
    double *scores = NEW(&fieldwork.arena, double, count);
    bool exact = true;
    cdpp_status status = dpp_fieldwork_start(host, request, &fieldwork);
    for (size_t i = 0; status == CDPP_OK && i < count; i += together)
        status = fieldwork.hosts[i]->operations->score(
            fieldwork.hosts[i], (struct patterns){request.patterns.items + i, together}, job,
            &fieldwork.arena, scores + i, &exact);
    *log_likelihood = 0;
    for (size_t i = 0; status == CDPP_OK && i < count; i++)
        *log_likelihood += scores[i];
    dpp_fieldwork_free(&fieldwork);
    return status;
}

/* The potential's degrees of freedom stand in place of those of the host's spectrum, which are its
 * balls that have any weight. */
cdpp_status dpp_gibbs_take_over(const struct model *host, const struct report *own,
                                struct report *report)
{
    struct numbers weights = host->operations->parameter(host, CDPP_PARAMETER_WEIGHTS);
    double df = report->df;
    for (size_t j = 0; j < weights.count; j++)
        df -= weights.values[j] > 0;
    dpp_report_withdraw(report, CDPP_WARNING_MOST_REPULSION);
    TRY(dpp_report_take_over(report, own));
    report->df = fmax(df, 1) + own->df;
    return CDPP_OK;
}

static cdpp_status fit(struct fit_request request, const struct job *job, struct report *report,
                       struct model **model)
{
    size_t dimension = request.patterns.items->window->dimension;
    if (dimension > 3)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "a Gibbs model needs 1 to 3 dimensions, and the points have %zu", dimension);
    struct model *host = NULL;
    struct report own = {0};
    double error;
    cdpp_status status = dpp_model_kind(CDPP_MODEL_STATIONARY)->fit(request, job, report, &host);
    if (status == CDPP_OK)
        status = dpp_gibbs_fit_on(host, request, job, &own, &error, model);
    if (status == CDPP_OK)
        status = dpp_gibbs_take_over(host, &own, report);
    dpp_model_free(host);
    return dpp_arena_finish(&own.arena, status);
}

const struct model_kind dpp_gibbs_kind = {fit, dpp_gibbs_read};
