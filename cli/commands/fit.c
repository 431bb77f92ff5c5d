#include "commands/commands.h"
#include "describe.h"
#include "destination.h"
#include "estimator.h"
#include "terminal.h"

static const struct flag flags[] = {
    {"output", "MODEL", "save the model in this file", .letter = 'o'}, {0}};

static bool run(struct session *session)
{
    if (!set_estimator(session) || !load_patterns(session, 0) || !load_nodes(session) ||
        !load_covariates(session) || !pass_on_warnings(session))
        return false;
    double start = seconds_now();
    if (!succeeded(cdpp_likelihood_fit_create(session->dataset, session->options, &session->model)))
        return false;
    double seconds = seconds_now() - start;

    /* Saving comes first, so that no later fault can lose the fit, and its own is told last. */
    char unsaved[MESSAGE_SIZE] = "";
    if (!save_model(session))
        snprintf(unsaved, sizeof unsaved, "%s", failure());
    bool printed = saves_to_standard_output(&session->arguments) ||
                   (load_correlation(session) && print_model(session, seconds));
    return *unsaved ? fail("%s", unsaved) : printed;
}

const struct command fit_command = {
    .name = "fit",
    .usage = "FILE... [--window WINDOW] [-o MODEL]",
    .summary = "fit a model to point patterns",
    .description =
        "Fits the model that predicts best, and says how strong the repulsion is, how far it "
        "reaches and how the pattern varies. Each FILE is a table, WKT "
        "or GeoJSON, and is one pattern unless it has a pattern column; - is standard input. "
        "Without --window a box is estimated from the points. Giving both --sigma and --lambda "
        "gives Fanuel and Bardenet's estimator untouched; leaving either out tunes it.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = {flags, description_flags, pattern_flags, estimator_flags, paper_flags},
    .run = run,
};
