#include "select/select.h"

#include "model/kinds.h"
#include "model/replicates/replicates.h"
#include "select/any.h"
#include "select/dispersion.h"

cdpp_model dpp_requested_model(const cdpp_options *options)
{
    bool papers = options->kernel.bandwidth_count > 0 || options->lambda > 0;
    if (options->model == CDPP_MODEL_ANY)
        return CDPP_MODEL_AUTO;
    return options->model == CDPP_MODEL_AUTO && papers ? CDPP_MODEL_RKHS : options->model;
}

static cdpp_status fit_as_requested(struct fit_request request, const struct job *job,
                                    struct report *report, struct model **model)
{
    const struct model_kind *kind = dpp_model_kind(dpp_requested_model(job->options));
    if (job->options->model == CDPP_MODEL_ANY)
        return dpp_choose_any(request, job, report, model);
    return (kind ? kind->fit : dpp_choose_model)(request, job, report, model);
}

static cdpp_intensities requested_intensities(const cdpp_options *options)
{
    cdpp_model model = dpp_requested_model(options);
    bool may_choose =
        model == CDPP_MODEL_AUTO || (options->intensities_given && model != CDPP_MODEL_RKHS);
    return options->intensities == CDPP_INTENSITIES_AUTO && !may_choose ? CDPP_INTENSITIES_SHARED
                                                                        : options->intensities;
}

cdpp_status dpp_model_fit(struct fit_request request, const struct job *job, struct report *report,
                          struct model **model)
{
    cdpp_intensities intensities = requested_intensities(job->options);
    bool papers = dpp_requested_model(job->options) == CDPP_MODEL_RKHS;
    if (papers && intensities == CDPP_INTENSITIES_SEPARATE)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "the paper's model has one intensity for all its patterns: for an intensity "
                    "each, use the stationary model");
    if (request.patterns.count == 1)
        return fit_as_requested(request, job, report, model);

    struct dispersion dispersion = {0};
    if (intensities != CDPP_INTENSITIES_SEPARATE)
        TRY(dpp_test_dispersion(request.patterns, job, &dispersion));
    if (intensities == CDPP_INTENSITIES_SEPARATE ||
        (intensities == CDPP_INTENSITIES_AUTO && dispersion.excessive))
        return dpp_replicates_fit(fit_as_requested, request, job, report, model);
    TRY(fit_as_requested(request, job, report, model));
    if (dispersion.excessive)
        dpp_report_warn(report, CDPP_WARNING_UNEQUAL_COUNTS,
                        "the patterns' counts have %.1f times the largest variance that one DPP "
                        "allows: give them separate intensities%s",
                        dispersion.ratio, papers ? ", with the stationary model" : "");
    return CDPP_OK;
}
