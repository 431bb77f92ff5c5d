#include "commands/commands.h"

#include "draw/canvas.h"
#include "draw/portrait.h"

#include <string.h>

static const struct flag flags[] = {
    {"output", "PICTURE", "the file to write, which ends in .png, .svg or .pdf", .letter = 'o'},
    {"title", "TEXT",
     .help = "the page's title (default: the name of the first FILE, or of MODEL)"},
    {"units", "TEXT",
     .help = "the unit of length, for the axes (default: from the columns' names)"},
    {"pattern", "N", .help = "which of several patterns to map (default: 1)"},
    {"simulations", "N", .help = "how many simulations make each test"},
    {"bootstrap", "N", .help = "add 95% bands from N refits; each FILE is one that was fitted"},
    {"seed", "N", .help = "the seed of all simulations (default: 1)"},
    {"dpi", "N", .help = "pixels to the inch in a PNG, from 30 to 1200 (default: 300)"},
    {0}};

struct request {
    const char *path;
    size_t pattern, refits, simulations, dpi;
    uint64_t seed;
};

static bool read_request(const struct arguments *arguments, struct request *request)
{
    *request =
        (struct request){flag_text(arguments, "output"), .pattern = 1, .dpi = 300, .seed = 1};
    if (!flag_required(arguments, "output") || !flag_size(arguments, "dpi", 30, &request->dpi) ||
        !flag_size(arguments, "pattern", 1, &request->pattern) ||
        !flag_size(arguments, "bootstrap", 2, &request->refits) ||
        !flag_size(arguments, "simulations", 1, &request->simulations) ||
        !flag_integer(arguments, "seed", 0, &request->seed))
        return false;
    if (picture_format(request->path) == PICTURE_UNKNOWN)
        return misuse("the picture's name must end in .png, .svg or .pdf, and %s does not",
                      request->path);
    if (request->dpi > 1200)
        return misuse("--dpi is at most 1200, not %zu; a PDF or SVG has no pixels", request->dpi);
    if (request->refits > 0 && arguments->operand_count < 2)
        return misuse("--bootstrap needs each FILE that was fitted");
    return true;
}

static bool load_data(struct session *session, const struct request *request)
{
    if (session->arguments.operand_count == 1)
        warn_of_first_window(session);
    if (!(session->arguments.operand_count > 1 ? load_patterns(session, 1) : load_window(session)))
        return false;
    size_t patterns = cdpp_dataset_pattern_count(session->dataset);
    if (flag_text(&session->arguments, "pattern") && request->pattern > patterns)
        return fail("--pattern is %zu, but the data hold %zu pattern%s", request->pattern, patterns,
                    plural(patterns));
    return true;
}

static bool refit(struct session *session, const struct request *request,
                  cdpp_bootstrap **bootstrap)
{
    return request->refits == 0 ||
           (succeeded(cdpp_options_set_simulations(session->options, request->refits)) &&
            succeeded(cdpp_bootstrap_create(session->model, session->dataset, session->options,
                                            bootstrap)) &&
            succeeded(cdpp_options_set_simulations(session->options, request->simulations)));
}

static const char *title_of(struct page *page, const struct arguments *arguments)
{
    if (flag_text(arguments, "title"))
        return flag_text(arguments, "title");
    size_t files = arguments->operand_count - 1;
    const char *path = file_name(arguments->operands[files > 0]), *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    return files > 1 ? page_text(page, "%s and %zu more file%s", name, files - 1, plural(files - 1))
                     : name;
}

static const char *units_of(const struct session *session)
{
    const char *units = flag_text(&session->arguments, "units");
    if (units)
        return *units ? units : NULL;
    return session->axis_names[0] ? units_in_name(session->axis_names[0]) : NULL;
}

static bool draw(struct session *session, const struct request *request,
                 const cdpp_bootstrap *bootstrap)
{
    struct page page = {0};
    struct subject subject = {
        .fit = session->model,
        .correlation = session->correlation,
        .data = session->dataset,
        .pattern = request->pattern - 1,
        .window = session->window,
        .bootstrap = bootstrap,
        .options = session->options,
        .seed = request->seed,
        .title = title_of(&page, &session->arguments),
        .units = units_of(session),
        .axis_names = {session->axis_names[0], session->axis_names[1], session->axis_names[2]},
        .pattern_name =
            json_string_value(json_array_get(session->pattern_names, request->pattern - 1))};
    portrait_compose(&page, &subject);
    bool drawn = picture_write(&page, request->path, (double)request->dpi);
    page_free(&page);
    return drawn;
}

static bool run(struct session *session)
{
    struct request request;
    cdpp_bootstrap *bootstrap = NULL;
    bool done = read_request(&session->arguments, &request) && load_model(session) &&
                load_data(session, &request) && load_correlation(session) &&
                refit(session, &request, &bootstrap) && pass_on_warnings(session) &&
                draw(session, &request, bootstrap);
    cdpp_bootstrap_free(bootstrap);
    return done;
}

const struct command plot_command = {
    .name = "plot",
    .usage = "MODEL [FILE...] -o PICTURE",
    .summary = "draw a model and its data on one page",
    .description =
        "Says whether the points repel, how strongly and how far, and whether the model fits. "
        "Under "
        "that it draws the data over the model's intensity, a simulated pattern, the model's pair "
        "correlation over that of the data, the L function in its envelope, and the residuals. "
        "A Gibbs model also shows its pair potential. Without FILE it draws the model alone.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .flags = {flags, pattern_flags},
    .run = run,
};
