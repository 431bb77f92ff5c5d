/* Tuning climbs a grid in log sigma, and at each sigma a grid in log lambda, from a start that the
 * data's spacing gives. Each sigma has its own features. Each lambda starts from the last fit. */
#include "model/rkhs/tuning.h"

#include "model/rkhs/validation.h"
#include "pattern/close_pairs.h"
#include "window/extent.h"

#include <math.h>

enum {
    MOST_STEPS = 6,        /* from the start of a climb */
    SPACING_QUERIES = 4096 /* the points whose nearest neighbours measure the spacing */
};

/* Where tuning starts, and what a fit to one pattern keeps: sigma in mean distances to a nearest
 * neighbour, and lambda times the mean count. tests/calibration/constants.py scores others. */
static const struct start {
    double sigma, lambda;
} for_one_pattern = {1.5, 10}, for_replicates = {1.2, 0.1};

/* For one pattern the background takes this fraction of the points, plus the slope times the close
 * pairs as a fraction of a Poisson process's, up to the cap. The line runs from the most regular
 * patterns to Poisson ones, which the background should nearly all take. */
static const double least_background = 0.15, background_slope = 0.75, most_background = 0.95;

/* Pairs added to those seen and those expected, which keep a tiny pattern's ratio near 1. */
static const double prior_pairs = 2;

/* Steps of the grids. A finer one gains less than `worthwhile`, the gain in log-likelihood per
 * pattern below which a climb ends. */
static const double sigma_step = 1.4, lambda_step = 4, worthwhile = 0.02;

struct search {
    struct patterns patterns;
    size_t fold_count;
    const struct job *job;
    struct settings *settings; /* the best so far */
    double score;
    struct design design;
    struct validation validation;
};

static double nearest_neighbour(const struct pattern *pattern, size_t index, double unit)
{
    struct point_list points = {pattern->points, pattern->count, pattern->window->dimension};
    double least = INFINITY;
    for (size_t j = 0; j < points.count; j++) {
        double sum = 0;
        for (size_t k = 0; k < points.dimension; k++)
            sum += square((point_at(points, j)[k] - point_at(points, index)[k]) / unit);
        if (j != index && sum < least)
            least = sum;
    }
    return unit * sqrt(least);
}

/* The mean distance to a nearest neighbour, which suits thin windows and many dimensions. Clusters
 * would take it towards zero, so it is at least half the side of a cube that holds one point. A
 * point that is alone in its part would bring in the gap to the next, so no distance passes a
 * part's diameter. */
static double spacing_of(struct patterns patterns, double mean_count)
{
    const cdpp_window *window = patterns.items[0].window;
    double diameter = dpp_window_part_diameter(window), sum = 0;
    size_t queries = 0;
    for (size_t l = 0; l < patterns.count && queries < SPACING_QUERIES; l++) {
        size_t count = patterns.items[l].count;
        for (size_t i = 0; count > 1 && i < count; i += 1 + count / 256, queries++)
            sum += fmin(nearest_neighbour(&patterns.items[l], i, diameter), diameter);
    }
    double side = pow(window->volume / fmax(mean_count, 1), 1 / (double)window->dimension);
    return fmax(queries > 0 ? sum / (double)queries : diameter / 4, side / 2);
}

/* A rougher kernel falls sooner, and needs a larger sigma to reach as far. */
static double relative_range(cdpp_kernel_type type)
{
    return type == CDPP_KERNEL_GAUSSIAN ? 1 : type == CDPP_KERNEL_LAPLACE ? 4 : 2;
}

/* Takes one step in a climb, and says what it scored. */
typedef cdpp_status (*attempt)(struct search *search, double value, double *score);

/* Multiplies `start` by `step` while that gains; if the first step does not, divides instead. */
static cdpp_status climb(struct search *search, attempt try_value, double start, double step,
                         double *best)
{
    TRY(try_value(search, start, best));
    for (int turn = 0, steps = 0; turn < 2 && steps == 0; turn++) {
        for (double score = 0; steps < MOST_STEPS; steps++) {
            TRY(try_value(search, start * pow(step, turn == 0 ? steps + 1 : -steps - 1), &score));
            bool gained = score > *best + worthwhile;
            *best = fmax(*best, score);
            if (!gained)
                break;
        }
    }
    return CDPP_OK;
}

/* What a log-likelihood that is free of units loses in the data's own, for the held-out patterns.
 */
static double mean_unit_term(const struct search *search)
{
    double points = 0, count = 0;
    for (size_t l = 0; l < search->patterns.count; l++)
        if (l % search->validation.period < search->validation.fold_count) {
            points += (double)search->patterns.items[l].count;
            count++;
        }
    return points / count * log(search->patterns.items[0].window->volume);
}

