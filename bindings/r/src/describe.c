/* All that a model says of itself. */
#include "operations.h"

static const struct {
    const char *name;
    cdpp_parameter parameter;
} parameters[] = {
    {"background", CDPP_PARAMETER_BACKGROUND},
    {"kernel", CDPP_PARAMETER_KERNEL_TYPE},
    {"sigma", CDPP_PARAMETER_SIGMA},
    {"lambda", CDPP_PARAMETER_LAMBDA},
    {"scale", CDPP_PARAMETER_SCALE},
    {"rank", CDPP_PARAMETER_RANK},
    {"trace", CDPP_PARAMETER_TRACE},
    {"optimality", CDPP_PARAMETER_OPTIMALITY},
    {"features", CDPP_PARAMETER_FEATURES},
    {"residual", CDPP_PARAMETER_RESIDUAL},
    {"centres", CDPP_PARAMETER_CENTRES},
    {"factor", CDPP_PARAMETER_FACTOR},
    {"tuning", CDPP_PARAMETER_TUNING},
    {"intensity", CDPP_PARAMETER_INTENSITY},
    {"radii", CDPP_PARAMETER_RADII},
    {"weights", CDPP_PARAMETER_WEIGHTS},
    {"trend_coefficients", CDPP_PARAMETER_TREND},
    {"family", CDPP_PARAMETER_FAMILY},
    {"alpha", CDPP_PARAMETER_ALPHA},
    {"shape", CDPP_PARAMETER_SHAPE},
    {"relative_intensities", CDPP_PARAMETER_RELATIVE_INTENSITIES},
    {"intensity_spread", CDPP_PARAMETER_INTENSITY_SPREAD},
};

static SEXP pack_parameters(struct scope *s)
{
    SEXP list = start_list();
    for (size_t i = 0; i < sizeof parameters / sizeof *parameters; i++) {
        size_t size = cdpp_likelihood_fit_parameter_size(s->fit, parameters[i].parameter);
        if (size > 0)
            check(s,
                  cdpp_likelihood_fit_parameter(s->fit, parameters[i].parameter,
                                                put_numbers(list, parameters[i].name, size), size));
    }
    return finish_list(list);
}

SEXP pack_estimates(const cdpp_estimates *estimates)
{
    size_t count = cdpp_estimates_count(estimates);
    SEXP list = start_list(), names = put_texts(list, "name", count);
    double *value = put_numbers(list, "value", count), *error = put_numbers(list, "se", count),
           *lower = put_numbers(list, "lower", count), *upper = put_numbers(list, "upper", count),
           *covariance = put_numbers(list, "covariance", count * count);
    SEXP meanings = put_texts(list, "meaning", count);
    int *censored = LOGICAL(put(list, "censored", Rf_allocVector(LGLSXP, (R_xlen_t)count)));
    for (size_t i = 0; i < count; i++) {
        set_text(names, i, cdpp_estimates_name(estimates, i));
        set_text(meanings, i, cdpp_estimates_meaning(estimates, i));
        censored[i] = cdpp_estimates_is_censored(estimates, i);
        value[i] = cdpp_estimates_value(estimates, i);
        error[i] = cdpp_estimates_standard_error(estimates, i);
        lower[i] = cdpp_estimates_lower(estimates, i);
        upper[i] = cdpp_estimates_upper(estimates, i);
        for (size_t j = 0; j < count; j++)
            covariance[i * count + j] = cdpp_estimates_covariance(estimates, i, j);
    }
    return finish_list(list);
}

void put_conclusions(SEXP result, const cdpp_conclusions *conclusions)
{
    size_t count = cdpp_conclusions_count(conclusions);
    SEXP list = start_list(), codes = put_texts(list, "code", count),
         topics = put_texts(list, "topic", count), texts = put_texts(list, "text", count);
    int *caveats = LOGICAL(put(list, "is_caveat", Rf_allocVector(LGLSXP, (R_xlen_t)count)));
    for (size_t i = 0; i < count; i++) {
        set_text(codes, i, cdpp_verdict_name(cdpp_conclusions_verdict(conclusions, i)));
        set_text(topics, i, cdpp_conclusions_topic(conclusions, i));
        set_text(texts, i, cdpp_conclusions_text(conclusions, i));
        caveats[i] = cdpp_conclusions_is_caveat(conclusions, i);
    }
    put(result, "conclusions", finish_list(list));
    put_text(result, "conclusion", cdpp_conclusions_paragraph(conclusions));
    put_text(result, "verdict", cdpp_verdict_name(cdpp_conclusions_verdict(conclusions, 0)));
}

