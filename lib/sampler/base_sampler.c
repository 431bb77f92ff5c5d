/* The choice of method depends on the model, the window and whether exact draws are asked for, so
 * that a seed gives the same patterns whatever the other options. */
#include "sampler/base_sampler.h"

#include "sampler/base_mapped.h"
#include "sampler/base_parts.h"
#include "sampler/projection.h"
#include "sampler/prolate.h"
#include "sampler/trend_bound.h"

#include <math.h>

/* A set-up is weighed as if so many draws shared it. */
static const double draws_per_set_up = 30;

/* Where no padding is enough for a torus, eigenfunctions may take this many times its operations,
 * or the least of these if that is more, and never more than the most. */
static const double cost_ratio = 8, least_budget = 4e8, most_budget = 1e11;

/* A draw is exact if that takes no longer than it does for so many points: a second or two. */
static const double most_exact_points = 2500;

/* The region's bounding box, and the price of a torus around it. */
struct extent {
    struct spectrum spectrum;
    double sides[3], fill;
    double torus_rank;
    bool torus_suffices;
};

static struct extent extent_of(const struct base_sampler *base)
{
    const cdpp_window *domain = base->domain;
    struct extent extent = {.spectrum =
                                dpp_spectrum_in_units(&base->process.spectrum, base->frame.unit),
                            .fill = domain->volume};
    struct padding padding = dpp_lattice_padding(&extent.spectrum);
    extent.torus_suffices = padding.enough;
    extent.torus_rank = dpp_spectrum_mass_above(&extent.spectrum, 0);
    for (size_t k = 0; k < domain->dimension; k++) {
        extent.sides[k] = 2 * fmax(domain->upper[k], -domain->lower[k]);
        extent.fill /= extent.sides[k];
        extent.torus_rank *= extent.sides[k] + padding.width;
    }
    return extent;
}

static double cost_of(struct prolate_cost cost)
{
    return cost.draw + cost.set_up / draws_per_set_up;
}

static cdpp_status widen_to_box(struct base_sampler *base)
{
    cdpp_window *polygon = base->domain;
    cdpp_status status =
        cdpp_window_create_box(polygon->dimension, polygon->lower, polygon->upper, &base->domain);
    cdpp_window_free(polygon);
    return status;
}

static cdpp_status use_eigenbasis(struct base_sampler *base, const struct eigenfunctions *functions,
                                  const struct job *job)
{
    base->method = IN_EIGENBASIS;
    TRY(dpp_eigenbasis_prepare(functions, base->domain, job, &base->arena, &base->basis));
    base->rank = base->basis.rank;
    base->work = base->basis.work;
    return CDPP_OK;
}

static cdpp_status use_torus(struct base_sampler *base, const struct extent *extent,
                             const struct job *job)
{
    base->method = ON_TORUS;
    base->rank = extent->torus_rank;
    base->work = dpp_projection_work(base->rank);
    TRY(dpp_projection_afford(job, base->rank));
    TRY(dpp_torus_prepare(&extent->spectrum, extent->sides, job, &base->torus));
    base->process.background += base->torus.tail * intensity_of(&base->process);
    return CDPP_OK;
}

static struct spectrum scaled(struct spectrum spectrum, double factor)
{
    spectrum.intensity *= factor;
    for (size_t j = 0; j < spectrum.ball_count; j++)
        spectrum.weights[j] *= factor;
    return spectrum;
}

/* Conditioning needs s below 1. What is taken off goes to the background. */
static struct spectrum capped(struct spectrum spectrum)
{
    return scaled(spectrum, fmin(DPP_HIGHEST_LEVEL / dpp_spectrum_density(&spectrum, 0), 1));
}

/* A trend is at most 1 where it was fitted, and may pass that further out. */
static cdpp_status highest_gain(const struct process *process, const cdpp_window *fitted,
                                const cdpp_window *window, double *gain)
{
    bool beyond = false;
    for (size_t k = 0; k < window->dimension; k++) {
        double slack = dpp_rounding_slack(fitted->lower[k], fitted->upper[k]);
        beyond |= window->lower[k] < fitted->lower[k] - slack ||
                  window->upper[k] > fitted->upper[k] + slack;
    }
    *gain = 1;
    if (beyond)
        TRY(dpp_trend_bound(&process->trend, window, gain));
    *gain = fmax(*gain, 1);
    return CDPP_OK;
}

static bool tiles_are_better(struct base_sampler *base, const struct extent *extent, double gain,
                             double prolate_work)
{
    double exact_work =
        fmin(dpp_projection_work(gain * extent->torus_rank), square(gain) * prolate_work);
    if (exact_work <= dpp_projection_work(most_exact_points))
        return false;
    struct spectrum spectrum = scaled(capped(extent->spectrum), gain);
    dpp_tiled_plan(&spectrum, base->domain, &base->tiles);
    return base->tiles.work <= exact_work;
}

static cdpp_status use_tiles(struct base_sampler *base, const struct extent *extent,
                             const struct job *job)
{
    struct spectrum spectrum = capped(extent->spectrum);
    double mass = dpp_spectrum_mass_above(&spectrum, 0);
    base->method = IN_TILES;
    base->tiled = true;
    base->rank = mass * base->domain->volume;
    base->work = base->tiles.work;
    TRY(dpp_tiled_prepare(&spectrum, job, &base->arena, &base->tiles));
    double left_out =
        dpp_spectrum_mass_above(&extent->spectrum, 0) - mass + base->tiles.stencil.missing;
    base->process.background += left_out * intensity_of(&base->process);
    return CDPP_OK;
}

