/* Intervals, bands and tests. */
#include "operations.h"

#include <string.h>

SEXP find_intervals(struct scope *s)
{
    check(s, cdpp_inference_create(s->fit, s->dataset, s->options, &s->inference));
    SEXP result = start_list();
    put(result, "estimates", pack_estimates(cdpp_inference_estimates(s->inference)));
    put(result, "spacing", pack_estimates(cdpp_inference_spacing(s->inference)));
    put_number(result, "p.value", cdpp_inference_p_value(s->inference));
    put_number(result, "nsim", (double)cdpp_inference_simulations(s->inference));
    put_number(result, "fraction_used", cdpp_inference_fraction_used(s->inference));
    put_conclusions(result, cdpp_inference_conclusions(s->inference));
    return finish_list(result);
}

/* For the intensity at the points "x", or else the pair correlation at the distances "r". */
SEXP find_band(struct scope *s)
{
    SEXP x = field(s->request, "x"), r = field(s->request, "r"), result = start_list();
    size_t count = x == R_NilValue ? length_of(r) : count_points(s, x);
    double level = number(s->request, "level"), *lower = put_numbers(result, "lo", count),
           *upper = put_numbers(result, "hi", count);
    if (x == R_NilValue) {
        check(s, cdpp_bootstrap_create_for_pair_correlation(s->fit, s->dataset, s->options,
                                                            &s->bootstrap));
        check(s,
              cdpp_bootstrap_pair_correlation(s->bootstrap, level, REAL(r), count, lower, upper));
    } else {
        check(s, cdpp_bootstrap_create(s->fit, s->dataset, s->options, &s->bootstrap));
        check(s, cdpp_bootstrap_intensity(s->bootstrap, level, REAL(x), count, lower, upper));
    }
    return finish_list(result);
}

static SEXP pack_parts(const cdpp_envelope *envelope)
{
    size_t count = cdpp_envelope_part_count(envelope);
    SEXP list = start_list(), names = put_texts(list, "name", count);
    double *p_values = put_numbers(list, "p.value", count);
    SEXP findings = put_texts(list, "finding", count);
    for (size_t i = 0; i < count; i++) {
        set_text(names, i, cdpp_envelope_part_name(envelope, i));
        p_values[i] = cdpp_envelope_part_p_value(envelope, i);
        set_text(findings, i, cdpp_envelope_part_finding(envelope, i));
    }
    return finish_list(list);
}

static SEXP pack_curves(const cdpp_envelope *envelope)
{
    static const char *const names[] = {
        [CDPP_CURVE_DISTANCE] = "r", [CDPP_CURVE_OBSERVED] = "obs", [CDPP_CURVE_MEAN] = "mmean",
        [CDPP_CURVE_LOWER] = "lo",   [CDPP_CURVE_UPPER] = "hi",
    };
    size_t size = cdpp_envelope_size(envelope);
    SEXP list = start_list();
    for (cdpp_curve curve = CDPP_CURVE_DISTANCE; curve <= CDPP_CURVE_UPPER; curve++)
        memcpy(put_numbers(list, names[curve], size), cdpp_envelope_curve(envelope, curve),
               size * sizeof(double));
    return finish_list(list);
}

SEXP check_fit(struct scope *s)
{
    check(s, has(s->request, "summary")
                 ? cdpp_envelope_create(s->fit, s->dataset,
                                        (cdpp_summary)number(s->request, "summary"), s->options,
                                        &s->envelope)
                 : cdpp_envelope_create_combined(s->fit, s->dataset, s->options, &s->envelope));
    SEXP result = start_list();
    put_number(result, "p.value", cdpp_envelope_p_value(s->envelope));
    put_number(result, "nsim", (double)cdpp_envelope_simulations(s->envelope));
    put_number(result, "fraction_used", cdpp_envelope_fraction_used(s->envelope));
    put(result, "tiled", Rf_ScalarLogical(cdpp_envelope_is_tiled(s->envelope)));
    put(result, "parts", pack_parts(s->envelope));
    put(result, "curves", pack_curves(s->envelope));
    put_conclusions(result, cdpp_envelope_conclusions(s->envelope));
    return finish_list(result);
}

SEXP compare_groups(struct scope *s)
{
    size_t count = cdpp_dataset_pattern_count(s->dataset);
    check(s, cdpp_comparison_create(s->dataset, sizes_of(field(s->request, "groups")), s->options,
                                    &s->comparison));
    SEXP result = start_list(), names = field(s->request, "names");
    double *means = put_numbers(result, "mean_close_pairs", length_of(names));
    for (size_t g = 0; g < length_of(names); g++) {
        const char *name = Rf_translateCharUTF8(STRING_ELT(names, (R_xlen_t)g));
        check(s, cdpp_comparison_set_group_name(s->comparison, g, name));
        means[g] = cdpp_comparison_group_close_pairs(s->comparison, g);
    }
    put_conclusions(result, cdpp_comparison_conclusions(s->comparison));
    put_number(result, "p.value", cdpp_comparison_p_value(s->comparison));
    put_number(result, "least_p_value", cdpp_comparison_least_p_value(s->comparison));
    put_number(result, "permutations", (double)cdpp_comparison_permutations(s->comparison));
    put(result, "exact", Rf_ScalarLogical(cdpp_comparison_is_exact(s->comparison)));
    double *close_pairs = put_numbers(result, "close_pairs", count);
    for (size_t i = 0; i < count; i++)
        close_pairs[i] = cdpp_comparison_close_pairs(s->comparison, i);
    return finish_list(result);
}
