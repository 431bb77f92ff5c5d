/* Which model the options ask for. */
#include "model/rkhs/fit.h"
#include "model/auto/auto.h"
#include "model/stationary/estimate.h"

static cdpp_model requested_model(const cdpp_options *options)
{
    bool papers = options->kernel.bandwidth_count > 0 || options->lambda > 0;
    return options->model == CDPP_MODEL_AUTO && papers ? CDPP_MODEL_RKHS : options->model;
}

static cdpp_status fit_process(struct patterns patterns, cdpp_model kind, cdpp_trend trend,
                               const struct job *job, struct arena *scratch, struct report *report,
                               struct model **model)
{
    struct estimate estimate;
    TRY(dpp_estimate(patterns, kind, trend, NULL, job, scratch, &estimate));
    return dpp_estimate_conclude(&estimate, patterns.items[0].window, report, model);
}

cdpp_status dpp_model_fit(struct patterns patterns, const struct job *job, struct report *report,
                          struct model **model)
{
    cdpp_model kind = requested_model(job->options);
    cdpp_trend trend =
        job->options->trend == CDPP_TREND_AUTO ? CDPP_TREND_NONE : job->options->trend;
    if (kind == CDPP_MODEL_AUTO)
        return dpp_choose_model(patterns, job, report, model);

    if (kind == CDPP_MODEL_RKHS)
        return dpp_rkhs_fit(patterns, job, report, NULL, model);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch,
                            fit_process(patterns, kind, trend, job, &scratch, report, model));
}
