/* What a likelihood fit says about itself. */
#include "fit/handles.h"

#include <math.h>
#include <string.h>

static struct numbers parameter_of(const cdpp_likelihood_fit *fit, cdpp_parameter parameter)
{
    return fit ? fit->model->operations->parameter(fit->model, parameter) : (struct numbers){0};
}

size_t cdpp_likelihood_fit_parameter_size(const cdpp_likelihood_fit *fit, cdpp_parameter parameter)
{
    return parameter_of(fit, parameter).count;
}

cdpp_status cdpp_likelihood_fit_parameter(const cdpp_likelihood_fit *fit, cdpp_parameter parameter,
                                          double *values, size_t capacity)
{
    REQUIRE(fit);
    struct numbers numbers = parameter_of(fit, parameter);
    if (numbers.count == 0)
        return FAIL(CDPP_ERROR_UNSUPPORTED, "this model does not have parameter %d",
                    (int)parameter);
    REQUIRE(values);
    if (capacity < numbers.count)
        return FAIL(CDPP_ERROR_ARGUMENT,
                    "parameter %d holds %zu numbers, and there is room for %zu", (int)parameter,
                    numbers.count, capacity);
    memcpy(values, numbers.values, numbers.count * sizeof *values);
    return CDPP_OK;
}

cdpp_model cdpp_likelihood_fit_model(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->model->kind : CDPP_MODEL_AUTO;
}

cdpp_trend cdpp_likelihood_fit_trend(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->model->trend : CDPP_TREND_AUTO;
}

const char *cdpp_likelihood_fit_trend_term(const cdpp_likelihood_fit *fit, size_t index)
{
    if (index >= cdpp_likelihood_fit_parameter_size(fit, CDPP_PARAMETER_TREND))
        return NULL;
    return index == 0 ? "intercept" : fit->model->term_names[index - 1];
}

cdpp_geometry cdpp_likelihood_fit_geometry(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->model->geometry : CDPP_GEOMETRY_AUTO;
}

const cdpp_window *cdpp_likelihood_fit_window(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->model->window : NULL;
}

const cdpp_estimates *cdpp_likelihood_fit_estimates(const cdpp_likelihood_fit *fit)
{
    return fit ? &fit->report.estimates : NULL;
}

const cdpp_conclusions *cdpp_likelihood_fit_conclusions(const cdpp_likelihood_fit *fit)
{
    return fit ? &fit->conclusions : NULL;
}

double cdpp_likelihood_fit_log_likelihood(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.log_likelihood : NAN;
}

double cdpp_likelihood_fit_df(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.df : NAN;
}

size_t cdpp_likelihood_fit_pattern_count(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.pattern_count : 0;
}

double cdpp_likelihood_fit_mean_count(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.mean_count : NAN;
}

double cdpp_likelihood_fit_objective(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.objective : NAN;
}

size_t cdpp_likelihood_fit_iterations(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.iterations : 0;
}

const double *cdpp_likelihood_fit_history(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.history : NULL;
}

cdpp_stop_reason cdpp_likelihood_fit_stop_reason(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.stop_reason : CDPP_STOP_NONE;
}

size_t cdpp_likelihood_fit_warning_count(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.warning_count : 0;
}

cdpp_warning cdpp_likelihood_fit_warning(const cdpp_likelihood_fit *fit, size_t index)
{
    return index < cdpp_likelihood_fit_warning_count(fit) ? fit->report.warnings[index].code : 0;
}

const char *cdpp_likelihood_fit_warning_message(const cdpp_likelihood_fit *fit, size_t index)
{
    return index < cdpp_likelihood_fit_warning_count(fit) ? fit->report.warnings[index].message
                                                          : NULL;
}

const char *cdpp_likelihood_fit_choice(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.choice : NULL;
}

const char *cdpp_likelihood_fit_finding(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->finding : NULL;
}

size_t cdpp_likelihood_fit_candidate_count(const cdpp_likelihood_fit *fit)
{
    return fit ? fit->report.candidate_count : 0;
}

const char *cdpp_likelihood_fit_candidate_name(const cdpp_likelihood_fit *fit, size_t index)
{
    return index < cdpp_likelihood_fit_candidate_count(fit) ? fit->report.candidates[index].name
                                                            : NULL;
}

double cdpp_likelihood_fit_candidate_score(const cdpp_likelihood_fit *fit, size_t index)
{
    return index < cdpp_likelihood_fit_candidate_count(fit) ? fit->report.candidates[index].score
                                                            : NAN;
}

const char *cdpp_likelihood_fit_candidate_note(const cdpp_likelihood_fit *fit, size_t index)
{
    return index < cdpp_likelihood_fit_candidate_count(fit) ? fit->report.candidates[index].note
                                                            : NULL;
}
