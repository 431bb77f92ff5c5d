/* Drawing the model in its eigenfunctions, with its background laid over them. */
#include "model/rkhs/private.h"

#include "sampler/eigenbasis.h"
#include "sampler/projection.h"

/* No draw would ever select a function with a smaller eigenvalue. */
static const double negligible = 1e-12;

struct rkhs_sampler {
    struct sampler sampler;
    struct eigenbasis basis;
    struct pieces rest; /* if there are several, the functions are cut off outside them */
};

static cdpp_status features(const void *owner, struct matrix points, struct matrix values)
{
    const struct rkhs_sampler *self = owner;
    const struct rkhs *rkhs = as_rkhs(self->sampler.model);
    TRY(dpp_kernel_block(&rkhs->kernel, points_in(points), points_in(rkhs->centres), values));
    for (size_t i = 0; self->rest.count > 1 && i < points.rows; i++)
        if (!dpp_pieces_hold(self->rest, row_of(points, i)))
            dpp_matrix_zero(rows_of(values, i, 1));
    return CDPP_OK;
}

static cdpp_status expand(const struct rkhs *rkhs, struct arena *arena,
                          struct eigenfunctions *functions)
{
    size_t count = 0;
    while (count < rkhs->factor.columns && rkhs->eigenvalues[count] > negligible)
        count++;
    struct matrix coefficients = dpp_matrix_new(arena, count, rkhs->centres.rows);
    double *chances = NEW(arena, double, count);
    TRY(arena->status);
    dpp_matrix_transpose(columns_of(rkhs->factor, 0, count), coefficients);
    for (size_t j = 0; j < count; j++) {
        chances[j] = rkhs->eigenvalues[j] / (1 + rkhs->eigenvalues[j]);
        dpp_matrix_scale(rows_of(coefficients, j, 1),
                         sqrt(rkhs->model.window->volume / rkhs->eigenvalues[j]));
    }
    *functions = (struct eigenfunctions){chances, coefficients,  1,
                                         {count}, rkhs->centres, .features = features};
    return CDPP_OK;
}

static cdpp_status draw_in(const struct rkhs_sampler *self, cdpp_rng *rng, const struct job *job,
                           struct arena *scratch, struct arena *arena, struct pattern *pattern)
{
    cdpp_window *window = self->sampler.window;
    struct matrix interacting;
    TRY(dpp_eigenbasis_draw(&self->basis, 1, rng, job, scratch, &interacting));
    size_t background =
        dpp_rng_poisson(rng, as_rkhs(self->sampler.model)->background * window->volume);
    struct matrix points = dpp_matrix_new(arena, interacting.rows + background, window->dimension);
    TRY(arena->status);
    dpp_matrix_copy(interacting, rows_of(points, 0, interacting.rows));
    for (size_t i = interacting.rows; i < points.rows; i++)
        dpp_window_draw(window, rng, row_of(points, i));
    *pattern = (struct pattern){window, points.data, points.rows};
    return CDPP_OK;
}

static cdpp_status draw(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                        struct arena *arena, struct pattern *pattern)
{
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, draw_in((const struct rkhs_sampler *)sampler, rng, job,
                                              &scratch, arena, pattern));
}

static cdpp_status prepare(const struct model *model, const cdpp_window *window, struct pieces rest,
                           const struct job *job, struct sampler **sampler)
{
    struct rkhs_sampler *made = dpp_sampler_create(sizeof *made, model, window, sampler);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct sampler *base = &made->sampler;
    struct eigenfunctions functions;
    made->rest = rest;
    TRY(expand(as_rkhs(model), &base->arena, &functions));
    functions.owner = made;
    TRY(dpp_eigenbasis_prepare(&functions, base->window, job, &base->arena, &made->basis));
    double rank = made->basis.rank;
    base->draw = draw;
    base->exact = true;
    base->work = made->basis.work;
    base->points = rank + as_rkhs(model)->background * window->volume;
    base->memory = dpp_projection_memory(rank) + rank * (double)functions.coefficients.columns +
                   base->points * (double)window->dimension;
    return dpp_job_afford(job, base->memory, "a draw in this window", "raise the limit");
}

cdpp_status dpp_rkhs_sampler(const struct model *model, struct site site, const struct job *job,
                             struct sampler **sampler)
{
    if (!dpp_window_equal(site.window, model->window))
        return FAIL(CDPP_ERROR_UNSUPPORTED,
                    "the paper's model exists only in the window that it was fitted in: "
                    "simulate it there, or fit the stationary model");
    return prepare(model, site.window, (struct pieces){0}, job, sampler);
}

/* The conditioned model's functions are orthogonal on the rest, and mean nothing elsewhere. */
cdpp_status dpp_rkhs_sampler_given(const struct model *model, const struct observation *observation,
                                   const struct job *job, struct sampler **sampler)
{
    struct arena scratch = {0}, of_cover = {0};
    struct model *conditioned = NULL;
    const cdpp_window *cover;
    cdpp_status status = dpp_pieces_cover(observation->rest, &of_cover, &cover);
    if (status == CDPP_OK)
        status = dpp_rkhs_condition(model, observation, cover, job, &scratch, &conditioned);
    if (status == CDPP_OK)
        status = prepare(conditioned, cover, observation->rest, job, sampler);
    dpp_model_free(conditioned);
    dpp_arena_adopt(*sampler ? &(*sampler)->arena : &scratch, &of_cover);
    return dpp_arena_finish(&scratch, status);
}
