/* cdpp: libcdpp on the command line. */
#include "commands/commands.h"
#include "destination.h"
#include "help.h"
#include "output.h"
#include "terminal.h"

#include "base/blas.h"
#include "base/interrupt.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_USAGE = 2
};

const struct command *const commands[] = {&fit_command,
                                          &summary_command,
                                          &score_command,
                                          &eval_command,
                                          &family_command,
                                          &sample_command,
                                          &check_command,
                                          &compare_command,
                                          &plot_command,
                                          &info_command,
                                          NULL};

static const struct command *find_command(const char *name)
{
    const struct command *const *command = commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}

static bool run_command(const struct command *command, struct session *session, int argc,
                        char **argv)
{
    if (!arguments_parse(command, argv + 2, (size_t)argc - 2, &session->arguments))
        return false;
    if (flag_text(&session->arguments, "help")) {
        print_help(command);
        return true;
    }
    const char *no_restart = getenv("CDPP_NO_RESTART");
    if (!flag_text(&session->arguments, "no-restart") && !(no_restart && *no_restart))
        restart_with_better_kernels();
    use_one_blas_thread();
    catch_interrupts(tell_interrupted);
    return session_start(session) && check_destination(&session->arguments) &&
           command->run(session);
}

/* `next` is the word after it, or NULL. */
static bool run_option(const char *word, const char *next)
{
    bool help = strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
    if (help && next && find_command(next))
        print_help(find_command(next));
    else if (help)
        print_overview(stdout);
    else if (strcmp(word, "--version") == 0)
        printf("cdpp %s\n", cdpp_version());
    else if (strcmp(word, "--manual") == 0)
        print_manual();
    else
        return misuse("\"%s\" is not a command", word);
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    signal(SIGXFSZ, SIG_IGN); /* so that a write past a quota fails, and is cleaned up */

    struct session session = {0};
    const struct command *command = find_command(argv[1]);
    bool done = command ? run_command(command, &session, argc, argv) : run_option(argv[1], argv[2]);
    done = done && output_delivered();
    clear_progress();
    session_free(&session);
    if (done)
        return EXIT_SUCCESS;
    fflush(stdout);
    tell("", failure());
    if (!was_misused())
        return EXIT_FAILURE;
    fprintf(stderr, "Try 'cdpp %s%s--help'.\n", command ? command->name : "", command ? " " : "");
    return EXIT_USAGE;
}
