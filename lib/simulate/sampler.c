#include "fit/handles.h"
#include "linalg/runtime.h"
#include "support/progress.h"

#include <cdpp/conditional.h>

#include <string.h>

enum {
    BATCH = 1024 /* patterns that are drawn before they join the dataset */
};

struct cdpp_sampler {
    struct arena arena;
    cdpp_window *window, *seen; /* the second is NULL if nothing was */
    struct sampler *inner;      /* NULL if nothing is left to draw */
};

/* One pattern on its way. */
struct draw {
    const cdpp_sampler *sampler;
    cdpp_rng rng;
    struct arena arena;
    struct pattern pattern;
};

static cdpp_status prepare(const struct model *model, const struct pattern *seen,
                           const cdpp_window *window, const struct job *job, cdpp_sampler *sampler)
{
    if (window->dimension != model->window->dimension)
        return FAIL(CDPP_ERROR_ARGUMENT, "the window has %zu dimensions, and the model has %zu",
                    window->dimension, model->window->dimension);
    sampler->window = dpp_window_retain(window);
    TRY(dpp_job_poll(job));
    if (!seen)
        return model->operations->sampler(model, (struct site){.window = window}, job,
                                          &sampler->inner);
    struct observation observation = {*seen, window, {0}};
    sampler->seen = dpp_window_retain(seen->window);
    TRY(dpp_pieces_subtract(window, seen->window, &sampler->arena, &observation.rest));
    return observation.rest.count > 0
               ? model->operations->conditional->sampler(model, &observation, job, &sampler->inner)
               : CDPP_OK;
}

static cdpp_status create(const cdpp_likelihood_fit *fit, const struct pattern *seen,
                          const cdpp_window *window, const cdpp_options *options,
                          cdpp_sampler **sampler)
{
    cdpp_sampler *made = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct job job = dpp_job_start(options, fit->model->calls_back);
    cdpp_status status =
        prepare(fit->model, seen, window ? window : fit->model->window, &job, made);
    if (status == CDPP_OK)
        *sampler = made;
    else
        cdpp_sampler_free(made);
    return status;
}

cdpp_status cdpp_sampler_create(const cdpp_likelihood_fit *fit, const cdpp_window *window,
                                const cdpp_options *options, cdpp_sampler **sampler)
{
    REQUIRE_OUTPUT(sampler);
    REQUIRE(fit);
    return create(fit, NULL, window, options, sampler);
}

cdpp_status cdpp_conditional_sampler_create(const cdpp_likelihood_fit *fit,
                                            const cdpp_dataset *seen, size_t pattern,
                                            const cdpp_window *window, const cdpp_options *options,
                                            cdpp_sampler **sampler)
{
    REQUIRE_OUTPUT(sampler);
    REQUIRE(fit);
    REQUIRE(seen);
    struct pattern known;
    TRY(dpp_check_seen(fit->model, seen, pattern, &known));
    return create(fit, &known, window, options, sampler);
}

void cdpp_sampler_free(cdpp_sampler *sampler)
{
    if (!sampler)
        return;
    dpp_sampler_free(sampler->inner);
    cdpp_window_free(sampler->seen);
    cdpp_window_free(sampler->window);
    dpp_arena_free(&sampler->arena);
}

int cdpp_sampler_is_exact(const cdpp_sampler *sampler)
{
    return sampler && (!sampler->inner || sampler->inner->exact);
}

static cdpp_status draw_rest(struct draw *draw, const struct job *job, struct arena *scratch)
{
    const cdpp_sampler *sampler = draw->sampler;
    size_t d = sampler->window->dimension;
    struct pattern all = {0};
    if (sampler->inner)
        TRY(sampler->inner->draw(sampler->inner, &draw->rng, job, scratch, &all));
    double *kept = NEW(&draw->arena, double, all.count *d);
    TRY(draw->arena.status);
    draw->pattern = (struct pattern){sampler->window, kept, 0};
    for (size_t i = 0; i < all.count; i++) {
        const double *point = all.points + i * d;
        if (dpp_window_holds(sampler->window, point) && !dpp_window_holds(sampler->seen, point))
            memcpy(kept + d * draw->pattern.count++, point, d * sizeof *point);
    }
    return CDPP_OK;
}

