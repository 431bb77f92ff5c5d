/* With s added to log z everywhere, d log Z / ds is the mean count. At so low an s that the points
 * are independent, log Z is the mean count itself. A trip raises s from there to 0 by small rungs,
 * with a sweep on each, and lowers it again. The count lags behind on the way up and stays ahead on
 * the way down, so their mean is free of that bias. Independent trips give the error. */
#include "gibbs/normaliser.h"

enum {
    PILOT_TRIPS = 8,
    FEWEST_TRIPS = 4,
    MOST_TRIPS = 256,
    FEWEST_RUNGS = 100
};

/* A way lasts for so many of a point's lifetimes, so that the lag stays small. */
static const double lifetimes_per_way = 4;

/* The density at the lowest rung, over that at the top. Pairs then change log Z by 1e-5 a point. */
static const double lowest_density = 0.002;

/* An even torus has log Z in proportion to its volume, and one this large stands for any larger. */
static const double largest_volume = 1000;

struct journey {
    struct integration_request request;
    size_t rungs;
    cdpp_rng streams[MOST_TRIPS];
    double values[MOST_TRIPS];
    size_t first;
};

/* The s at which the density is about t times its last. The excess grows a little faster than t.
 * Rungs crowd at the bottom, where counts are noisy, and at the top, where they are slow. */
static double rung_offset(const struct chain *chain, size_t rung, size_t rungs)
{
    double t = lowest_density +
               (1 - lowest_density) * square(sin(DPP_PI / 2 * (double)rung / (double)rungs));
    double excess = fmax(chain->top - log(chain->torus->habitat.peak), 0);
    return log(t) - excess * (1 - t * sqrt(t));
}

static cdpp_status start(const struct integration_request *request, cdpp_rng rng,
                         struct arena *arena, struct chain *chain)
{
    return dpp_chain_start(request->torus, request->law, request->fixed, request->clamped, rng,
                           arena, chain);
}

static cdpp_status travel(struct journey *journey, size_t trip, const struct job *job,
                          struct arena *scratch)
{
    struct chain chain;
    size_t rungs = journey->rungs;
    TRY(start(&journey->request, journey->streams[trip], scratch, &chain));
    chain.offset = rung_offset(&chain, 0, rungs);
    TRY(dpp_chain_run(&chain, 4, job));
    double sum = (double)chain.count;
    for (size_t step = 1; step <= 2 * rungs; step++) {
        double next = rung_offset(&chain, step <= rungs ? step : 2 * rungs - step, rungs);
        sum += (double)chain.count * fabs(next - chain.offset);
        chain.offset = next;
        /* It turns round only once the count has caught up. */
        TRY(dpp_chain_run(&chain, step == rungs ? rungs / 8 : 1, job));
    }
    journey->values[trip] = (sum + (double)chain.count) / 2;
    return CDPP_OK;
}

static cdpp_status make_trip(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    struct journey *journey = context;
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, travel(journey, journey->first + index, job, &scratch));
}

static cdpp_status extend(struct journey *journey, size_t trips, const struct job *job,
                          struct noisy *result)
{
    if (trips <= journey->first)
        return CDPP_OK;
    struct job within = dpp_job_within_memory(job, dpp_torus_memory(journey->request.torus));
    TRY(dpp_job_for(&within, NULL, trips - journey->first, make_trip, journey));
    journey->first = trips;
    *result = (struct noisy){0};
    for (size_t i = 0; i < trips; i++)
        result->value += journey->values[i] / (double)trips;
    for (size_t i = 0; i < trips; i++)
        result->variance +=
            square(journey->values[i] - result->value) / (double)(trips * (trips - 1));
    return CDPP_OK;
}

/* The first trips say how many are needed, as in Stein's two stages. */
static cdpp_status integrate(struct integration_request request, cdpp_rng *rng,
                             const struct job *job, struct arena *scratch, struct noisy *result)
{
    struct journey *journey = NEW(scratch, struct journey, 1);
    struct chain chain;
    TRY(scratch->status);
    TRY(start(&request, *rng, scratch, &chain));
    journey->request = request;
    journey->rungs =
        (size_t)clamp(lifetimes_per_way * request.lifetime, FEWEST_RUNGS, DPP_MOST_SWEEPS);
    for (size_t i = 0; i < MOST_TRIPS; i++)
        journey->streams[i] = dpp_rng_split(rng);
    double most =
        clamp(request.steps / (2 * (double)journey->rungs * (double)(chain.sweep_size + 1)),
              FEWEST_TRIPS, MOST_TRIPS);
    TRY(extend(journey, (size_t)fmin(PILOT_TRIPS, most), job, result));
    double needed = (double)journey->first * result->variance / square(request.error);
    return extend(journey, (size_t)fmin(ceil(needed), most), job, result);
}

static cdpp_status integrate_smaller(struct integration_request request, cdpp_rng *rng,
                                     const struct job *job, struct arena *scratch,
                                     struct noisy *result)
{
    struct gibbs_torus smaller;
    TRY(dpp_torus_bare(request.torus->habitat.dimension, largest_volume, scratch, &smaller));
    double ratio = torus_volume(request.torus) / torus_volume(&smaller);
    request.torus = &smaller;
    request.error /= ratio;
    TRY(integrate(request, rng, job, scratch, result));
    *result = (struct noisy){ratio * result->value, square(ratio) * result->variance};
    return CDPP_OK;
}

cdpp_status dpp_log_normaliser(struct integration_request request, cdpp_rng *rng,
                               const struct job *job, struct noisy *result)
{
    const struct gibbs_torus *torus = request.torus;
    bool bare =
        torus->whole && !torus->habitat.intensity.evaluate && !torus->seen && !request.clamped;
    struct arena scratch = {0};
    *result = (struct noisy){0};
    return dpp_arena_finish(&scratch, (bare && torus_volume(torus) > largest_volume
                                           ? integrate_smaller
                                           : integrate)(request, rng, job, &scratch, result));
}
