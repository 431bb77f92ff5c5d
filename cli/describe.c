#include "describe.h"

#include "output.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

const struct flag description_flags[] = {
    {"json", .help = "print one JSON object"},
    {"verbose",
     .help = "add the solver's figures, the candidates, the tuning table, the spectrum and the "
             "count's variance; in JSON, "
             "the variance and the objective's history",
     .letter = 'v'},
    {0}};

enum form {
    NUMBER, /* or an array, where there are several */
    ARRAY,
    FAMILY,
    KERNEL,
    TUNING_ROWS
};

static const struct {
    const char *key;
    cdpp_parameter parameter;
    enum form form;
} parameters[] = {
    {"kernel", CDPP_PARAMETER_KERNEL_TYPE, KERNEL},
    {"sigma", CDPP_PARAMETER_SIGMA, NUMBER},
    {"lambda", CDPP_PARAMETER_LAMBDA, NUMBER},
    {"rank", CDPP_PARAMETER_RANK, NUMBER},
    {"optimality", CDPP_PARAMETER_OPTIMALITY, NUMBER},
    {"trace", CDPP_PARAMETER_TRACE, NUMBER},
    {"features", CDPP_PARAMETER_FEATURES, NUMBER},
    {"residual", CDPP_PARAMETER_RESIDUAL, NUMBER},
    {"scale", CDPP_PARAMETER_SCALE, NUMBER},
    {"background", CDPP_PARAMETER_BACKGROUND, NUMBER},
    {"tuning", CDPP_PARAMETER_TUNING, TUNING_ROWS},
    {"family", CDPP_PARAMETER_FAMILY, FAMILY},
    {"intensity", CDPP_PARAMETER_INTENSITY, NUMBER},
    {"alpha", CDPP_PARAMETER_ALPHA, NUMBER},
    {"shape", CDPP_PARAMETER_SHAPE, NUMBER},
    {"radii", CDPP_PARAMETER_RADII, ARRAY},
    {"weights", CDPP_PARAMETER_WEIGHTS, ARRAY},
    {"trend_coefficients", CDPP_PARAMETER_TREND, ARRAY},
    {"relative_intensities", CDPP_PARAMETER_RELATIVE_INTENSITIES, ARRAY},
    {"intensity_spread", CDPP_PARAMETER_INTENSITY_SPREAD, NUMBER},
};

static json_t *tuning_rows(const double *values, size_t size)
{
    json_t *rows = allocated(json_array());
    for (size_t i = 0; i + 3 <= size; i += 3) {
        json_t *row = allocated(json_object());
        put_number(row, "sigma", values[i]);
        put_number(row, "lambda", values[i + 1]);
        put_number(row, "score", values[i + 2]);
        push(rows, row);
    }
    return rows;
}

static bool put_parameters(json_t *object, const cdpp_likelihood_fit *fit)
{
    bool read = true;
    for (size_t i = 0; read && i < COUNT_OF(parameters); i++) {
        size_t size = cdpp_likelihood_fit_parameter_size(fit, parameters[i].parameter);
        if (size == 0)
            continue;
        enum form form = parameters[i].form;
        double *values = allocate(size, sizeof *values);
        read = succeeded(cdpp_likelihood_fit_parameter(fit, parameters[i].parameter, values, size));
        put(object, parameters[i].key,
            form == FAMILY        ? json_string(cdpp_family_name((cdpp_family)values[0]))
            : form == KERNEL      ? json_string(cdpp_kernel_type_name((cdpp_kernel_type)values[0]))
            : form == TUNING_ROWS ? tuning_rows(values, size)
            : form == ARRAY || size > 1 ? numbers(values, size)
                                        : number_or_null(values[0]));
        free(values);
    }
    return read;
}

static void put_trend_terms(json_t *object, const cdpp_likelihood_fit *fit)
{
    if (!cdpp_likelihood_fit_trend_term(fit, 0))
        return;
    json_t *names = allocated(json_array());
    for (size_t i = 0; cdpp_likelihood_fit_trend_term(fit, i); i++)
        push(names, json_string(cdpp_likelihood_fit_trend_term(fit, i)));
    put(object, "trend_terms", names);
}

json_t *describe_estimates(const cdpp_estimates *estimates)
{
    json_t *rows = allocated(json_array());
    for (size_t i = 0; i < cdpp_estimates_count(estimates); i++) {
        json_t *row = allocated(json_object());
        put_text(row, "name", cdpp_estimates_name(estimates, i));
        put_number(row, "value", cdpp_estimates_value(estimates, i));
        put_number(row, "se", cdpp_estimates_standard_error(estimates, i));
        put_number(row, "lower", cdpp_estimates_lower(estimates, i));
        put_number(row, "upper", cdpp_estimates_upper(estimates, i));
        put(row, "censored", json_boolean(cdpp_estimates_is_censored(estimates, i)));
        push(rows, row);
    }
    return rows;
}

void warn_of_caveats(const cdpp_conclusions *conclusions)
{
    for (size_t i = 0; i < cdpp_conclusions_count(conclusions); i++)
        if (cdpp_conclusions_is_caveat(conclusions, i))
            warn_user("%s", cdpp_conclusions_text(conclusions, i));
}

