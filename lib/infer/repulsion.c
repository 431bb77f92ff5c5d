/* With m the number of neighbours that a point expects within a pair's distance, the closeness at
 * the scale m_k is
 *
 *     T_k = sqrt(the sum over pairs of max(1 - m / m_k, 0)^2).
 *
 * Before the root, which steadies its variance, that is about the score for weak repulsion of that
 * range. The statistic is the lowest T_k, each standardised over the data and the simulations
 * alike, so that its rank among them is uniform. */
#include "infer/repulsion.h"

#include "infer/relabelling.h"
#include "infer/verdict.h"
#include "kernel/spectrum.h"
#include "window/neighbours.h"

enum {
    SCALES = 3
};

/* The m_k. The most repulsive kernel has 1 - g near (1 - m / 3)^2, and weaker ones are narrower. */
static const double scales[SCALES] = {0.25, 0.8, 2.5};

/* By default about this many points are simulated in all, which takes a second. */
static const double default_points = 2e6, fewest_simulations = 199, most_simulations = 999;

struct simulation {
    struct relabelling relabelling;
    cdpp_rng *streams;
    struct matrix closeness; /* a row for the data, and one for each simulation */
};

struct pair_sums {
    size_t dimension;
    double radius; /* within which a point expects one neighbour */
    double *sums;
};

static void add_pair(void *context, const struct near_pair *pair)
{
    const struct pair_sums *pairs = context;
    double neighbours = 1;
    for (size_t k = 0; k < pairs->dimension; k++)
        neighbours *= pair->distance / pairs->radius;
    for (size_t k = 0; k < SCALES; k++)
        pairs->sums[k] += square(greater(1 - neighbours / scales[k], 0));
}

static cdpp_status measure(const struct simulation *simulation, size_t index, struct arena *scratch)
{
    const struct relabelling *relabelling = &simulation->relabelling;
    size_t d = relabelling->dimension;
    double *points = NEW(scratch, double, d * relabelling->largest),
           *sums = row_of(simulation->closeness, index);
    TRY(scratch->status);
    for (size_t i = 0; i < relabelling->pattern_count; i++) {
        const struct pooled_pattern *pooled = &relabelling->patterns[i];
        struct pair_sums pairs = {d, dpp_ball_radius(d, 1 / pooled->intensity), sums};
        dpp_relabelling_pick(relabelling, i, index > 0 ? &simulation->streams[index] : NULL,
                             points);
        double radius = dpp_ball_radius(d, scales[SCALES - 1] / pooled->intensity);
        TRY(dpp_walk_pairs(points, pooled->count, d,
                           (struct pair_walk){radius, add_pair, .context = &pairs}));
    }
    for (size_t k = 0; k < SCALES; k++)
        sums[k] = sqrt(sums[k]);
    return CDPP_OK;
}

static cdpp_status simulate(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker, (void)job;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, measure(context, index, &scratch));
}

/* Of standardised closeness: how far the lowest lies below its mean. */
static double shortfall(const double *closeness)
{
    double lowest = INFINITY;
    for (size_t k = 0; k < SCALES; k++)
        lowest = lesser(lowest, closeness[k]);
    return -lowest;
}

/* The fraction of the rows whose shortfall is at least the first's. */
static double rank_of_first(struct matrix closeness)
{
    double as_extreme = 0;
    dpp_standardise(closeness);
    for (size_t i = 0; i < closeness.rows; i++)
        as_extreme += shortfall(row_of(closeness, i)) >= shortfall(closeness.data);
    return as_extreme / (double)closeness.rows;
}

static cdpp_status run(struct patterns patterns, struct field intensity, const struct job *job,
                       struct arena *scratch, struct repulsion_test *test)
{
    double points = (double)dpp_patterns_total(patterns);
    test->simulations = job->options->simulations;
    if (test->simulations == 0)
        test->simulations =
            (size_t)clamp(default_points / points, fewest_simulations, most_simulations);
    TRY(dpp_job_afford(job, (SCALES + 4) * (double)test->simulations, "the test of repulsion",
                       "ask for fewer simulations"));

    size_t rows = test->simulations + 1;
    cdpp_rng rng = dpp_rng_seeded(job->options->seed);
    struct simulation simulation = {.streams = NEW(scratch, cdpp_rng, rows),
                                    .closeness = dpp_matrix_new(scratch, rows, SCALES)};
    TRY(scratch->status);
    for (size_t i = 0; i < rows; i++)
        simulation.streams[i] = dpp_rng_split(&rng);
    TRY(dpp_relabelling_create(patterns, intensity, default_points / fewest_simulations,
                               simulation.streams, scratch, &simulation.relabelling));
    TRY(dpp_job_for(job, "testing", rows, simulate, &simulation));
    test->p_value = rank_of_first(simulation.closeness);
    test->fraction_used = (double)simulation.relabelling.count / points;
    return CDPP_OK;
}

cdpp_status dpp_test_repulsion(struct patterns patterns, struct field intensity,
                               const struct job *job, struct repulsion_test *test)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, run(patterns, intensity, job, &scratch, test));
}
