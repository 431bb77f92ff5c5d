/* The process's samplers, as the model's. */
#include "model/stationary/private.h"

#include "sampler/completion.h"
#include "sampler/window_sampler.h"

struct free_sampler {
    struct sampler sampler;
    struct base_sampler *own; /* NULL if it shifts its twin's */
    struct window_sampler in_window;
};

static cdpp_status draw_freely(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                               struct arena *arena, struct pattern *pattern)
{
    const struct free_sampler *self = (const struct free_sampler *)sampler;
    return dpp_window_sampler_draw(&self->in_window, rng, job, arena, pattern);
}

static void release(struct sampler *sampler)
{
    dpp_base_sampler_free(((struct free_sampler *)sampler)->own);
}

/* Tiles share the base of the first one's cell, but under a map no two are alike. */
cdpp_status dpp_stationary_sampler(const struct model *model, struct site site,
                                   const struct job *job, struct sampler **sampler)
{
    struct free_sampler *made = dpp_sampler_create(sizeof *made, model, site.window, sampler);
    if (!made)
        return CDPP_ERROR_MEMORY;
    made->sampler.draw = draw_freely;
    made->sampler.release = release;
    bool shares = site.cell && !model->map;
    const struct free_sampler *twin = shares ? (const struct free_sampler *)site.twin : NULL;
    if (!twin)
        TRY(dpp_base_sampler_create(process_of(model), model->window,
                                    shares ? site.cell : site.window, job, &made->own));
    const struct base_sampler *base = twin ? twin->in_window.base : made->own;
    struct window_sampler *in_window = &made->in_window;
    TRY(dpp_window_sampler_prepare(base, made->sampler.window, job, in_window));
    for (size_t k = 0; shares && k < site.cell->dimension; k++)
        in_window->shift[k] = site.cell->lower[k] - base->window->lower[k];
    made->sampler.points = dpp_window_sampler_points(in_window);
    made->sampler.memory = dpp_window_sampler_memory(in_window);
    made->sampler.work = base->work * square(in_window->peak);
    made->sampler.exact = !base->tiled;
    made->sampler.parallel = base->tiled;
    return CDPP_OK;
}

struct given_sampler {
    struct sampler sampler;
    struct completion completion;
};

static cdpp_status draw_given(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                              struct arena *arena, struct pattern *pattern)
{
    const struct completion *completion = &((const struct given_sampler *)sampler)->completion;
    struct matrix points = {0};
    TRY(completion->draw(completion, rng, job, arena, &points));
    *pattern = (struct pattern){sampler->window, points.data, points.rows};
    return CDPP_OK;
}

/* To a Poisson process, what was seen says nothing of the rest. */
cdpp_status dpp_stationary_sampler_given(const struct model *model,
                                         const struct observation *observation,
                                         const struct job *job, struct sampler **sampler)
{
    if (!model->interacts)
        return dpp_stationary_sampler(model, (struct site){.window = observation->target}, job,
                                      sampler);
    struct given_sampler *made =
        dpp_sampler_create(sizeof *made, model, observation->target, sampler);
    if (!made)
        return CDPP_ERROR_MEMORY;
    TRY(dpp_completion_prepare(process_of(model), observation, job, &made->sampler.arena,
                               &made->completion));
    made->sampler.draw = draw_given;
    made->sampler.points = made->completion.points;
    made->sampler.memory = made->completion.memory;
    made->sampler.exact = !made->completion.tiled;
    return CDPP_OK;
}
