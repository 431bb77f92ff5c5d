/* A model's functions, at points, pairs, distances and frequencies. */
#include "operations.h"

enum {
    BATCH = 1 << 14 /* points between two looks at Ctrl-C */
};

/* In the order of R's `pair_functions`. */
enum pair_function {
    CORRELATION,
    LIKELIHOOD,
    PAIR_CORRELATION
};

static size_t dimension_of(const struct scope *s)
{
    return cdpp_window_dimension(cdpp_likelihood_fit_window(s->fit));
}

SEXP evaluate_intensity(struct scope *s)
{
    SEXP x = field(s->request, "x"), result = start_list();
    size_t count = count_points(s, x);
    double *values = put_numbers(result, "values", count);
    if (s->seen)
        check(s,
              cdpp_conditional_intensity(s->fit, s->seen, 0, REAL(x), count, s->options, values));
    for (size_t done = 0; !s->seen && done < count; done += BATCH) {
        R_CheckUserInterrupt();
        check(s, cdpp_correlation_fit_intensity(correlation_of(s), REAL(x) + done * dimension_of(s),
                                                count - done < BATCH ? count - done : BATCH,
                                                values + done));
    }
    return finish_list(result);
}

SEXP evaluate_pairs(struct scope *s)
{
    SEXP x = field(s->request, "x"), y = field(s->request, "y"), result = start_list();
    size_t count = count_points(s, x);
    if (count_points(s, y) != count)
        Rf_errorcall(R_NilValue, "x and y must hold as many points as each other, or y just one");
    double *values = put_numbers(result, "values", count);
    enum pair_function what = (enum pair_function)number(s->request, "what");
    if (what == LIKELIHOOD)
        check(s, cdpp_likelihood_fit_evaluate(s->fit, REAL(x), REAL(y), count, values));
    else if (what == CORRELATION)
        check(s, cdpp_correlation_fit_evaluate(correlation_of(s), REAL(x), REAL(y), count, values));
    else
        check(s, cdpp_correlation_fit_pair_correlation(correlation_of(s), REAL(x), REAL(y), count,
                                                       values));
    return finish_list(result);
}

SEXP evaluate_spectrum(struct scope *s)
{
    SEXP at = field(s->request, "frequencies"), result = start_list();
    check(s, cdpp_correlation_fit_spectral_density(correlation_of(s), REAL(at), length_of(at),
                                                   put_numbers(result, "values", length_of(at))));
    return finish_list(result);
}

SEXP evaluate_potential(struct scope *s)
{
    SEXP r = field(s->request, "r"), result = start_list();
    double *values = put_numbers(result, "values", length_of(r));
    check(s, cdpp_correlation_fit_potential(correlation_of(s), REAL(r), length_of(r), values));
    return finish_list(result);
}

SEXP evaluate_map(struct scope *s)
{
    SEXP x = field(s->request, "x"), result = start_list();
    size_t count = count_points(s, x), d = dimension_of(s);
    double *images = put_numbers(result, "images", count * d),
           *derivatives = put_numbers(result, "derivatives", count * d * d);
    check(s, cdpp_correlation_fit_map(correlation_of(s), REAL(x), count, images, derivatives));
    return finish_list(result);
}

SEXP evaluate_curve(struct scope *s)
{
    SEXP r = field(s->request, "r"), result = start_list();
    size_t count = length_of(r);
    cdpp_summary summary = (cdpp_summary)number(s->request, "summary");
    check(s, cdpp_correlation_fit_find_summary(correlation_of(s), s->options, summary, REAL(r),
                                               count, put_numbers(result, "fit", count)));
    if (s->dataset)
        check(s,
              cdpp_correlation_fit_observed_summary(correlation_of(s), s->dataset, summary, REAL(r),
                                                    count, put_numbers(result, "obs", count)));
    return finish_list(result);
}

SEXP evaluate_residuals(struct scope *s)
{
    SEXP x = field(s->request, "x"), result = start_list();
    size_t count = count_points(s, x);
    check(s, cdpp_residuals_create(correlation_of(s), s->dataset, number(s->request, "bandwidth"),
                                   s->options, &s->residuals));
    double *values = put_numbers(result, "values", count),
           *errors = put_numbers(result, "se", count);
    check(s, cdpp_residuals_evaluate(s->residuals, REAL(x), count, values, errors));
    put_number(result, "bandwidth", cdpp_residuals_bandwidth(s->residuals));
    return finish_list(result);
}

SEXP find_eigenvalues(struct scope *s)
{
    /* Asking for the number first would solve the problem twice. */
    size_t capacity, count = 1 << 16;
    double *found;
    do {
        found = (double *)R_alloc(capacity = count, sizeof *found);
        check(s, cdpp_correlation_fit_find_eigenvalues(correlation_of(s), s->options, found,
                                                       capacity, &count));
    } while (count > capacity);
    SEXP result = start_list();
    double *values = put_numbers(result, "values", count);
    for (size_t i = 0; i < count; i++)
        values[i] = found[i];
    return finish_list(result);
}

SEXP find_count(struct scope *s)
{
    SEXP result = start_list();
    check(s,
          cdpp_correlation_fit_expected_count(correlation_of(s), put_numbers(result, "mean", 1)));
    check(s, cdpp_correlation_fit_count_variance(correlation_of(s),
                                                 put_numbers(result, "variance", 1)));
    return finish_list(result);
}

SEXP find_determinant(struct scope *s)
{
    SEXP result = start_list();
    check(s, cdpp_likelihood_fit_log_determinant(s->fit, s->options,
                                                 put_numbers(result, "values", 1)));
    return finish_list(result);
}

SEXP find_bounds(struct scope *s)
{
    SEXP result = start_list();
    double delta = number(s->request, "delta"), *c_n = put_numbers(result, "c_n", 1),
           *bound = put_numbers(result, "log_determinant_error", 1);
    check(s, cdpp_likelihood_fit_log_determinant_bound(s->fit, (size_t)number(s->request, "nodes"),
                                                       delta, c_n, bound));
    check(s, cdpp_correlation_fit_nodes_needed(correlation_of(s), number(s->request, "epsilon"),
                                               delta, put_numbers(result, "nodes_needed", 1)));
    return finish_list(result);
}
