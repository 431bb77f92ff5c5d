/* Making a likelihood fit, and computing with it. */
#include "fit/handles.h"

#include "fit/ignored.h"
#include "linalg/runtime.h"
#include "model/stationary/stationary.h"
#include "select/clustering.h"
#include "select/markers.h"
#include "select/regularity.h"
#include "select/rounding.h"
#include "select/select.h"
#include "support/check.h"
#include "words/verdicts.h"

#include <math.h>

cdpp_status dpp_fit_deliver(cdpp_status status, cdpp_likelihood_fit *made,
                            cdpp_likelihood_fit **fit)
{
    if (status != CDPP_OK) {
        cdpp_likelihood_fit_free(made);
        return status;
    }
    if (dpp_report_has(&made->report, CDPP_WARNING_MOST_REPULSION))
        dpp_estimates_censor(&made->report.estimates, made->model->window->dimension);
    dpp_word_fit(made, &made->conclusions);
    dpp_word_finding(made, made->report.finding, made->finding, sizeof made->finding);
    *fit = made;
    return CDPP_OK;
}

void cdpp_likelihood_fit_free(cdpp_likelihood_fit *fit)
{
    if (!fit)
        return;
    dpp_model_free(fit->model);
    dpp_arena_free(&fit->report.arena);
    dpp_arena_free(&fit->arena);
}

static void warn_of_input(const cdpp_dataset *dataset, struct report *report)
{
    struct patterns patterns = dpp_dataset_patterns(dataset);
    for (size_t i = 0; i < patterns.count; i++)
        if (patterns.items[i].window->estimated)
            dpp_report_warn(report, CDPP_WARNING_ESTIMATED_WINDOW,
                            "no window was given, so a box was estimated from the points; give the "
                            "true window if you know it");

    size_t duplicates = cdpp_dataset_dropped_duplicates(dataset);
    size_t outside = cdpp_dataset_dropped_outside(dataset);
    const char *ending = duplicates + outside == 1 ? "" : "s";
    if (duplicates > 0 && outside > 0)
        dpp_report_warn(report, CDPP_WARNING_DROPPED_POINTS,
                        "dropped %zu points: %zu repeated, and %zu outside the window",
                        duplicates + outside, duplicates, outside);
    else if (duplicates > 0)
        dpp_report_warn(report, CDPP_WARNING_DROPPED_POINTS, "dropped %zu duplicate point%s",
                        duplicates, ending);
    else if (outside > 0)
        dpp_report_warn(report, CDPP_WARNING_DROPPED_POINTS,
                        "dropped %zu point%s outside the window", outside, ending);
}

/* Fits without taking rounding for repulsion, and warns of what the model cannot hold. */
static cdpp_status fit_with_care(const cdpp_dataset *dataset, struct job job, struct report *report,
                                 struct model **model)
{
    struct patterns patterns = dpp_dataset_patterns(dataset);
    struct rounding_verdict rounding = {0};
    TRY(dpp_judge_rounding(dataset, &job, &rounding));
    struct fit_request request = {patterns, .no_interaction = rounding.no_interaction};
    TRY(dpp_model_fit(request, &job, report, model));

    TRY(dpp_warn_of_clustering(patterns, *model, report));
    TRY(dpp_warn_of_regularity(patterns, *model, report));
    if (*rounding.warning)
        dpp_report_warn(report, CDPP_WARNING_ROUNDED, "%s", rounding.warning);
    if (!dpp_patterns_share_window(patterns))
        dpp_report_warn(report, CDPP_WARNING_SEVERAL_WINDOWS,
                        "the patterns lie in several windows, and the model keeps only the first: "
                        "give the windows again to score, check or plot them");
    return CDPP_OK;
}

static cdpp_status sum_scores(const struct model *model, struct patterns patterns,
                              const struct job *job, struct arena *scratch, double *sum)
{
    double *scores = NEW(scratch, double, patterns.count);
    bool exact = true;
    TRY(scratch->status);
    TRY(model->operations->score(model, patterns, job, scratch, scores, &exact));
    *sum = 0;
    for (size_t i = 0; i < patterns.count; i++)
        *sum += scores[i];
    return CDPP_OK;
}

/* A figure that is beyond the arithmetic or the limits stays unknown, and costs nobody a fit. */
static cdpp_status unless_out_of_reach(cdpp_status status)
{
    return status == CDPP_ERROR_NUMERIC || status == CDPP_ERROR_LIMIT ? CDPP_OK : status;
}

