#include "model/stationary/estimate.h"

#include "model/stationary/model.h"

cdpp_status dpp_estimate(struct patterns patterns, cdpp_model kind, cdpp_trend trend,
                         const struct iterate *start, const struct job *job, struct arena *arena,
                         struct estimate *estimate)
{
    TRY(dpp_estimate_poisson(patterns, trend, job, arena, estimate));
    if (kind == CDPP_MODEL_POISSON)
        return CDPP_OK;
    struct process poisson = estimate->process;
    return dpp_estimate_stationary(patterns, &poisson, start, job, arena, estimate);
}

cdpp_status dpp_estimate_conclude(const struct estimate *estimate, const cdpp_window *window,
                                  struct report *report, struct model **model)
{
    const struct descent *descent = &estimate->descent;
    TRY(dpp_report_solver(report, descent->value, descent->history, descent->iterations,
                          descent->stop_reason));
    if (estimate->most_repulsive)
        dpp_report_warn(
            report, CDPP_WARNING_MOST_REPULSION,
            "the fit sits at the most repulsion that a DPP allows; the points may be "
            "more regular still, which a Gibbs or hard-core model would describe better");
    return dpp_stationary_create(&estimate->process, window, model);
}
