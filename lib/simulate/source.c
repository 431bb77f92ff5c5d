/* The choice of method depends on the model and the window alone, so that a seed gives the same
 * patterns whatever the options. */
#include "simulate/source.h"

#include "simulate/projection.h"
#include "simulate/prolate.h"

#include <math.h>

/* A set-up is weighed as if so many draws shared it. */
static const double draws_per_set_up = 30;

/* Where no padding is enough for a torus, eigenfunctions may take this many times its operations,
 * or the least of these if that is more, and never more than the most. */
static const double premium = 8, least_allowance = 4e8, most_allowance = 1e11;

/* The region's bounding box, and the price of a torus around it. */
struct survey {
    struct spectrum spectrum;
    double sides[3], fill;
    double torus_rank;
    bool torus_suffices;
};

static struct survey survey_of(const struct source *source)
{
    const cdpp_window *domain = source->domain;
    struct survey survey = {
        .spectrum = dpp_spectrum_in_units(&source->process.spectrum, source->frame.unit),
        .fill = domain->volume};
    struct padding padding = dpp_lattice_padding(&survey.spectrum);
    survey.torus_suffices = padding.enough;
    survey.torus_rank = dpp_spectrum_mass_above(&survey.spectrum, 0);
    for (size_t k = 0; k < domain->dimension; k++) {
        survey.sides[k] = 2 * fmax(domain->upper[k], -domain->lower[k]);
        survey.fill /= survey.sides[k];
        survey.torus_rank *= survey.sides[k] + padding.width;
    }
    return survey;
}

static double price_of(struct prolate_cost cost)
{
    return cost.draw + cost.set_up / draws_per_set_up;
}

static cdpp_status widen_to_box(struct source *source)
{
    cdpp_window *polygon = source->domain;
    cdpp_status status =
        cdpp_window_create_box(polygon->dimension, polygon->lower, polygon->upper, &source->domain);
    cdpp_window_free(polygon);
    return status;
}

static cdpp_status use_eigenbasis(struct source *source, const struct eigenfunctions *functions,
                                  const struct job *job)
{
    source->method = IN_EIGENBASIS;
    for (size_t i = 0; i < functions->coefficients.rows; i++)
        source->rank += functions->eigenvalues[i];
    double proposals = 2 * source->rank * (1 + log1p(source->rank));
    source->work = proposals * (double)functions->coefficients.columns *
                   (2 * source->rank + 150 * (double)functions->blocks);
    return dpp_eigenbasis_prepare(functions, source->domain, job, &source->arena, &source->basis);
}

static cdpp_status use_torus(struct source *source, const struct survey *survey,
                             const struct job *job)
{
    source->method = ON_TORUS;
    source->rank = survey->torus_rank;
    source->work = dpp_projection_work(source->rank);
    TRY(dpp_projection_afford(job, source->rank));
    TRY(dpp_torus_prepare(&survey->spectrum, survey->sides, job, &source->torus));
    source->process.background += source->torus.tail * intensity_of(&source->process);
    return CDPP_OK;
}

static cdpp_status prepare_stationary(struct source *source, const cdpp_window *window,
                                      const struct job *job)
{
    source->frame =
        dpp_frame_snug(window, pow(intensity_of(&source->process), -1 / (double)window->dimension));
    TRY(dpp_frame_window(&source->frame, window, &source->domain));
    struct survey survey = survey_of(source);

    double allowance = dpp_projection_work(survey.torus_rank);
    if (!survey.torus_suffices)
        allowance = fmax(allowance, clamp(premium * allowance, least_allowance, most_allowance));
    double on_box = price_of(dpp_prolate_cost(&survey.spectrum, survey.sides, 0));
    double on_polygon =
        source->domain->polygon
            ? price_of(dpp_prolate_cost(&survey.spectrum, survey.sides, survey.fill))
            : INFINITY;
    if (!(fmin(on_box, on_polygon) < allowance))
        return use_torus(source, &survey, job);

    struct eigenfunctions functions;
    if (source->domain->polygon && on_box < on_polygon)
        TRY(widen_to_box(source));
    TRY(dpp_prolate_functions(&survey.spectrum, source->domain, job, &source->arena, &functions));
    return use_eigenbasis(source, &functions, job);
}

cdpp_status dpp_source_create(const struct model *model, const cdpp_window *window,
                              const struct job *job, struct source **source)
{
    struct source *made = *source = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    struct expansion expansion = {0};
    made->model = dpp_model_share(model);
    TRY(model->operations->expansion(model, &made->arena, &expansion));
    made->process = expansion.process;

    if (expansion.functions.features) {
        if (!dpp_window_equal(window, model->window))
            return FAIL(CDPP_ERROR_UNSUPPORTED,
                        "the paper's model exists only in the window that it was fitted in: "
                        "simulate it there, or fit the stationary model");
        made->domain = dpp_window_share(window);
        return use_eigenbasis(made, &expansion.functions, job);
    }
    if (is_poisson(&made->process) || dpp_spectrum_density(&made->process.spectrum, 0) == 0) {
        made->process.background = intensity_of(&made->process);
        return CDPP_OK;
    }
    return prepare_stationary(made, window, job);
}

void dpp_source_free(struct source *source)
{
    if (!source)
        return;
    dpp_model_free(source->model);
    cdpp_window_free(source->domain);
    dpp_arena_free(&source->arena);
}

cdpp_status dpp_source_draw(const struct source *source, double gain, cdpp_rng *rng,
                            const struct job *job, struct arena *scratch, struct matrix *points)
{
    *points = (struct matrix){0};
    if (source->method == ON_TORUS)
        TRY(dpp_torus_draw(&source->torus, gain, rng, job, scratch, points));
    if (source->method == IN_EIGENBASIS)
        TRY(dpp_eigenbasis_draw(&source->basis, gain, rng, job, scratch, points));
    if (source->frame.unit > 0)
        dpp_frame_leave(&source->frame, points->data, points->rows, points->data);
    return CDPP_OK;
}
