#include "session.h"

#include "output.h"
#include "terminal.h"

#include "base/memory.h"
#include "base/words.h"
#include "read/bounds.h"
#include "read/systems.h"

#include <stdlib.h>
#include <string.h>

const struct flag common_flags[] = {
    {"threads", "N", .help = "the most threads to use (default: one for each processor)"},
    {"memory", "SIZE", .help = "refuse work that would need more, such as 500M (default: 8G)"},
    {"quiet", .help = "print no warning and no progress bar", .letter = 'q'},
    {"no-restart", .help = "do not start again when OpenBLAS has chosen slow kernels"},
    {"help", .help = "print this help", .letter = 'h'},
    {0}};

enum {
    RECENT_WARNINGS = 8
};

/* Each window of a table would repeat what is said of their file. */
static bool is_recent(const json_t *warnings, const json_t *warning)
{
    size_t count = json_array_size(warnings);
    for (size_t back = 1; back <= count && back <= RECENT_WARNINGS; back++)
        if (json_equal(json_array_get(warnings, count - back), warning))
            return true;
    return false;
}

static void hear_warning(void *user, const char *message)
{
    struct session *session = user;
    json_t *warning = printable_string(message);
    if (is_recent(session->warnings, warning)) {
        json_decref(warning);
        return;
    }
    push(session->warnings, warning);
    if (!flag_text(&session->arguments, "quiet"))
        tell("warning: ", message);
}

static void pass_warning(void *user, cdpp_warning warning, const char *message)
{
    (void)user;
    if (warning != CDPP_WARNING_DROPPED_POINTS) /* which load_patterns() told, file by file */
        warn_user("%s", message);
}

bool pass_on_warnings(const struct session *session)
{
    return succeeded(cdpp_options_set_warning(session->options, pass_warning, NULL));
}

static bool check_standard_input(const struct arguments *arguments)
{
    size_t uses = 0;
    for (size_t i = 0; i < arguments->operand_count; i++)
        uses += strcmp(arguments->operands[i], "-") == 0;
    for (size_t i = 0; i < arguments->setting_count; i++)
        uses += strcmp(arguments->settings[i].value, "-") == 0 &&
                find_choice("window|nodes|at|given|given-window",
                            arguments->settings[i].flag->name) >= 0;
    return uses <= 1 ||
           misuse("\"-\" is given %zu times, and standard input can be read once", uses);
}

bool session_start(struct session *session)
{
    const struct arguments *arguments = &session->arguments;
    session->warnings = allocated(json_array());
    session->pattern_names = allocated(json_array());
    session->pattern_groups = allocated(json_array());
    set_warning_listener(hear_warning, session);

    size_t threads = 0, simulations = 0;
    uint64_t memory = 0, seed = 1;
    if (!check_standard_input(arguments) || !flag_size(arguments, "threads", 0, &threads) ||
        !flag_bytes(arguments, "memory", &memory) || !flag_integer(arguments, "seed", 0, &seed) ||
        !flag_size(arguments, "simulations", 1, &simulations) ||
        !succeeded(cdpp_options_create(&session->options)))
        return false;
    cdpp_options *options = session->options;
    return accepted("threads", cdpp_options_set_threads(options, threads)) &&
           accepted("seed", cdpp_options_set_seed(options, seed)) &&
           accepted("simulations", cdpp_options_set_simulations(options, simulations)) &&
           (!memory || accepted("memory", cdpp_options_set_memory_limit(options, memory))) &&
           (flag_text(arguments, "quiet") || show_progress(options)) &&
           choose_system(flag_text(arguments, "crs")) &&
           assume_system(flag_text(arguments, "from-crs"));
}

void session_free(struct session *session)
{
    set_warning_listener(NULL, NULL);
    forget_systems();
    arguments_free(&session->arguments);
    cdpp_options_free(session->options);
    cdpp_likelihood_fit_free(session->model);
    cdpp_correlation_fit_free(session->correlation);
    cdpp_window_free(session->window);
    cdpp_dataset_free(session->dataset);
    cdpp_dataset_free(session->given);
    json_decref(session->pattern_names);
    json_decref(session->pattern_groups);
    json_decref(session->warnings);
    for (size_t axis = 0; axis < COUNT_OF(session->axis_names); axis++)
        free(session->axis_names[axis]);
    *session = (struct session){0};
}

bool load_model(struct session *session)
{
    const char *path = session->arguments.operands[0];
    struct text raw = {0};
    bool loaded;
    if (strcmp(path, "-") == 0)
        loaded = read_bytes(path, MAX_FILE_BYTES, "give the model as a file", &raw) &&
                 succeeded(cdpp_likelihood_fit_load_bytes(raw.bytes, raw.size, session->options,
                                                          &session->model));
    else
        loaded = succeeded(cdpp_likelihood_fit_load(path, session->options, &session->model));
    text_free(&raw);
    if (!loaded && !strstr(failure(), file_name(path)))
        set_failure("%s: %s", file_name(path), failure());
    return loaded;
}

bool is_gibbs(const cdpp_likelihood_fit *model)
{
    return cdpp_likelihood_fit_model(model) == CDPP_MODEL_GIBBS;
}

void warn_of_first_window(const struct session *session)
{
    if (flag_count(&session->arguments, "window") > 0)
        return;
    for (size_t i = 0; i < cdpp_likelihood_fit_warning_count(session->model); i++)
        if (cdpp_likelihood_fit_warning(session->model, i) == CDPP_WARNING_SEVERAL_WINDOWS)
            warn_user("the model was fitted in several windows, and only the first is used here: "
                      "give --window%s",
                      session->arguments.operand_count > 1 ? " for each FILE" : " for another");
}

bool load_correlation(struct session *session)
{
    double gamma = 1;
    if (!flag_number(&session->arguments, "gamma", &gamma))
        return false;
    if (!(gamma > 0))
        return misuse("--gamma is %g, and must be above zero", gamma);
    return succeeded(cdpp_correlation_fit_create(session->model, gamma, session->options,
                                                 &session->correlation));
}