void put_conclusions(json_t *object, const cdpp_conclusions *conclusions)
{
    json_t *rows = allocated(json_array());
    for (size_t i = 0; i < cdpp_conclusions_count(conclusions); i++) {
        json_t *row = allocated(json_object());
        put_text(row, "code", cdpp_verdict_name(cdpp_conclusions_verdict(conclusions, i)));
        put_text(row, "topic", cdpp_conclusions_topic(conclusions, i));
        put_text(row, "text", cdpp_conclusions_text(conclusions, i));
        put(row, "is_caveat", json_boolean(cdpp_conclusions_is_caveat(conclusions, i)));
        push(rows, row);
    }
    if (*cdpp_conclusions_paragraph(conclusions))
        put_text(object, "conclusion", cdpp_conclusions_paragraph(conclusions));
    put_text(object, "verdict", cdpp_verdict_name(cdpp_conclusions_verdict(conclusions, 0)));
    put(object, "conclusions", rows);
}

static json_t *warning_codes(const cdpp_likelihood_fit *fit)
{
    json_t *codes = allocated(json_array());
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(fit); i++)
        push(codes, json_string(cdpp_warning_name(cdpp_likelihood_fit_warning(fit, i))));
    return codes;
}

static json_t *describe_window(const cdpp_window *window)
{
    json_t *object = allocated(json_object());
    put(object, "lower", numbers(cdpp_window_lower(window), cdpp_window_dimension(window)));
    put(object, "upper", numbers(cdpp_window_upper(window), cdpp_window_dimension(window)));
    put_number(object, "volume", cdpp_window_volume(window));
    put_count(object, "rings", cdpp_window_ring_count(window));
    return object;
}

static void put_candidates(json_t *object, const cdpp_likelihood_fit *fit)
{
    json_t *candidates = allocated(json_array());
    for (size_t i = 0; i < cdpp_likelihood_fit_candidate_count(fit); i++) {
        json_t *candidate = allocated(json_object());
        put_text(candidate, "name", cdpp_likelihood_fit_candidate_name(fit, i));
        put_number(candidate, "score", cdpp_likelihood_fit_candidate_score(fit, i));
        put_text(candidate, "note", cdpp_likelihood_fit_candidate_note(fit, i));
        push(candidates, candidate);
    }
    put(object, "candidates", candidates);
    put_text(object, "choice", cdpp_likelihood_fit_choice(fit));
}

/* The variance and the history are long to compute or to read, and come only when asked for. */
static bool put_counts(json_t *object, const struct session *session, bool verbose)
{
    const cdpp_likelihood_fit *fit = session->model;
    double expected, variance;
    if (!succeeded(cdpp_correlation_fit_expected_count(session->correlation, &expected)) ||
        (verbose &&
         !succeeded(cdpp_correlation_fit_count_variance(session->correlation, &variance))))
        return false;
    put_count(object, "patterns", cdpp_likelihood_fit_pattern_count(fit));
    put_number(object, "mean_count", cdpp_likelihood_fit_mean_count(fit));
    put_number(object, "expected_count", expected);
    if (verbose) {
        put_number(object, "count_variance", variance);
        put(object, "history",
            numbers(cdpp_likelihood_fit_history(fit), cdpp_likelihood_fit_iterations(fit)));
    }
    if (session->dataset) {
        put_count(object, "dropped_duplicates", cdpp_dataset_dropped_duplicates(session->dataset));
        put_count(object, "dropped_outside", cdpp_dataset_dropped_outside(session->dataset));
    }
    return true;
}

bool print_model(const struct session *session, double seconds)
{
    const cdpp_likelihood_fit *fit = session->model;
    bool verbose = flag_text(&session->arguments, "verbose") != NULL;
    json_t *object = allocated(json_object());
    put_text(object, "model", cdpp_model_name(cdpp_likelihood_fit_model(fit)));
    put_text(object, "trend", cdpp_trend_name(cdpp_likelihood_fit_trend(fit)));
    put_text(object, "geometry", cdpp_geometry_name(cdpp_likelihood_fit_geometry(fit)));
    bool separate = cdpp_likelihood_fit_parameter_size(fit, CDPP_PARAMETER_INTENSITY_SPREAD) > 0;
    put_text(object, "intensities", separate ? "separate" : "shared");
    put_text(object, "finding", cdpp_likelihood_fit_finding(fit));
    put_conclusions(object, cdpp_likelihood_fit_conclusions(fit));
    put(object, "estimates", describe_estimates(cdpp_likelihood_fit_estimates(fit)));
    put_number(object, "log_likelihood", cdpp_likelihood_fit_log_likelihood(fit));
    put_number(object, "df", cdpp_likelihood_fit_df(fit));
    put_count(object, "dimension", cdpp_window_dimension(cdpp_likelihood_fit_window(fit)));
    put(object, "window", describe_window(cdpp_likelihood_fit_window(fit)));
    put_number(object, "objective", cdpp_likelihood_fit_objective(fit));
    put_count(object, "iterations", cdpp_likelihood_fit_iterations(fit));
    put_text(object, "stop_reason", cdpp_stop_reason_name(cdpp_likelihood_fit_stop_reason(fit)));
    bool described = put_counts(object, session, verbose) && put_parameters(object, fit);
    put_trend_terms(object, fit);
    put_candidates(object, fit);
    if (!isnan(seconds))
        put_number(object, "seconds", round(1e6 * seconds) / 1e6);
    put(object, "warnings", json_incref(session->warnings));
    put(object, "warning_codes", warning_codes(fit));

    if (described && flag_text(&session->arguments, "json"))
        print_json(json_incref(object));
    else if (described)
        print_digest(object, verbose);
    json_decref(object);
    return described;
}
