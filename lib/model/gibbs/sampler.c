/* Draws, by a chain on a torus around each part of the window. */
#include "model/gibbs/private.h"

#include "window/parts.h"

/* A step of a chain takes about as long as so many operations of BLAS. */
static const double step_work = 1500;

/* A draw takes about so many lifetimes, and the second number of sweeps more. */
static const double lifetimes_per_draw = 3.5, extra_sweeps = 24;

struct chain_sampler {
    struct sampler sampler;
    struct pattern seen; /* its own copy */
    struct parts parts;
    struct gibbs_torus *tori; /* one for each part */
};

struct harvest {
    double *points;
    size_t count, capacity;
    struct arena *arena;
};

static cdpp_status draw_part(const struct chain_sampler *self, const struct gibbs_torus *torus,
                             cdpp_rng *rng, const struct job *job, struct arena *scratch,
                             struct harvest *harvest)
{
    size_t d = torus->habitat.dimension;
    struct chain chain;
    bool mixed;
    TRY(dpp_chain_start(torus, &as_gibbs(self->sampler.model)->traits.lesson.law,
                        (struct patterns){&self->seen, 1}, false, dpp_rng_split(rng), scratch,
                        &chain));
    TRY(dpp_chain_mix(&chain, job, &mixed));
    if (!mixed)
        dpp_sampler_doubt(&self->sampler);
    harvest->points = dpp_arena_grow(harvest->arena, harvest->points, &harvest->capacity,
                                     (harvest->count + chain.count) * d + 3, sizeof(double));
    TRY(harvest->arena->status);
    for (size_t c = 0; c < torus->cell_count; c++)
        for (const struct body *body = bodies_in(&chain, c);
             body < bodies_in(&chain, c) + chain.counts[c]; body++)
            if (body->in_target)
                dpp_torus_leave(torus, body->place, harvest->points + d * harvest->count++);
    return CDPP_OK;
}

static cdpp_status draw(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                        struct arena *arena, struct pattern *pattern)
{
    const struct chain_sampler *self = (const struct chain_sampler *)sampler;
    struct harvest harvest = {.arena = arena};
    for (size_t i = 0; i < self->parts.count; i++) {
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch,
                             draw_part(self, &self->tori[i], rng, job, &scratch, &harvest)));
    }
    *pattern = (struct pattern){sampler->window, harvest.points, harvest.count};
    return CDPP_OK;
}

static void release(struct sampler *sampler)
{
    struct chain_sampler *self = (struct chain_sampler *)sampler;
    dpp_parts_release(&self->parts);
    cdpp_window_free(self->seen.window);
}

static void add_cost(const struct gibbs *model, const struct gibbs_torus *torus,
                     struct sampler *sampler)
{
    double volume = 0, sweeps = lifetimes_per_draw * model->traits.fluid.lifetime + extra_sweeps;
    for (size_t c = 0; c < torus->cell_count; c++)
        volume += torus->cells[c].zone == ZONE_FAR ? 0 : torus->cell_volume;
    sampler->points += volume;
    sampler->work += step_work * fmin(sweeps, DPP_MOST_SWEEPS) * 2 * volume * torus->habitat.peak;
    sampler->memory = fmax(sampler->memory, dpp_torus_memory(torus));
}

static cdpp_status prepare(const struct model *model, const cdpp_window *window,
                           struct pattern seen, const struct job *job, struct sampler **sampler)
{
    const struct gibbs *self = as_gibbs(model);
    if (job->options->exact_draws)
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "a Gibbs model has no exact draws, since it is drawn by a Markov chain");
    struct chain_sampler *made = dpp_sampler_create(sizeof *made, model, window, sampler);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct arena *arena = &made->sampler.arena;
    made->sampler.draw = draw;
    made->sampler.release = release;
    if (seen.window)
        made->seen = (struct pattern){
            dpp_window_retain(seen.window),
            COPY(arena, double, seen.points, seen.count * window->dimension), seen.count};
    TRY(dpp_parts_find(window, dpp_torus_gap(&self->habitat), arena, &made->parts));
    made->tori = NEW(arena, struct gibbs_torus, made->parts.count);
    TRY(arena->status);
    for (size_t i = 0; i < made->parts.count; i++) {
        TRY(dpp_torus_around(&self->habitat, made->parts.items[i], made->seen.window, job, arena,
                             &made->tori[i]));
        add_cost(self, &made->tori[i], &made->sampler);
    }
    return CDPP_OK;
}

cdpp_status dpp_gibbs_sampler(const struct model *model, struct site site, const struct job *job,
                              struct sampler **sampler)
{
    return prepare(model, site.window, (struct pattern){0}, job, sampler);
}

cdpp_status dpp_gibbs_sampler_given(const struct model *model,
                                    const struct observation *observation, const struct job *job,
                                    struct sampler **sampler)
{
    return prepare(model, observation->target, observation->seen, job, sampler);
}