/* The estimates, and the log-likelihood unless the fit came upon it. */
static cdpp_status complete_report(const struct model *model, struct patterns patterns,
                                   const struct job *job, struct report *report)
{
    struct arena scratch = {0};
    TRY(model->operations->estimates(model, &report->arena, &report->estimates));
    const struct interval_operations *intervals = model->operations->intervals;
    struct fit_request request = {.patterns = patterns};
    cdpp_status status =
        intervals ? intervals->errors(model, request, job, &scratch, &report->estimates) : CDPP_OK;
    TRY(unless_out_of_reach(dpp_arena_finish(&scratch, status)));
    if (!isnan(report->log_likelihood))
        return CDPP_OK;
    return unless_out_of_reach(dpp_arena_finish(
        &scratch, sum_scores(model, patterns, job, &scratch, &report->log_likelihood)));
}

static cdpp_status fit_dataset(const cdpp_dataset *dataset, const cdpp_options *options,
                               cdpp_likelihood_fit *fit)
{
    struct patterns patterns = dpp_dataset_patterns(dataset);
    struct report *report = &fit->report;
    size_t total = dpp_patterns_total(patterns);
    if (total == 0)
        return FAIL(CDPP_ERROR_DATA, "the dataset has no point at all, so there is nothing to fit");

    struct job job =
        dpp_job_start(options, options->kernel.callback || options->covariates.callback);
    TRY(dpp_job_poll(&job));
    warn_of_input(dataset, report);
    TRY(dpp_warn_of_rasters(&options->covariates, patterns, report));
    TRY(dpp_blame_rasters(fit_with_care(dataset, job, report, &fit->model), report));
    dpp_warn_of_ignored_options(options, cdpp_likelihood_fit_model(fit), report);
    TRY(complete_report(fit->model, patterns, &job, report));
    report->pattern_count = patterns.count;
    report->mean_count = (double)total / (double)patterns.count;
    fit->fingerprint = dpp_fingerprint(fit, dataset);

    for (size_t i = 0; options->warning && i < report->warning_count; i++)
        options->warning(options->warning_user, report->warnings[i].code,
                         report->warnings[i].message);
    return CDPP_OK;
}

cdpp_status cdpp_likelihood_fit_create(const cdpp_dataset *dataset, const cdpp_options *options,
                                       cdpp_likelihood_fit **fit)
{
    REQUIRE_OUTPUT(fit);
    REQUIRE(dataset);
    cdpp_likelihood_fit *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    return dpp_fit_deliver(fit_dataset(dataset, dpp_options_or_defaults(options), made), made, fit);
}

/* As dpp_fit_deliver, for a model that no fitting made. */
static cdpp_status deliver_built(cdpp_status status, cdpp_likelihood_fit *made,
                                 cdpp_likelihood_fit **fit)
{
    struct report *report = &made->report;
    report->mean_count = report->objective = report->log_likelihood = report->df = NAN;
    if (status == CDPP_OK)
        status =
            made->model->operations->estimates(made->model, &report->arena, &report->estimates);
    return dpp_fit_deliver(status, made, fit);
}

cdpp_status cdpp_likelihood_fit_create_family(cdpp_family family, double intensity, double alpha,
                                              double shape, const cdpp_window *window,
                                              cdpp_likelihood_fit **fit)
{
    REQUIRE_OUTPUT(fit);
    REQUIRE(window);
    struct spectrum spectrum;
    TRY(dpp_spectrum_family(window->dimension, family, intensity, alpha, shape, &spectrum));
    cdpp_likelihood_fit *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct process process = {.spectrum = spectrum, .trend = {.kind = CDPP_TREND_NONE}};
    return deliver_built(dpp_stationary_create(&process, window, &made->model), made, fit);
}

static cdpp_status keep_model(void *fit, struct cohort cohort)
{
    ((cdpp_likelihood_fit *)fit)->model = dpp_model_retain(cohort.model);
    return CDPP_OK;
}

cdpp_status cdpp_likelihood_fit_create_for_pattern(const cdpp_likelihood_fit *fit,
                                                   const cdpp_dataset *dataset, size_t pattern,
                                                   cdpp_likelihood_fit **own)
{
    REQUIRE_OUTPUT(own);
    REQUIRE(fit);
    REQUIRE(dataset);
    struct patterns patterns;
    TRY(dpp_check_patterns(fit->model, dataset, &patterns));
    if (pattern >= patterns.count)
        return FAIL(CDPP_ERROR_ARGUMENT, "there is no pattern %zu among %zu, counting from 0",
                    pattern, patterns.count);
    cdpp_likelihood_fit *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    return deliver_built(dpp_model_visit(fit->model, (struct patterns){&patterns.items[pattern], 1},
                                         keep_model, made),
                         made, own);
}

