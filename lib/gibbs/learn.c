/* The law is an exponential family. Its statistics T are minus the sum of each B_k over pairs, and
 * the sums of q and q^2 over points. With the rim missing, the log-likelihood of a plot X has
 *
 *     the gradient  E[T | X] - E[T],    and about the curvature  Cov[T] |W| / |torus|.
 *
 * A clamped chain and a free one give the two means. Each round runs them on, and takes a step of
 * Newton's within a trust region. The last rounds are averaged. */
#include "gibbs/learn.h"

#include "gibbs/newton.h"
#include "linalg/product.h"

#include <string.h>

enum {
    BOLD_ROUNDS = 14, /* the first of the search, whose steps are far larger than the noise */
    SEARCH_ROUNDS = 22,
    AVERAGED_ROUNDS = 10,
    SAMPLES = 20, /* in a round */
    SETTLING = 5  /* samples that are passed over, after a step */
};

/* Samples lie this far apart, unless a round would then take more steps than the second. */
static const double lifetimes_per_sample = 0.3, round_steps = 4e5;

/* The chains lag behind a step, so later only this part of it is taken. */
static const double damping = 0.7;

/* The weight of the earlier rounds' curvature beside a new one's, in the search. */
static const double memory = 0.6;

/* Where points live for more sweeps than this, a chain is freezing: it cannot find a crystal, so
 * its means mislead. The law is then weakened by the second fraction, in place of a step. Cones,
 * the most regular of the real mosaics tried, live for about 30. */
static const double longest_lifetime = 150, thawing = 0.2;

/* The second virial has a normal prior with this deviation. A fluid's is of the order of 1. */
static const double virial_spread = 3;

/* The averaged law has settled if Newton's step from it would gain fewer nats than this, and the
 * second for each point. */
static const double settled_gain = 3, settled_gain_per_point = 0.005;

struct moments {
    double mean[WIDTH], covariance[WIDTH][WIDTH];
    double count; /* the mean of all the free points */
};

struct runner {
    struct chain chain;
    struct moments moments;
};

struct learning {
    const struct plot *plots;
    size_t count, stride;   /* the sweeps between two samples */
    struct runner *runners; /* the free one of each plot, and then its clamped one */
    double observed[WIDTH]; /* of the data's points by themselves: all but the pairs */
    bool held;
    struct stance stance;
};

struct pair_sum {
    const struct learning *learning;
    double *statistics;
};

static void add_pair(void *context, size_t ring)
{
    const struct pair_sum *sum = context;
    for (size_t k = 0; k < DPP_TERMS; k++)
        sum->statistics[k] -= sum->learning->stance.terms[ring][k];
}

static void add_point(double density, bool inside, double *statistics)
{
    statistics[VIRIAL] += density;
    statistics[VIRIAL + 1] += square(density);
    statistics[INSIDE] += inside;
}

static void take_statistics(const struct learning *learning, const struct chain *chain,
                            double *statistics)
{
    dpp_chain_pairs(chain, add_pair, &(struct pair_sum){learning, statistics});
    for (size_t c = 0; c < chain->torus->cell_count; c++)
        for (size_t i = chain->fixed[c]; i < chain->counts[c]; i++)
            add_point(bodies_in(chain, c)[i].density, bodies_in(chain, c)[i].in_target, statistics);
}

/* By Welford's updates. */
static void add_sample(const double *statistics, double number, struct moments *moments)
{
    double change[WIDTH];
    for (size_t i = 0; i < WIDTH; i++) {
        change[i] = statistics[i] - moments->mean[i];
        moments->mean[i] += change[i] / number;
    }
    for (size_t i = 0; i < WIDTH; i++)
        for (size_t j = 0; j < WIDTH; j++)
            moments->covariance[i][j] += change[i] * change[j] * (number - 1) / number;
}

static cdpp_status run(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    const struct learning *learning = context;
    struct runner *runner = &learning->runners[index];
    runner->moments = (struct moments){0};
    runner->chain.deaths = 0;
    dpp_chain_age(&runner->chain);
    dpp_chain_obey(&runner->chain, &learning->stance.law);
    TRY(dpp_chain_run(&runner->chain, SETTLING * learning->stride, job));
    for (size_t s = 1; s <= SAMPLES; s++) {
        double statistics[WIDTH] = {0};
        TRY(dpp_chain_run(&runner->chain, learning->stride, job));
        take_statistics(learning, &runner->chain, statistics);
        add_sample(statistics, (double)s, &runner->moments);
        runner->moments.count += (double)runner->chain.count / SAMPLES;
    }
    dpp_matrix_scale(matrix_over(*runner->moments.covariance, WIDTH, WIDTH), 1.0 / (SAMPLES - 1));
    return CDPP_OK;
}

