/* What a process says in a few numbers, and how sure some of them are. docs/reference/estimates.md
 * has the definitions. */
#include "model/stationary/private.h"

#include "process/description.h"
#include "profile/band.h"
#include "profile/errors.h"
#include "profile/intervals.h"

static cdpp_status add_anisotropy(const struct model *model, struct arena *arena,
                                  cdpp_estimates *estimates)
{
    size_t dimension = model->window->dimension;
    if (dimension == 1 ||
        (model->geometry != CDPP_GEOMETRY_LINEAR && model->geometry != CDPP_GEOMETRY_SMOOTH))
        return CDPP_OK;
    struct anisotropy anisotropy = dpp_anisotropy(&process_of(model)->map, model->window);
    TRY(dpp_estimates_add(estimates, "anisotropy_ratio", anisotropy.ratio, arena));
    return dimension == 2 ? dpp_estimates_add(estimates, "anisotropy_angle",
                                              dpp_anisotropy_angle(&anisotropy), arena)
                          : CDPP_OK;
}

cdpp_status dpp_stationary_estimates(const struct model *model, struct arena *arena,
                                     cdpp_estimates *estimates)
{
    const struct stationary *self = (const struct stationary *)model;
    const struct spectrum *spectrum = &self->process.spectrum;
    struct overview overview;
    TRY(dpp_process_overview(&self->process, model->window, &overview));
    TRY(dpp_estimates_begin(estimates, overview, model->window->dimension, arena));
    if (spectrum->parametric)
        TRY(dpp_estimates_add(estimates, "alpha", spectrum->alpha, arena));
    if (spectrum->parametric && spectrum->family != CDPP_FAMILY_GAUSS)
        TRY(dpp_estimates_add(estimates, "shape", spectrum->shape, arena));
    TRY(add_anisotropy(model, arena, estimates));
    size_t terms = dpp_trend_size(&self->process.trend);
    if (terms == 0)
        return CDPP_OK;
    for (size_t j = 0; j <= terms; j++)
        TRY(dpp_estimates_add(estimates, j == 0 ? "intercept" : self->term_names[j - 1],
                              self->trend[j], arena));
    return dpp_estimates_mark_coefficients(estimates, 1 + terms, arena);
}

static cdpp_status errors(const struct model *model, struct fit_request request,
                          const struct job *job, struct arena *scratch, cdpp_estimates *estimates)
{
    if (!((const struct stationary *)model)->held.intensity)
        return dpp_process_errors(process_of(model), model->window, request.patterns,
                                  request.separate, job, scratch, estimates);
    dpp_estimate_set_error(&estimates->rows[DPP_INTENSITY_ROW], 0);
    return CDPP_OK;
}

static cdpp_status baseline_of(const struct model *model, const struct inquiry *inquiry,
                               struct arena *arena, struct baseline **baseline)
{
    return dpp_baseline_create(process_of(model),
                               dpp_stationary_family((const struct stationary *)model),
                               model->window, inquiry, arena, baseline);
}

static cdpp_status intervals(const struct model *model, struct inquiry *inquiry,
                             const struct job *job, struct arena *arena, cdpp_estimates *estimates)
{
    struct baseline *baseline;
    TRY(baseline_of(model, inquiry, arena, &baseline));
    return dpp_find_intervals(baseline, job, estimates, &inquiry->fraction_used);
}

static cdpp_status band(const struct model *model, struct inquiry *inquiry, const struct job *job,
                        struct arena *arena, struct curve_band *made)
{
    struct baseline *baseline;
    TRY(baseline_of(model, inquiry, arena, &baseline));
    return dpp_pair_band_create(baseline, job, arena, made);
}

const struct interval_operations dpp_stationary_intervals = {errors, intervals, band};