static cdpp_status draw_one(void *context, size_t index, size_t worker, const struct job *job)
{
    (void)worker;
    struct draw *draw = (struct draw *)context + index;
    const struct sampler *inner = draw->sampler->inner;
    struct arena scratch = {0};
    return draw->sampler->seen || !inner
               ? dpp_arena_finish(&scratch, draw_rest(draw, job, &scratch))
               : inner->draw(inner, &draw->rng, job, &draw->arena, &draw->pattern);
}

/* A single draw reports its own progress. */
static cdpp_status add_batch(struct draw *draws, size_t count, const struct job *job,
                             cdpp_dataset *dataset)
{
    cdpp_status status = count == 1 ? draw_one(draws, 0, 0, job)
                                    : dpp_job_for(job, "simulating", count, draw_one, draws);
    for (struct draw *draw = draws; draw < draws + count; draw++) {
        if (status == CDPP_OK)
            status = cdpp_dataset_add(dataset, draw->pattern.window, draw->pattern.points,
                                      draw->pattern.count);
        dpp_arena_free(&draw->arena);
    }
    return status;
}

static cdpp_status fill(const cdpp_sampler *sampler, cdpp_rng *rng, size_t count, struct job job,
                        struct arena *scratch, cdpp_dataset *dataset)
{
    const struct sampler *cost = sampler->inner ? sampler->inner : &(struct sampler){0};
    double each = 16 + cost->points * (double)sampler->window->dimension;
    TRY(dpp_job_afford(&job, (double)count * each, "holding so many patterns",
                       "draw fewer at a time"));
    struct draw *draws = NEW(scratch, struct draw, min_size(count, BATCH));
    TRY(scratch->status);

    /* Two points can round to one, where the window is tiny beside its distance from the origin. */
    TRY(cdpp_dataset_set_duplicates(dataset, CDPP_POLICY_DROP));
    struct job inner = dpp_job_within_memory(&job, cost->memory);
    size_t batch = BATCH;
    if (cost->parallel) {
        inner = job;
        batch = 1;
    }
    struct portion portion = {0};
    inner = job_for_portion(&inner, &portion);
    for (size_t first = 0; first < count; first += batch) {
        size_t size = min_size(count - first, batch);
        portion.from = portion.to;
        portion.to = (double)(first + size) / (double)count;
        for (size_t i = 0; i < size; i++)
            draws[i] = (struct draw){.sampler = sampler, .rng = dpp_rng_split(rng)};
        TRY(add_batch(draws, size, &inner, dataset));
        TRY(dpp_job_progress(&job, "simulating", portion.to));
    }
    if (atomic_load(&cost->unmixed) && job.options->warning)
        job.options->warning(job.options->warning_user, CDPP_WARNING_UNMIXED, dpp_unmixed_warning);
    return cdpp_dataset_set_duplicates(dataset, CDPP_POLICY_REFUSE);
}

cdpp_status cdpp_sampler_draw(const cdpp_sampler *sampler, cdpp_rng *rng, size_t count,
                              const cdpp_options *options, cdpp_dataset **patterns)
{
    REQUIRE_OUTPUT(patterns);
    REQUIRE(sampler);
    REQUIRE(rng);
    cdpp_dataset *made = NULL;
    TRY(cdpp_dataset_create(&made));
    struct job job = dpp_job_start(options, sampler->inner && sampler->inner->model->calls_back);
    struct arena scratch = {0};
    cdpp_status status = dpp_arena_finish(&scratch, fill(sampler, rng, count, job, &scratch, made));
    if (status == CDPP_OK)
        *patterns = made;
    else
        cdpp_dataset_free(made);
    return status;
}