static SEXP pack_candidates(const cdpp_likelihood_fit *fit)
{
    size_t count = cdpp_likelihood_fit_candidate_count(fit);
    SEXP list = start_list(), names = put_texts(list, "name", count);
    double *scores = put_numbers(list, "score", count);
    SEXP notes = put_texts(list, "note", count);
    for (size_t i = 0; i < count; i++) {
        set_text(names, i, cdpp_likelihood_fit_candidate_name(fit, i));
        scores[i] = cdpp_likelihood_fit_candidate_score(fit, i);
        set_text(notes, i, cdpp_likelihood_fit_candidate_note(fit, i));
    }
    return finish_list(list);
}

/* An R object keeps every window, so the warning that the model keeps only one is left out. */
static void put_warnings(SEXP list, const cdpp_likelihood_fit *fit)
{
    size_t count = cdpp_likelihood_fit_warning_count(fit), kept = 0;
    for (size_t i = 0; i < count; i++)
        kept += cdpp_likelihood_fit_warning(fit, i) != CDPP_WARNING_SEVERAL_WINDOWS;
    SEXP texts = put_texts(list, "warnings", kept), codes = put_texts(list, "warning_codes", kept);
    for (size_t i = 0, next = 0; i < count; i++) {
        cdpp_warning warning = cdpp_likelihood_fit_warning(fit, i);
        if (warning == CDPP_WARNING_SEVERAL_WINDOWS)
            continue;
        set_text(codes, next, cdpp_warning_name(warning));
        set_text(texts, next++, cdpp_likelihood_fit_warning_message(fit, i));
    }
}

static void put_names(SEXP list, const cdpp_likelihood_fit *fit)
{
    double code;
    if (cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_FAMILY, &code, 1) == CDPP_OK)
        put_text(list, "family", cdpp_family_name((cdpp_family)code));
    if (cdpp_likelihood_fit_parameter(fit, CDPP_PARAMETER_KERNEL_TYPE, &code, 1) == CDPP_OK)
        put_text(list, "kernel", cdpp_kernel_type_name((cdpp_kernel_type)code));
}

static SEXP pack_window(const cdpp_window *window)
{
    size_t dimension = cdpp_window_dimension(window), count = cdpp_window_ring_count(window);
    SEXP list = start_list();
    put(list, "lower", point_matrix(cdpp_window_lower(window), dimension, 1));
    put(list, "upper", point_matrix(cdpp_window_upper(window), dimension, 1));
    SEXP rings = put(list, "rings", Rf_allocVector(VECSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++)
        SET_VECTOR_ELT(
            rings, (R_xlen_t)i,
            point_matrix(cdpp_window_ring(window, i), 2, cdpp_window_ring_size(window, i)));
    return finish_list(list);
}

static SEXP pack_solver(const cdpp_likelihood_fit *fit)
{
    SEXP list = start_list();
    size_t iterations = cdpp_likelihood_fit_iterations(fit);
    put_number(list, "objective", cdpp_likelihood_fit_objective(fit));
    put_text(list, "stop_reason", cdpp_stop_reason_name(cdpp_likelihood_fit_stop_reason(fit)));
    double *history = put_numbers(list, "history", iterations);
    for (size_t i = 0; i < iterations; i++)
        history[i] = cdpp_likelihood_fit_history(fit)[i];
    return finish_list(list);
}

SEXP describe_model(struct scope *s)
{
    const cdpp_likelihood_fit *fit = s->fit;
    SEXP list = start_list();
    put_text(list, "model", cdpp_model_name(cdpp_likelihood_fit_model(fit)));
    put_text(list, "trend", cdpp_trend_name(cdpp_likelihood_fit_trend(fit)));
    put_text(list, "geometry", cdpp_geometry_name(cdpp_likelihood_fit_geometry(fit)));
    put_text(list, "choice", cdpp_likelihood_fit_choice(fit));
    put_text(list, "finding", cdpp_likelihood_fit_finding(fit));
    put_number(list, "pattern_count", (double)cdpp_likelihood_fit_pattern_count(fit));
    put_number(list, "mean_count", cdpp_likelihood_fit_mean_count(fit));
    put_number(list, "log_likelihood", cdpp_likelihood_fit_log_likelihood(fit));
    put_number(list, "df", cdpp_likelihood_fit_df(fit));
    put_names(list, fit);
    put_warnings(list, fit);
    put(list, "estimates", pack_estimates(cdpp_likelihood_fit_estimates(fit)));
    put_conclusions(list, cdpp_likelihood_fit_conclusions(fit));
    if (s->dataset && cdpp_likelihood_fit_check_data(fit, s->dataset) == CDPP_ERROR_DATA)
        put_text(list, "other_data", cdpp_last_error());
    put(list, "parameters", pack_parameters(s));
    put(list, "candidates", pack_candidates(fit));
    put(list, "solver", pack_solver(fit));
    put(list, "window", pack_window(cdpp_likelihood_fit_window(fit)));
    return finish_list(list);
}