static cdpp_status try_lambda(struct search *search, double lambda, double *score)
{
    struct settings *settings = search->settings;
    *score = -INFINITY;
    if (settings->trial_count == DPP_MOST_TRIALS)
        return CDPP_OK;
    /* The length of a climb is not known beforehand, so the fraction only tends to 1. */
    TRY(dpp_job_progress(search->job, "tuning", 1 - exp(-(double)settings->trial_count / 8)));
    struct outcome outcome;
    TRY(dpp_validation_run(&search->validation, lambda, search->job, &outcome));
    *score = outcome.score;

    double *trial = settings->trials[settings->trial_count++];
    trial[0] = search->design.kernel.bandwidths[0];
    trial[1] = lambda;
    trial[2] = outcome.score - mean_unit_term(search);
    if (outcome.score > search->score) {
        search->score = outcome.score;
        settings->kernel = search->design.kernel;
        settings->lambda = lambda;
        settings->fraction = outcome.fraction;
    }
    return CDPP_OK;
}

static cdpp_status explore_design(struct search *search, const struct design_request *request,
                                  double *score)
{
    struct job quiet = *search->job;
    quiet.quiet = true;
    TRY(dpp_design_make(search->patterns, request, &quiet, &search->design));
    TRY(dpp_validation_start(&search->design, search->fold_count, &search->validation));
    if (search->job->options->lambda > 0)
        return try_lambda(search, request->lambda, score);
    return climb(search, try_lambda, request->lambda, 1 / lambda_step, score);
}

/* A sigma that is out of reach, once another has been scored, only ends the climb. */
static cdpp_status try_sigma(struct search *search, double sigma, double *score)
{
    struct design_request request = {search->settings->kernel, search->settings->lambda, true,
                                     true};
    request.kernel.bandwidths[0] = sigma;
    *score = -INFINITY;
    cdpp_status status = explore_design(search, &request, score);
    dpp_validation_free(&search->validation);
    dpp_arena_free(&search->design.arena);
    bool out_of_reach =
        status == CDPP_ERROR_LIMIT || status == CDPP_ERROR_DATA || status == CDPP_ERROR_NUMERIC;
    return out_of_reach && search->settings->trial_count > 0 ? CDPP_OK : status;
}

/* Comparing settings takes a thousand or so held-out points, and large data have them in one fold.
 * It looks no further than a fold can train on. */
static struct search plan(struct patterns patterns, const struct job *job,
                          struct settings *settings)
{
    size_t count = 0, points = 0;
    while (count < patterns.count &&
           (points < DPP_TRAINING_POINTS * 5 / 4 || count < DPP_MOST_FOLDS))
        points += patterns.items[count++].count;
    size_t folds = points >= 6000 ? 1 : points >= 2500 ? 2 : points >= 500 ? 4 : DPP_MOST_FOLDS;
    return (struct search){{patterns.items, count}, folds, job, settings, .score = -INFINITY};
}

/* A fit to one pattern is close to a projection. The more close pairs the pattern has, the more of
 * its points must be left to the background. */
static cdpp_status background_by_rule(struct patterns patterns, double *fraction)
{
    struct pair_count counts[DPP_SCALES];
    TRY(dpp_count_close_pairs(patterns, NULL, (struct pair_intensity){0}, counts));
    double ratio =
        (counts[DPP_NEAR].seen + prior_pairs) / (counts[DPP_NEAR].expected + prior_pairs);
    *fraction = fmin(least_background + background_slope * ratio, most_background);
    return CDPP_OK;
}

cdpp_status dpp_rkhs_tune(struct patterns patterns, const struct job *job,
                          struct settings *settings)
{
    const cdpp_options *options = job->options;
    double mean_count = (double)dpp_patterns_total(patterns) / (double)patterns.count;
    bool open_sigma = options->kernel.bandwidth_count == 0, open_lambda = options->lambda == 0;
    bool alone = patterns.count == 1;
    struct start start = alone ? for_one_pattern : for_replicates;
    *settings = (struct settings){.kernel = options->kernel, .lambda = options->lambda};
    if (open_sigma) {
        settings->kernel.bandwidth_count = 1;
        settings->kernel.bandwidths[0] =
            start.sigma * relative_range(options->kernel.type) * spacing_of(patterns, mean_count);
    }
    if (open_lambda)
        settings->lambda = start.lambda / fmax(mean_count, 1);
    if (alone)
        return background_by_rule(patterns, &settings->fraction);

    struct search search = plan(patterns, job, settings);
    double sigma = settings->kernel.bandwidths[0], score = 0;
    TRY(open_sigma ? climb(&search, try_sigma, sigma, sigma_step, &score)
                   : try_sigma(&search, sigma, &score));
    if (!open_sigma && !open_lambda)
        settings->trial_count = 0;
    return dpp_job_progress(job, "tuning", 1);
}
