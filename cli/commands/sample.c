#include "commands/commands.h"
#include "output.h"
#include "terminal.h"

#include <math.h>

static const struct flag flags[] = {
    {"count", "COUNT", "how many patterns to draw (default: 1)", .letter = 'n'},
    {"seed", "N", .help = "the seed (default: 1)"},
    {"window", "WINDOW", .help = "where to simulate, unless the model is rkhs (default: its own)"},
    {"exact", .help = "draw exactly at any size, in time cubic in the number of points"},
    {"keep-empty", .help = "give a pattern with no points a row with no coordinates"},
    {0}};

struct tally {
    size_t patterns, points, left_out;
};

static void print_patterns(const cdpp_dataset *batch, bool keep_empty, struct tally *tally)
{
    size_t dimension = cdpp_window_dimension(cdpp_dataset_window(batch, 0));
    clear_progress();
    if (tally->patterns == 0) {
        fputs("pattern,", stdout);
        print_axes("", dimension, '\n');
    }
    for (size_t i = 0; i < cdpp_dataset_pattern_count(batch); i++) {
        const double *points = cdpp_dataset_points(batch, i);
        size_t size = cdpp_dataset_pattern_size(batch, i);
        tally->patterns++;
        tally->points += size;
        tally->left_out += size == 0 && !keep_empty;
        for (size_t j = 0; j < size || (j == 0 && keep_empty); j++) {
            printf("%zu,", tally->patterns);
            for (size_t axis = 0; axis < dimension; axis++)
                print_cell(size ? points[j * dimension + axis] : NAN,
                           axis + 1 < dimension ? ',' : '\n');
        }
    }
}

/* In batches of about a million points, so that memory does not grow with the count. */
static bool draw(struct session *session, const cdpp_sampler *sampler, cdpp_rng *rng, size_t count)
{
    struct tally tally = {0};
    if (is_gibbs(session->model))
        tell("note: ", "a Gibbs model is drawn by a Markov chain, so the draw is not exact");
    else if (!cdpp_sampler_is_exact(sampler) && session->given)
        tell("note: ", "in so large a region, each new point is given only the points near it");
    else if (!cdpp_sampler_is_exact(sampler))
        tell("note: ", "so large a pattern is drawn tile after tile, each given the points near "
                       "it; --exact draws it whole, in cubic time");
    for (size_t most = 1; tally.patterns < count;) {
        size_t left = count - tally.patterns, size = left < most ? left : most;
        cdpp_dataset *batch;
        narrow_progress((double)tally.patterns / (double)count,
                        (double)(tally.patterns + size) / (double)count);
        if (!succeeded(cdpp_sampler_draw(sampler, rng, size, session->options, &batch)))
            return false;
        print_patterns(batch, flag_text(&session->arguments, "keep-empty") != NULL, &tally);
        cdpp_dataset_free(batch);
        if (!output_delivered())
            return false;
        most = 1 + 1000000 / (100 + tally.points / (tally.patterns + 1));
    }
    if (tally.left_out > 0)
        warn_user("%zu of the patterns drawn had no point, and so no row; --keep-empty gives each "
                  "a row that cdpp reads back as an empty pattern",
                  tally.left_out);
    return true;
}

static cdpp_status create_sampler(const struct session *session, cdpp_sampler **sampler)
{
    if (session->given)
        return cdpp_conditional_sampler_create(session->model, session->given, 0, session->window,
                                               session->options, sampler);
    return cdpp_sampler_create(session->model, session->window, session->options, sampler);
}

static bool run(struct session *session)
{
    size_t count = 1;
    uint64_t seed = 1;
    cdpp_sampler *sampler = NULL;
    cdpp_rng *rng = NULL;
    bool exact = flag_text(&session->arguments, "exact") != NULL;
    bool drawn = flag_size(&session->arguments, "count", 1, &count) &&
                 flag_integer(&session->arguments, "seed", 0, &seed) && load_model(session) &&
                 load_window(session) && load_given(session) && pass_on_warnings(session) &&
                 succeeded(cdpp_options_set_exact_draws(session->options, exact)) &&
                 succeeded(cdpp_rng_create(seed, &rng)) &&
                 succeeded(create_sampler(session, &sampler)) && draw(session, sampler, rng, count);
    cdpp_sampler_free(sampler);
    cdpp_rng_free(rng);
    return drawn;
}

const struct command sample_command = {
    .name = "sample",
    .usage = "MODEL [-n COUNT] [--seed N] [--window WINDOW]",
    .summary = "simulate patterns from a model",
    .description =
        "Draws independent patterns, and prints them as CSV: the pattern's "
        "number from 1, and then the coordinates. A seed gives the same patterns again, "
        "with any number of threads. Draws are exact up to about 2,000 points. Larger "
        "ones are made in tiles, and a note says so. A Gibbs model is drawn by a Markov chain, "
        "which is never exact. With --given, it draws the rest of "
        "the window, and prints only the new points.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {flags, given_flags, pattern_flags + 1 /* all but --window */},
    .run = run,
};
