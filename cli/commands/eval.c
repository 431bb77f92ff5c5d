#include "commands/commands.h"
#include "commands/eval/evaluation.h"
#include "output.h"
#include "terminal.h"

#include "base/memory.h"
#include "base/number.h"

#include <stdlib.h>

static const struct flag flags[] = {
    {"what", QUANTITY_NAMES, .help = "what to evaluate"},
    {"at", "FILE", .help = "a table of points, of pairs x1,y1,x2,y2, or of distances r"},
    {"grid", "N", .help = "N cell centres along each axis, or N distances or frequencies"},
    {"from", "X,Y", .help = "pair every point with this one"},
    {"reach", "R", .help = "the last distance or frequency of a grid (default: from the spacing)"},
    {"bandwidth", "H", .help = "the standard deviation of the kernel that smooths residuals"},
    {"gamma", "G", .help = "the paper's gamma, for rkhs (default: 1, the fitted process)"},
    {"bootstrap", "N", .help = "add a band for intensity or pcf from N refits; needs each FILE"},
    {"level", "P", .help = "the share of the refits that the band holds (default: 0.95)"},
    {"seed", "N", .help = "the seed of the bootstrap (default: 1)"},
    {0}};

static bool read_flags(const struct arguments *arguments, struct evaluation *evaluation)
{
    int what = 0;
    if (!flag_required(arguments, "what") || !flag_choice(arguments, "what", &what) ||
        !flag_size(arguments, "grid", 1, &evaluation->grid) ||
        !flag_number(arguments, "reach", &evaluation->reach) ||
        !flag_number(arguments, "level", &evaluation->level))
        return false;
    evaluation->quantity = (enum quantity)what;
    evaluation->name = flag_text(arguments, "what");
    evaluation->has_from = flag_text(arguments, "from") != NULL;

    size_t sources = flag_count(arguments, "at") + flag_count(arguments, "grid");
    if (sources != (what != EIGENVALUES))
        return misuse("--what %s takes %s", evaluation->name,
                      what == EIGENVALUES ? "neither --at nor --grid"
                                          : "either --at FILE or --grid N");
    if (evaluation->has_from && (what == INTENSITY || what > PAIR_CORRELATION))
        return misuse("--from applies to likelihood, correlation and pcf");
    if (flag_text(arguments, "given") &&
        (what != INTENSITY || flag_text(arguments, "gamma") || flag_text(arguments, "bootstrap")))
        return misuse("--given applies to the intensity, with neither --gamma nor --bootstrap");
    if (flag_text(arguments, "gamma") && (what == LIKELIHOOD || flag_text(arguments, "bootstrap")))
        return misuse("--gamma changes neither the likelihood kernel nor a bootstrap");
    if (flag_text(arguments, "bandwidth") && what != RESIDUAL)
        return misuse("--bandwidth applies to residual");
    if (what == RESIDUAL && arguments->operand_count < 2)
        return misuse("--what residual needs a FILE of patterns, after MODEL");
    if (flag_text(arguments, "reach") && !(evaluation->reach > 0))
        return misuse("--reach is %g, and must be above zero", evaluation->reach);
    return (evaluation->level > 0 && evaluation->level < 1) ||
           misuse("--level is %g, and must lie between 0 and 1", evaluation->level);
}

static bool read_from(struct evaluation *evaluation)
{
    const char *from = flag_text(&evaluation->session->arguments, "from");
    return !from || parse_list(from, evaluation->from, MAX_DIMENSION) == evaluation->dimension ||
           misuse("--from takes %zu number%s between commas, and not \"%s\"", evaluation->dimension,
                  plural(evaluation->dimension), from);
}

static bool make_bootstrap(struct evaluation *evaluation, size_t refits)
{
    const struct session *session = evaluation->session;
    if (!succeeded(cdpp_options_set_simulations(session->options, refits)))
        return false;
    if (evaluation->quantity == PAIR_CORRELATION)
        return succeeded(cdpp_bootstrap_create_for_pair_correlation(
            session->model, session->dataset, session->options, &evaluation->bootstrap));
    return succeeded(cdpp_bootstrap_create(session->model, session->dataset, session->options,
                                           &evaluation->bootstrap));
}