static void gather(const struct learning *learning, struct expansion *expansion)
{
    *expansion = (struct expansion){0};
    memcpy(expansion->at, learning->stance.law.potential.weights,
           sizeof learning->stance.law.potential.weights);
    memcpy(expansion->at + VIRIAL, learning->stance.law.virials,
           sizeof learning->stance.law.virials);
    memcpy(expansion->gradient, learning->observed, sizeof expansion->gradient);
    for (size_t p = 0; p < learning->count; p++) {
        const struct moments *free = &learning->runners[2 * p].moments,
                             *clamped = &learning->runners[2 * p + 1].moments;
        double share = free->mean[INSIDE] / fmax(free->count, 1);
        for (size_t i = 0; i < WIDTH; i++) {
            expansion->gradient[i] += clamped->mean[i] - free->mean[i];
            dpp_add_scaled(share, free->covariance[i], expansion->curvature[i], WIDTH);
        }
    }
    for (size_t k = 0; k < DPP_TERMS; k++)
        expansion->gradient[k] -=
            dpp_potential_penalty(learning->stance.law.potential.dimension, k);
    expansion->gradient[VIRIAL + 1] -= expansion->at[VIRIAL + 1] / square(virial_spread);
    expansion->curvature[VIRIAL + 1][VIRIAL + 1] += 1 / square(virial_spread);
}

static void move_law(struct gibbs_law *law, const double *from, const double *step, double fraction)
{
    double to[SIZE];
    for (size_t i = 0; i < SIZE; i++)
        to[i] = clamp(from[i] + fraction * step[i], i < DPP_TERMS ? 0 : -DPP_HIGHEST_WEIGHT,
                      DPP_HIGHEST_WEIGHT);
    dpp_potential_set(&law->potential, law->potential.dimension, to);
    memcpy(law->virials, to + VIRIAL, sizeof law->virials);
}

/* mean += weight (one - mean) */
static void blend(const double *one, double weight, double *mean, size_t count)
{
    for (size_t i = 0; i < count; i++)
        mean[i] += weight * (one[i] - mean[i]);
}

/* Of a free point in the last round, in sweeps. */
static double find_lifetime(const struct learning *learning)
{
    double lived = 0, deaths = 1;
    for (size_t p = 0; p < learning->count; p++) {
        lived += learning->runners[2 * p].moments.count *
                 (double)(learning->stride * (SETTLING + SAMPLES));
        deaths += (double)learning->runners[2 * p].chain.deaths;
    }
    return lived / deaths;
}

/* By how many points outlived the round. Deaths would mislead, since those at a crystal's defects
 * are quick. */
static bool is_frozen(const struct learning *learning)
{
    double old = 0, all = 0, sweeps = (double)(learning->stride * (SETTLING + SAMPLES));
    for (size_t p = 0; p < learning->count; p++) {
        old += (double)learning->runners[2 * p].chain.old_count;
        all += (double)learning->runners[2 * p].chain.count;
    }
    return old > 1 + all * exp(-sweeps / longest_lifetime);
}

/* `steps` are those of one sweep of all the chains. */
static size_t choose_stride(const struct learning *learning, size_t round, double steps)
{
    double affordable = round_steps / steps / (SETTLING + SAMPLES);
    size_t stride =
        (size_t)fmax(fmin(lifetimes_per_sample * find_lifetime(learning) + 1, affordable), 2);
    return round < BOLD_ROUNDS ? (stride + 1) / 2 : stride;
}

