#include "cohorts.h"
#include "commands/commands.h"
#include "describe.h"
#include "estimator.h"
#include "output.h"

#include "base/memory.h"
#include "draw/canvas.h"

#include <math.h>

#define DPI 300

static const struct flag flags[] = {
    {"group-column", "NAME", .help = "the column that names each pattern's group"},
    {"simulations", "N", .help = "the most permutations to try (default: 19999)"},
    {"output", "PICTURE", "draw the groups' curves in this .png, .svg or .pdf", .letter = 'o'},
    {"json", .help = "print one JSON object"},
    {0}};

struct outcome {
    struct cohorts cohorts;
    cdpp_comparison *comparison;
    const cdpp_conclusions *conclusions;
};

static bool check_request(const struct arguments *arguments)
{
    const char *path = flag_text(arguments, "output");
    return flag_required(arguments, "group-column") &&
           (!path || picture_format(path) != PICTURE_UNKNOWN ||
            misuse("the picture's name must end in .png, .svg or .pdf, and %s does not", path));
}

static json_t *describe_group(const struct cohort *cohort)
{
    json_t *group = allocated(json_object());
    size_t patterns = cdpp_dataset_pattern_count(cohort->data);
    put(group, "name", json_incref(cohort->label));
    put_count(group, "patterns", patterns);
    put_count(group, "points", cohort->points);
    put_text(group, "model", cdpp_model_name(cdpp_likelihood_fit_model(cohort->fit)));
    put_text(group, "finding", cdpp_likelihood_fit_finding(cohort->fit));
    put(group, "estimates", describe_estimates(cdpp_likelihood_fit_estimates(cohort->fit)));
    put(group, "close_pairs", numbers(cohort->close_pairs, patterns));
    return group;
}

static void print_object(const struct session *session, const struct outcome *outcome)
{
    json_t *object = allocated(json_object()), *groups = allocated(json_array());
    put_number(object, "p_value", cdpp_comparison_p_value(outcome->comparison));
    put_number(object, "least_p_value", cdpp_comparison_least_p_value(outcome->comparison));
    put_count(object, "permutations", cdpp_comparison_permutations(outcome->comparison));
    put(object, "exact", json_boolean(cdpp_comparison_is_exact(outcome->comparison)));
    put_conclusions(object, outcome->conclusions);
    for (size_t g = 0; g < outcome->cohorts.count; g++)
        push(groups, describe_group(&outcome->cohorts.items[g]));
    put(object, "groups", groups);
    put(object, "warnings", json_incref(session->warnings));
    print_json(object);
}

static void print_group(const struct cohort *cohort)
{
    size_t patterns = cdpp_dataset_pattern_count(cohort->data);
    const char *finding = cdpp_likelihood_fit_finding(cohort->fit);
    print_field("Group", "%s: %zu pattern%s, %zu point%s; %s model%s%s", cohort->name, patterns,
                plural(patterns), cohort->points, plural(cohort->points),
                cdpp_model_name(cdpp_likelihood_fit_model(cohort->fit)), *finding ? "; " : "",
                finding);
    print_field("", "strength %.2f%s, radius %.3g, intensity %.4g",
                cohort_estimate(cohort, "strength"),
                cohort_is_censored(cohort) ? " (censored)" : "", cohort_estimate(cohort, "radius"),
                cohort_estimate(cohort, "intensity"));
    if (is_gibbs(cohort->fit))
        print_field("", "core %.3g, packing %.2f", cohort_estimate(cohort, "core"),
                    cohort_estimate(cohort, "packing"));
    if (!isnan(cohort->mean_close_pairs))
        print_field("", "%.0f%% of the close pairs that independent points would have",
                    100 * cohort->mean_close_pairs);
}

static void print_report(const struct outcome *outcome)
{
    print_field("Result", "%s", cdpp_conclusions_paragraph(outcome->conclusions));
    for (size_t g = 0; g < outcome->cohorts.count; g++)
        print_group(&outcome->cohorts.items[g]);
    if (!isnan(cdpp_comparison_p_value(outcome->comparison)))
        print_field("Test", "close pairs in each pattern's own spacing, over %s%zu permutations",
                    cdpp_comparison_is_exact(outcome->comparison) ? "all " : "",
                    cdpp_comparison_permutations(outcome->comparison));
}

static bool draw(const struct session *session, const struct outcome *outcome)
{
    const char *path = flag_text(&session->arguments, "output");
    if (!path)
        return true;
    struct page page = {.subtitle = cdpp_conclusions_paragraph(outcome->conclusions)};
    page.title =
        page_text(&page, "Repulsion by %s", flag_text(&session->arguments, "group-column"));
    bool drawn = contrast_compose(&page, outcome->cohorts.items, outcome->cohorts.count) &&
                 picture_write(&page, path, DPI);
    page_free(&page);
    return drawn;
}

static bool compare(struct session *session, struct outcome *outcome)
{
    if (!check_request(&session->arguments) || !set_estimator(session) ||
        !load_patterns(session, 0) || !load_covariates(session) ||
        !cohorts_gather(session, &outcome->cohorts) ||
        !succeeded(cdpp_comparison_create(session->dataset, outcome->cohorts.of_pattern,
                                          session->options, &outcome->comparison)) ||
        !cohorts_fit(session, outcome->comparison, &outcome->cohorts))
        return false;
    outcome->conclusions = cdpp_comparison_conclusions(outcome->comparison);
    warn_of_caveats(outcome->conclusions);
    if (flag_text(&session->arguments, "json"))
        print_object(session, outcome);
    else
        print_report(outcome);
    return draw(session, outcome);
}

static bool run(struct session *session)
{
    struct outcome outcome = {0};
    bool done = compare(session, &outcome);
    cdpp_comparison_free(outcome.comparison);
    cohorts_free(&outcome.cohorts);
    return done;
}

const struct command compare_command = {
    .name = "compare",
    .usage = "FILE... --group-column NAME [--window WINDOW] [-o PICTURE]",
    .summary = "test whether groups of patterns differ in their repulsion",
    .description =
        "Measures each pattern's close pairs in units of its own spacing, so that densities and "
        "trends may differ, and permutes whole patterns among the groups. It also fits a model to "
        "each group, for its estimates; the test does not depend on those. Two groups need about "
        "four "
        "patterns each.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = {flags, pattern_flags, estimator_flags},
    .run = run,
};
