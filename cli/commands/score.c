#include "commands/commands.h"
#include "output.h"
#include "terminal.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static const struct flag flags[] = {
    {"seed", "N", .help = "the seed of a Gibbs model's scores (default: 1)"},
    {"json", .help = "print one JSON object"},
    {0}};

struct scores {
    double *values, *errors, mean;
    size_t count;
    int exact;
};

static void print_as_json(const struct session *session, const struct scores *scores)
{
    json_t *object = allocated(json_object()), *sizes = allocated(json_array());
    for (size_t i = 0; i < scores->count; i++)
        push(sizes, json_integer((json_int_t)cdpp_dataset_pattern_size(session->dataset, i)));
    put(object, "log_likelihood", numbers(scores->values, scores->count));
    put(object, "se", numbers(scores->errors, scores->count));
    put_number(object, "mean", scores->mean);
    put(object, "exact", json_boolean(scores->exact));
    put(object, "patterns", json_incref(session->pattern_names));
    put(object, "counts", sizes);
    put(object, "warnings", json_incref(session->warnings));
    print_json(object);
}

static void print_as_table(const struct session *session, const struct scores *scores)
{
    clear_progress();
    bool has_errors = is_gibbs(session->model);
    printf("%14s%s %8s  %s\n", "log-likelihood", has_errors ? "       se" : "", "points",
           "pattern");
    for (size_t i = 0; i < scores->count; i++) {
        char *name = printable_text(json_array_get(session->pattern_names, i));
        printf("%14.4f", scores->values[i]);
        if (has_errors)
            printf(" %8.4f", scores->errors[i]);
        printf(" %8zu  %s\n", cdpp_dataset_pattern_size(session->dataset, i), name);
        free(name);
    }
    if (scores->count > 1)
        printf("%14.4f %*s  (mean)\n", scores->mean, has_errors ? 17 : 8, "");
}

static void report(const struct session *session, struct scores *scores)
{
    size_t impossible = 0;
    for (size_t i = 0; i < scores->count; i++) {
        scores->mean += scores->values[i] / (double)scores->count;
        impossible += isinf(scores->values[i]) != 0;
    }
    bool papers = cdpp_likelihood_fit_model(session->model) == CDPP_MODEL_RKHS;
    if (impossible > 0)
        warn_user("the model gives probability zero to %zu pattern%s%s", impossible,
                  plural(impossible), papers ? "; one fitted with --calibrate never does" : "");
    if (!scores->exact && !is_gibbs(session->model)) /* whose errors say how inexact */
        warn_user("a score is not exact: its pattern was %s",
                  papers
                      ? "so unlikely that rounding spoils it"
                      : "too large to score whole, and was scored tile after tile, or else "
                        "so crowded that rounding spoils it, or a covariate too rough to follow");
    (flag_text(&session->arguments, "json") ? print_as_json : print_as_table)(session, scores);
}

static cdpp_status compute(const struct session *session, struct scores *scores)
{
    if (session->given)
        return cdpp_conditional_score_with_errors(session->model, session->given, 0,
                                                  session->dataset, session->options,
                                                  scores->values, scores->errors, &scores->exact);
    return cdpp_likelihood_fit_score_with_errors(session->model, session->dataset, session->options,
                                                 scores->values, scores->errors, &scores->exact);
}

static bool run(struct session *session)
{
    if (!load_model(session) || !load_patterns(session, 1) || !load_given(session))
        return false;
    struct scores scores = {.count = cdpp_dataset_pattern_count(session->dataset)};
    scores.values = allocate(scores.count, sizeof *scores.values);
    scores.errors = allocate(scores.count, sizeof *scores.errors);
    bool scored = succeeded(compute(session, &scores));
    if (scored)
        report(session, &scores);
    free(scores.values);
    free(scores.errors);
    return scored;
}

const struct command score_command = {
    .name = "score",
    .usage = "MODEL FILE... [--window WINDOW]",
    .summary = "give the log-likelihood of patterns under a model",
    .description =
        "Prints the log-likelihood of each pattern; higher is better. A Poisson model of "
        "intensity rho gives N log(rho) - rho |W| to N points in a window W. Without "
        "--window the patterns are in the model's window. With --given, only the rest of each "
        "window is scored. A Gibbs model's scores come from simulation, and se is their Monte "
        "Carlo standard error.",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .flags = {flags, given_flags, pattern_flags},
    .run = run,
};
