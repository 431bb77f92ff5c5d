/* Fitting the Poisson model, the stationary one or a family, where the options name them. */
#include "model/stationary/private.h"

#include "estimate/family.h"
#include "process/description.h"

cdpp_status dpp_stationary_conclude(const struct estimate *estimate, struct patterns patterns,
                                    struct report *report, struct model **model)
{
    const struct minimum *minimum = &estimate->minimum;
    const cdpp_window *window = patterns.items[0].window;
    TRY(dpp_report_solver(report, minimum->value, minimum->history, minimum->iterations,
                          minimum->stop_reason));
    if (estimate->trouble)
        dpp_report_warn(report, CDPP_WARNING_NOT_CONVERGED, "not converged: %s", estimate->trouble);
    report->log_likelihood = estimate->log_likelihood;
    report->df = estimate->df + (estimate->relative ? (double)patterns.count : 1);
    if (estimate->most_repulsive && estimate->process.spectrum.parametric)
        dpp_report_warn(report, CDPP_WARNING_MOST_REPULSION,
                        "the fit sits at the family's limit of existence, the largest alpha for "
                        "its intensity and shape; the points may be more regular still, which the "
                        "stationary model would show");
    else if (estimate->most_repulsive)
        dpp_report_warn(report, CDPP_WARNING_MOST_REPULSION,
                        "the fit sits at the most repulsion that a DPP allows; the points may be "
                        "more regular still: the model \"any\" also tries a Gibbs process, which "
                        "can describe that");
    TRY(dpp_describe_unevenness(&estimate->process, window, report->finding,
                                sizeof report->finding));
    return dpp_stationary_create(&estimate->process, window, model);
}

static cdpp_status estimate_and_conclude(struct fit_request request, cdpp_model kind,
                                         const struct job *job, struct arena *scratch,
                                         struct report *report, struct model **model)
{
    const cdpp_options *options = job->options;
    cdpp_trend trend = options->trend == CDPP_TREND_AUTO ? CDPP_TREND_NONE : options->trend;
    cdpp_geometry geometry =
        options->geometry == CDPP_GEOMETRY_AUTO ? CDPP_GEOMETRY_NONE : options->geometry;
    if (kind == CDPP_MODEL_POISSON && geometry != CDPP_GEOMETRY_NONE)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "a Poisson process has no spacing for a geometry to shape: use a trend, or "
                    "the stationary model");
    struct process_estimator estimator =
        dpp_process_estimator(request.patterns, request.separate, job, scratch);
    struct estimate estimate;
    if (kind == CDPP_MODEL_POISSON)
        TRY(dpp_estimate_trend(&estimator, trend, NULL, &estimate));
    else if (kind == CDPP_MODEL_FAMILY)
        TRY(dpp_estimate_family(&estimator, options->family, trend, geometry, &estimate));
    else
        TRY(dpp_estimate_process(&estimator, trend, geometry, &estimate));
    return dpp_stationary_conclude(&estimate, request.patterns, report, model);
}

static cdpp_status fit(struct fit_request request, cdpp_model kind, const struct job *job,
                       struct report *report, struct model **model)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            estimate_and_conclude(request, kind, job, &scratch, report, model));
}

cdpp_status dpp_poisson_fit(struct fit_request request, const struct job *job,
                            struct report *report, struct model **model)
{
    return fit(request, CDPP_MODEL_POISSON, job, report, model);
}

cdpp_status dpp_stationary_fit(struct fit_request request, const struct job *job,
                               struct report *report, struct model **model)
{
    return fit(request, CDPP_MODEL_STATIONARY, job, report, model);
}

cdpp_status dpp_family_fit(struct fit_request request, const struct job *job, struct report *report,
                           struct model **model)
{
    TRY(fit(request, CDPP_MODEL_FAMILY, job, report, model));
    struct stationary *made = (struct stationary *)*model;
    made->held.alpha = !isnan(job->options->family.alpha);
    made->held.shape = !isnan(job->options->family.shape);
    made->held.intensity = !isnan(job->options->family.intensity);
    report->df -= made->held.intensity;
    return CDPP_OK;
}

struct family_choice dpp_stationary_family(const struct stationary *self)
{
    const struct spectrum *member = &self->process.spectrum;
    return (struct family_choice){member->family, self->held.alpha ? member->alpha : NAN,
                                  self->held.shape ? member->shape : NAN,
                                  self->held.intensity ? member->intensity : NAN};
}

cdpp_status dpp_stationary_refit(const struct model *model, struct fit_request request,
                                 const struct job *job, struct report *report,
                                 struct model **refitted)
{
    const struct stationary *self = (const struct stationary *)model;
    const struct process *process = &self->process;
    cdpp_options options = *job->options;
    options.family = dpp_stationary_family(self);
    options.trend = process->trend.kind;
    options.geometry = model->geometry;
    options.covariates = process->trend.covariates;
    struct job fixed = *job;
    fixed.options = &options;
    return process->spectrum.parametric ? dpp_family_fit(request, &fixed, report, refitted)
                                        : fit(request, model->kind, &fixed, report, refitted);
}