cdpp_status dpp_evaluate_pairs(const struct model *model,
                               cdpp_status (*operation)(const struct model *, struct pairs,
                                                        struct arena *, double *),
                               struct pairs pairs, double *values)
{
    TRY(dpp_check_array("values", values, pairs.count, 1));
    TRY(dpp_check_finite("x", pairs.x, pairs.count, model->window->dimension));
    TRY(dpp_check_finite("y", pairs.y, pairs.count, model->window->dimension));
    if (pairs.count == 0)
        return CDPP_OK;
    struct arena scratch = {0};
    cdpp_status status = operation(model, pairs, &scratch, values);
    return dpp_arena_finish(&scratch, dpp_check_results(status, values, pairs.count));
}

cdpp_status dpp_check_patterns(const struct model *model, const cdpp_dataset *dataset,
                               struct patterns *patterns)
{
    *patterns = dpp_dataset_patterns(dataset);
    size_t dimension = model->window->dimension;
    if (patterns->count > 0 && patterns->items[0].window->dimension != dimension)
        return FAIL(CDPP_ERROR_ARGUMENT, "the patterns have dimension %zu, and the model has %zu",
                    patterns->items[0].window->dimension, dimension);
    return CDPP_OK;
}

cdpp_status cdpp_likelihood_fit_score_with_errors(const cdpp_likelihood_fit *fit,
                                                  const cdpp_dataset *dataset,
                                                  const cdpp_options *options, double *scores,
                                                  double *errors, int *exact)
{
    REQUIRE(fit);
    REQUIRE(dataset);
    const struct model *model = fit->model;
    struct patterns patterns;
    TRY(dpp_check_patterns(model, dataset, &patterns));
    TRY(dpp_check_array("scores", scores, patterns.count, 1));

    struct job job = dpp_job_start(options, model->calls_back);
    struct arena scratch = {0};
    bool all_exact = true;
    errors = errors ? errors : NEW(&scratch, double, patterns.count);
    cdpp_status status = scratch.status;
    if (status == CDPP_OK && patterns.count > 0)
        status = dpp_model_score(model, NULL, patterns, &job, &scratch, scores, errors, &all_exact);
    TRY(dpp_arena_finish(&scratch, status));
    if (exact)
        *exact = all_exact;
    return dpp_check_results(CDPP_OK, scores, patterns.count);
}

cdpp_status cdpp_likelihood_fit_score(const cdpp_likelihood_fit *fit, const cdpp_dataset *dataset,
                                      const cdpp_options *options, double *scores, int *exact)
{
    REQUIRE(fit);
    REQUIRE(dataset);
    return cdpp_likelihood_fit_score_with_errors(fit, dataset, options, scores, NULL, exact);
}

cdpp_status cdpp_likelihood_fit_evaluate(const cdpp_likelihood_fit *fit, const double *x,
                                         const double *y, size_t count, double *values)
{
    REQUIRE(fit);
    const struct model *model = fit->model->typical;
    TRY(dpp_model_require(model, OFFER_KERNELS, "likelihood kernel"));
    return dpp_evaluate_pairs(model, model->operations->kernels->likelihood,
                              (struct pairs){x, y, count}, values);
}

cdpp_status cdpp_likelihood_fit_log_determinant(const cdpp_likelihood_fit *fit,
                                                const cdpp_options *options, double *value)
{
    REQUIRE(fit);
    REQUIRE(value);
    const struct model *model = fit->model->typical;
    TRY(dpp_model_require(model, OFFER_KERNELS, "determinant"));
    struct job job = dpp_job_start(options, model->calls_back);
    struct arena scratch = {0};
    cdpp_status status = model->operations->kernels->log_determinant(model, &job, &scratch, value);
    return dpp_arena_finish(&scratch, dpp_check_results(status, value, 1));
}

cdpp_status cdpp_likelihood_fit_log_determinant_bound(const cdpp_likelihood_fit *fit, size_t nodes,
                                                      double delta, double *c_n, double *bound)
{
    REQUIRE(fit);
    REQUIRE(c_n);
    REQUIRE(bound);
    TRY(dpp_check_positive("the number of nodes", (double)nodes));
    TRY(dpp_check_between("delta", delta, 0, 0.5));
    const struct model *model = fit->model;
    TRY(dpp_model_require(model, OFFER_PAPER, "bound on its determinant"));
    model->operations->paper->log_determinant_bound(model, nodes, delta, c_n, bound);
    return CDPP_OK;
}