/* While averaging, the curvature remembers more and the steps shrink. */
static cdpp_status search(struct learning *learning, double steps, const struct job *job,
                          struct expansion *mean)
{
    struct expansion now;
    *mean = (struct expansion){0};
    for (size_t round = 0; round < SEARCH_ROUNDS + AVERAGED_ROUNDS; round++) {
        double step[SIZE], averaged = fmax((double)round - SEARCH_ROUNDS + 1, 0);
        TRY(dpp_job_progress(job, "fitting", (double)round / (SEARCH_ROUNDS + AVERAGED_ROUNDS)));
        learning->stride = choose_stride(learning, round, steps);
        TRY(dpp_job_for(job, NULL, 2 * learning->count, run, learning));
        gather(learning, &now);
        blend(now.at, 1 / fmax(averaged, 1), mean->at, SIZE);
        blend(now.gradient, 1 / fmax(averaged, 1), mean->gradient, WIDTH);
        blend(*now.curvature, round == 0 ? 1 : fmin(1 - memory, 1 / (averaged + 1)),
              *mean->curvature, (size_t)WIDTH * WIDTH);
        memcpy(now.curvature, mean->curvature, sizeof now.curvature);
        dpp_trusted_step(&learning->stance, &now, step);
        bool frozen = is_frozen(learning);
        learning->held |= frozen && round >= BOLD_ROUNDS;
        if (frozen)
            move_law(&learning->stance.law, now.at, now.at, -thawing);
        else
            move_law(&learning->stance.law, now.at, step,
                     round < BOLD_ROUNDS ? 1 : damping / sqrt(1 + averaged / 2));
    }
    return CDPP_OK;
}

/* Each weight that the quadratic's own maximum leaves above 0 is a degree of freedom. The activity
 * is then set so that the windows expect as many points as they hold, which the likelihood only
 * nearly asks for. */
static void conclude(struct learning *learning, struct expansion *mean, struct lesson *lesson)
{
    double step[SIZE];
    move_law(&learning->stance.law, mean->at, mean->at, 0);
    dpp_trusted_step(&learning->stance, mean, step);
    lesson->settled = dpp_divergence(mean, step, SIZE) <
                      settled_gain + settled_gain_per_point * learning->observed[INSIDE];
    for (size_t k = 0; k < DPP_TERMS; k++)
        lesson->df += mean->at[k] + step[k] > 1e-9;
    double response = fmax(mean->curvature[VIRIAL][VIRIAL], 1);
    lesson->law = learning->stance.law;
    lesson->law.virials[0] += clamp(mean->gradient[INSIDE] / response, -1, 1);
    lesson->held = learning->held;
    dpp_profile_virials(&learning->stance, *mean, &lesson->quadratic);
}

static cdpp_status start_plot(struct learning *learning, size_t index, cdpp_rng *rng,
                              const struct job *job, struct arena *arena)
{
    const struct plot *plot = &learning->plots[index];
    struct gibbs_torus *torus = NEW(arena, struct gibbs_torus, 1);
    TRY(arena->status);
    TRY(dpp_torus_around(&plot->habitat, plot->pattern.window, NULL, job, arena, torus));
    for (size_t clamped = 0; clamped < 2; clamped++)
        TRY(dpp_chain_start(torus, &learning->stance.law,
                            (struct patterns){&plot->pattern, clamped}, clamped, dpp_rng_split(rng),
                            arena, &learning->runners[2 * index + clamped].chain));
    for (size_t i = 0; i < plot->pattern.count; i++) {
        double density;
        TRY(dpp_habitat_density(&plot->habitat, plot->pattern.points + i * plot->habitat.dimension,
                                &density, NULL));
        add_point(density, true, learning->observed);
    }
    return CDPP_OK;
}

static cdpp_status learn(const struct plot *plots, size_t count, cdpp_rng *rng,
                         const struct job *job, struct arena *scratch, struct lesson *lesson)
{
    size_t d = plots->habitat.dimension;
    struct learning *learning = NEW(scratch, struct learning, 1);
    struct runner *runners = NEW(scratch, struct runner, 2 * count);
    TRY(scratch->status);
    learning->plots = plots;
    learning->count = count;
    learning->runners = runners;
    learning->stance.even = !plots->habitat.intensity.evaluate;
    dpp_potential_set(&learning->stance.law.potential, d, (double[DPP_TERMS]){0});
    for (size_t ring = 0; ring < DPP_RINGS; ring++)
        dpp_potential_terms(d, ring_middle(d, ring), learning->stance.terms[ring]);
    double steps = 0;
    for (size_t p = 0; p < count; p++) {
        TRY(start_plot(learning, p, rng, job, scratch));
        steps += (double)(runners[2 * p].chain.sweep_size + runners[2 * p + 1].chain.sweep_size);
    }
    struct expansion mean;
    learning->stance.points = learning->observed[INSIDE];
    TRY(search(learning, steps, job, &mean));
    *lesson = (struct lesson){0};
    conclude(learning, &mean, lesson);
    return CDPP_OK;
}

cdpp_status dpp_gibbs_learn(const struct plot *plots, size_t count, cdpp_rng *rng,
                            const struct job *job, struct lesson *lesson)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, learn(plots, count, rng, job, &scratch, lesson));
}
