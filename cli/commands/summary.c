#include "commands/commands.h"
#include "describe.h"
#include "output.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static const struct flag flags[] = {
    {"simulations", "N", .help = "how many patterns the test of repulsion simulates"},
    {"seed", "N", .help = "the seed of the simulations (default: 1)"},
    {"json", .help = "print one JSON object"},
    {0}};

static void print_estimate(const cdpp_estimates *estimates, size_t row, bool is_coefficient)
{
    char *name = printable(cdpp_estimates_name(estimates, row));
    double value = cdpp_estimates_value(estimates, row),
           lower = cdpp_estimates_lower(estimates, row),
           upper = cdpp_estimates_upper(estimates, row);
    const char *label = cdpp_estimates_label(estimates, row),
               *meaning = cdpp_estimates_meaning(estimates, row);
    int digits = upper >= 999 && upper < 1e7 ? (int)log10(upper + 1) + 1 : 3; /* no exponent */
    if (is_coefficient)
        print_field(label, "%s: %.4g (%.4g to %.4g)", name, value, lower, upper);
    else if (!isfinite(value))
        print_field(label, "not defined for these points");
    else if (isnan(lower))
        print_field(label, "%.4g: %s", value, meaning);
    else if (lower == upper)
        print_field(label, "%.4g (held): %s", value, meaning);
    else
        print_field(label, "%.*g (%.*g to %.*g%s): %s", digits, value, digits, lower, digits, upper,
                    cdpp_estimates_is_censored(estimates, row) ? ", censored" : "", meaning);
    free(name);
}

static void print_report(const struct session *session, const cdpp_inference *inference)
{
    const cdpp_estimates *estimates = cdpp_inference_estimates(inference),
                         *spacing = cdpp_inference_spacing(inference);
    size_t count = cdpp_estimates_count(estimates),
           coefficients = cdpp_likelihood_fit_parameter_size(session->model, CDPP_PARAMETER_TREND);
    print_field("Conclusion", "%s",
                cdpp_conclusions_paragraph(cdpp_inference_conclusions(inference)));
    printf("\nEstimates, with 95%% intervals%s\n",
           coefficients > 0 ? "; coefficients are those of the log intensity" : "");
    for (size_t row = 0; row < count; row++)
        print_estimate(estimates, row, row + coefficients >= count);
    printf("\nThe points themselves\n");
    for (size_t row = 0; row < cdpp_estimates_count(spacing); row++)
        print_estimate(spacing, row, false);
}

static void print_object(const struct session *session, const cdpp_inference *inference)
{
    const cdpp_estimates *spacing = cdpp_inference_spacing(inference);
    json_t *object = allocated(json_object());
    put(object, "estimates", describe_estimates(cdpp_inference_estimates(inference)));
    put_number(object, "p_value", cdpp_inference_p_value(inference));
    put_conclusions(object, cdpp_inference_conclusions(inference));
    put_count(object, "simulations", cdpp_inference_simulations(inference));
    put_number(object, "fraction_used", cdpp_inference_fraction_used(inference));
    for (size_t row = 0; row < cdpp_estimates_count(spacing); row++)
        put_number(object, cdpp_estimates_name(spacing, row), cdpp_estimates_value(spacing, row));
    put(object, "warnings", json_incref(session->warnings));
    print_json(object);
}

static bool run(struct session *session)
{
    cdpp_inference *inference;
    if (!load_model(session) || !load_patterns(session, 1) ||
        !succeeded(
            cdpp_inference_create(session->model, session->dataset, session->options, &inference)))
        return false;
    warn_of_caveats(cdpp_inference_conclusions(inference));
    (flag_text(&session->arguments, "json") ? print_object : print_report)(session, inference);
    cdpp_inference_free(inference);
    return true;
}

const struct command summary_command = {
    .name = "summary",
    .usage = "MODEL FILE... [--window WINDOW]",
    .summary = "say whether the points repel, how strongly, and how sure that is",
    .description = "Gives a 95% interval for each of the model's estimates, a p-value for no "
                   "repulsion given its trend, and the usual measures of spacing. The FILEs are "
                   "those that the model was fitted to.",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .flags = {flags, pattern_flags},
    .run = run,
};