static cdpp_status prepare_stationary(struct base_sampler *base, const cdpp_window *window,
                                      const struct job *job)
{
    base->frame =
        dpp_frame_snug(window, pow(intensity_of(&base->process), -1 / (double)window->dimension));
    TRY(dpp_frame_window(&base->frame, window, &base->domain));
    struct extent extent = extent_of(base);

    double cost_budget = dpp_projection_work(extent.torus_rank);
    if (!extent.torus_suffices)
        cost_budget = fmax(cost_budget, clamp(cost_ratio * cost_budget, least_budget, most_budget));
    double on_box = cost_of(dpp_prolate_cost(&extent.spectrum, extent.sides, 0));
    double on_polygon = base->domain->polygon
                            ? cost_of(dpp_prolate_cost(&extent.spectrum, extent.sides, extent.fill))
                            : INFINITY;
    if (!job->options->exact_draws &&
        tiles_are_better(base, &extent, base->highest_gain, fmin(on_box, on_polygon)))
        return use_tiles(base, &extent, job);
    if (!(fmin(on_box, on_polygon) < cost_budget))
        return use_torus(base, &extent, job);

    struct eigenfunctions functions;
    if (base->domain->polygon && on_box < on_polygon)
        TRY(widen_to_box(base));
    TRY(dpp_prolate_functions(&extent.spectrum, base->domain, job, &base->arena, &functions));
    return use_eigenbasis(base, &functions, job);
}

static cdpp_status prepare_process(struct base_sampler *base, const struct job *job)
{
    const struct process *process = &base->process;
    if (!is_mapped(&process->map) &&
        (is_poisson(process) || dpp_spectrum_density(&process->spectrum, 0) == 0)) {
        base->process.background = intensity_of(process);
        return CDPP_OK;
    }
    TRY(dpp_base_parts_prepare(base, job));
    if (base->method == IN_PARTS)
        return CDPP_OK;
    return is_mapped(&base->process.map) ? dpp_base_mapped_prepare(base, job)
                                         : prepare_stationary(base, base->window, job);
}

cdpp_status dpp_base_sampler_derive(const struct process *process, double gain,
                                    const cdpp_window *window, const struct job *job,
                                    struct base_sampler **base)
{
    struct base_sampler *made = *base = dpp_arena_object(sizeof *made);
    if (!made)
        return CDPP_ERROR_MEMORY;
    made->window = dpp_window_retain(window);
    made->process = *process;
    made->highest_gain = gain;
    return prepare_process(made, job);
}

cdpp_status dpp_base_sampler_create(const struct process *process, const cdpp_window *fitted,
                                    const cdpp_window *window, const struct job *job,
                                    struct base_sampler **base)
{
    double gain;
    TRY(highest_gain(process, fitted, window, &gain));
    return dpp_base_sampler_derive(process, gain, window, job, base);
}

void dpp_base_sampler_free(struct base_sampler *base)
{
    if (!base)
        return;
    for (size_t i = 0; i < base->part_count; i++)
        dpp_base_sampler_free(base->parts[i]);
    dpp_tiled_release(&base->tiles);
    cdpp_window_free(base->window);
    cdpp_window_free(base->domain);
    dpp_arena_free(&base->arena);
}

double dpp_base_sampler_memory(const struct base_sampler *base, double gain)
{
    double rank = gain * base->rank, most = 0;
    if (base->method == IN_TILES)
        return base->tiles.memory;
    if (base->part_count == 0)
        return dpp_projection_memory(rank) +
               rank * (double)base->basis.functions.coefficients.columns;
    for (size_t i = 0; i < base->part_count; i++)
        most = fmax(most, dpp_base_sampler_memory(base->parts[i], gain));
    return most;
}

/* A field of the data's coordinates, read in a frame's. */
struct framed_field {
    const struct frame *frame;
    struct field field;
};

static cdpp_status evaluate_in_frame(const void *owner, struct matrix local, struct arena *scratch,
                                     double *values)
{
    const struct framed_field *framed = owner;
    struct matrix points = dpp_matrix_new(scratch, local.rows, local.columns);
    TRY(scratch->status);
    dpp_frame_leave(framed->frame, local.data, local.rows, points.data);
    return framed->field.evaluate(framed->field.owner, points, scratch, values);
}

cdpp_status dpp_base_sampler_draw(const struct base_sampler *base, double gain,
                                  struct field thinning, cdpp_rng *rng, const struct job *job,
                                  struct arena *scratch, struct drawn *drawn)
{
    struct framed_field framed = {&base->frame, thinning};
    struct field local = {thinning.evaluate ? evaluate_in_frame : NULL, &framed};
    struct matrix *points = &drawn->points;
    *drawn = (struct drawn){0};
    if (base->method == IN_PARTS)
        return dpp_base_parts_draw(base, gain, thinning, rng, job, scratch, drawn);
    if (base->method == THROUGH_MAP)
        return dpp_base_mapped_draw(base, gain, rng, job, scratch, drawn);
    if (base->method == IN_TILES)
        TRY(dpp_tiled_draw(&base->tiles, gain, local, rng, job, scratch, drawn));
    if (base->method == ON_TORUS)
        TRY(dpp_torus_draw(&base->torus, gain, rng, job, scratch, points));
    if (base->method == IN_EIGENBASIS)
        TRY(dpp_eigenbasis_draw(&base->basis, gain, rng, job, scratch, points));
    if (base->frame.unit > 0)
        dpp_frame_leave(&base->frame, points->data, points->rows, points->data);
    return CDPP_OK;
}