/* Patterns give the observed form of a summary, and the windows of a bootstrap. */
static bool load_data(struct evaluation *evaluation)
{
    struct session *session = evaluation->session;
    const struct arguments *arguments = &session->arguments;
    bool summary = is_radial(evaluation) && evaluation->quantity < SPECTRUM;
    bool has_files = arguments->operand_count > 1;
    size_t refits = 0;
    if (!flag_size(arguments, "bootstrap", 2, &refits))
        return false;
    if (flag_text(arguments, "reach") && !(is_radial(evaluation) && evaluation->grid))
        return misuse("--reach applies to a grid of distances or frequencies");
    if (refits && evaluation->quantity != (summary ? PAIR_CORRELATION : INTENSITY))
        return misuse("--bootstrap gives bands for the intensity, and for pcf against distance");
    if (refits && !has_files)
        return misuse("--bootstrap needs each FILE that was fitted, after MODEL");
    if (!has_files) {
        warn_of_first_window(session);
        return load_window(session);
    }
    if (!refits && !summary && evaluation->quantity != RESIDUAL)
        return misuse("--what %s has no use for %s; points to evaluate go after --at",
                      evaluation->name, arguments->operands[1]);
    return load_patterns(session, 1) && (!refits || make_bootstrap(evaluation, refits));
}

static bool print_eigenvalues(const struct session *session)
{
    /* Asking for the number first would solve the problem twice. */
    size_t capacity = 1 << 16, count = capacity;
    double *values = NULL;
    bool found;
    do {
        free(values);
        values = allocate(capacity = count, sizeof *values);
        found = succeeded(cdpp_correlation_fit_find_eigenvalues(
            session->correlation, session->options, values, capacity, &count));
    } while (found && count > capacity);
    clear_progress();
    if (found)
        puts("index,eigenvalue");
    for (size_t i = 0; found && i < count; i++) {
        printf("%zu,", i + 1);
        print_cell(values[i], '\n');
    }
    free(values);
    return found;
}

static bool print_residuals(struct evaluation *evaluation)
{
    const struct session *session = evaluation->session;
    double bandwidth = 0;
    return flag_number(&session->arguments, "bandwidth", &bandwidth) &&
           (bandwidth >= 0 || misuse("--bandwidth is %g, and cannot be negative", bandwidth)) &&
           succeeded(cdpp_residuals_create(session->correlation, session->dataset, bandwidth,
                                           session->options, &evaluation->residuals)) &&
           print_field_values(evaluation);
}

static bool print_values(struct evaluation *evaluation)
{
    if (evaluation->quantity == EIGENVALUES)
        return print_eigenvalues(evaluation->session);
    if (evaluation->quantity == RESIDUAL)
        return print_residuals(evaluation);
    return is_radial(evaluation) ? print_radial_values(evaluation) : print_field_values(evaluation);
}

static bool run(struct session *session)
{
    struct evaluation evaluation = {session, .level = 0.95};
    if (!read_flags(&session->arguments, &evaluation) || !load_model(session))
        return false;
    evaluation.dimension = cdpp_window_dimension(cdpp_likelihood_fit_window(session->model));
    bool done = read_from(&evaluation) && read_sites(&evaluation) && load_data(&evaluation) &&
                load_given(session) &&
                (evaluation.quantity == LIKELIHOOD || load_correlation(session)) &&
                print_values(&evaluation);
    points_free(&evaluation.at);
    points_free(&evaluation.origins);
    cdpp_bootstrap_free(evaluation.bootstrap);
    cdpp_residuals_free(evaluation.residuals);
    return done;
}

const struct command eval_command = {
    .name = "eval",
    .usage = "MODEL [FILE...] --what WHAT (--at FILE | --grid N)",
    .summary = "evaluate a model's intensity, kernels or summaries",
    .description =
        "Prints CSV, with the value in the last column. The likelihood and correlation kernels are "
        "taken on the diagonal, unless --from or a table of pairs gives a second point. The pair "
        "correlation pcf is a function of distance, unless points are given. So are Ripley's k, l "
        "and the distribution of the nearest neighbour's distance; each FILE of patterns adds "
        "their observed values. The spectrum is the spectral density against frequency, and the "
        "potential "
        "is a Gibbs model's energy of a pair against distance. The "
        "residual is the smoothed intensity of the FILEs less the model's.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = {flags, given_flags, pattern_flags},
    .run = run,
};
