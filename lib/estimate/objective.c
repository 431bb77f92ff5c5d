#include "estimate/objective.h"

#include "estimate/adjustment.h"
#include "estimate/constants.h"
#include "estimate/information.h"
#include "linalg/product.h"
#include "pattern/separation.h"

#include <string.h>

cdpp_status dpp_interaction_start(const struct interaction_problem *problem, const struct job *job,
                                  struct arena *arena, struct interaction_objective *objective)
{
    *objective = (struct interaction_objective){
        .problem = *problem, .job = job, .points = (double)dpp_patterns_total(problem->patterns)};
    if (is_mapped(&problem->process.map) && !problem->holds_map)
        TRY(dpp_modes_create(&problem->process.map, problem->patterns, arena, &objective->modes));
    objective->prior = dpp_prior_usual(&objective->modes);
    return dpp_separation_load(problem->patterns, !problem->relative, &objective->load);
}

bool dpp_interaction_map(const struct interaction_objective *objective, const double *x,
                         struct map *map)
{
    double coefficients[DPP_MAX_MAP_SIZE];
    *map = objective->problem.process.map;
    if (objective->modes.count == 0)
        return true;
    dpp_multiply_vector(1, objective->modes.coefficients, TRANSPOSED,
                        x + objective->problem.form->size, 0, coefficients);
    return dpp_map_set(map, coefficients);
}

void dpp_interaction_tame(const struct interaction_objective *objective, double *x)
{
    struct map unused;
    struct matrix amplitudes =
        matrix_over(x + objective->problem.form->size, 1, objective->modes.count);
    /* A saved map that rests on its bound passes it only by rounding. */
    for (bool first = true; !dpp_interaction_map(objective, x, &unused); first = false)
        dpp_matrix_scale(amplitudes, first ? 0.999 : 0.8);
}

static double gauge(const void *context, const double *x, double *gradient)
{
    const struct interaction_objective *objective = context;
    size_t first = objective->problem.form->size;
    double coefficients[DPP_MAX_MAP_SIZE], by_coefficients[DPP_MAX_MAP_SIZE];
    dpp_multiply_vector(1, objective->modes.coefficients, TRANSPOSED, x + first, 0, coefficients);
    double value = dpp_map_gauge(&objective->problem.process.map, coefficients, by_coefficients);
    memset(gradient, 0, first * sizeof *gradient);
    dpp_multiply_vector(1, objective->modes.coefficients, PLAIN, by_coefficients, 0,
                        gradient + first);
    return value;
}

struct constrained_problem dpp_interaction_region(const struct interaction_objective *objective,
                                                  struct limits *limits)
{
    const struct spectrum_form *form = objective->problem.form;
    for (size_t j = 0; j < DPP_MAX_VARIABLES; j++) {
        limits->lower[j] = j < form->size ? form->lower[j] : -INFINITY;
        limits->constraint[j] = j < form->size ? form->constraint[j] : 0;
    }
    return (struct constrained_problem){
        .size = form->size + objective->modes.count,
        .lower = limits->lower,
        .constraint = limits->constraint,
        .wall = {objective->modes.count > 0 ? gauge : NULL, objective}};
}

/* The integral of J p over every pattern's window, each at its relative intensity. */
static cdpp_status total_mass(const struct interaction_problem *problem,
                              const struct process *process, struct arena *scratch, double *total)
{
    struct groups groups;
    TRY(dpp_group_by_window(problem->patterns, scratch, &groups));
    *total = 0;
    for (const struct group *group = groups.items; group < groups.items + groups.count; group++) {
        struct trend_mass mass;
        TRY(dpp_process_mass(process, group->window, &mass));
        for (size_t m = 0; m < group->count; m++)
            *total += mass.first * (problem->relative ? problem->relative[group->members[m]] : 1);
    }
    return CDPP_OK;
}

/* A trend comes with the intensity that matches the count. A map that bends changes it: by what the
 * nodes say, or unless that is `rough`, by a finer rule. */
cdpp_status dpp_interaction_process(const struct interaction_objective *objective, const double *x,
                                    bool rough, struct process *process)
{
    const struct spectrum_form *form = objective->problem.form;
    const struct map_motion *motion = &objective->composite.motion;
    struct process local = {.spectrum = form->spectrum(form, x),
                            .trend = objective->problem.process.trend};
    struct levels levels;
    form->levels(form, x, &levels);
    local.background = local.spectrum.parametric ? 0 : levels.background;
    dpp_interaction_map(objective, x, &local.map);

    double intensity = intensity_of(&objective->problem.process), mass;
    if (local.map.bend != NO_BEND && rough && motion->map &&
        objective->composite.used.stride == 1) {
        intensity *= pow(motion->scale, (double)form->dimension);
    } else if (local.map.bend != NO_BEND) {
        struct arena scratch = {0};
        TRY(dpp_arena_finish(&scratch, total_mass(&objective->problem, &local, &scratch, &mass)));
        intensity = objective->points / mass;
    }
    *process = dpp_process_denser(&local, intensity / intensity_of(&local));
    return CDPP_OK;
}

/* A family's s passes the level of the least cut within a ring, and the cut must take in that ring
 * and the next, over which its edge may be blurred. An abrupt edge also needs room to move. For
 * whole patterns the cut goes further still. */
static void cut_for_family(struct interaction_objective *objective)
{
    const struct interaction_problem *problem = &objective->problem;
    const double *volumes = problem->form->volumes;
    struct discretisation *fineness = &objective->discretisation;
    size_t d = problem->form->dimension, ring = 0;
    double limit = dpp_spectrum_band_limit(&fineness->spectrum, fineness->most_level);
    if (dpp_spectrum_density(&fineness->spectrum, edge_room * limit) < family_level)
        limit *= edge_room;
    while (ring + 2 < problem->form->ring_count && dpp_ball_radius(d, volumes[ring]) < limit)
        ring++;
    fineness->lowest_cut = dpp_ball_radius(d, volumes[ring + 1]);
    if (!is_mapped(&problem->process.map) &&
        (double)dpp_patterns_largest(problem->patterns) <= fineness->whole_points) {
        fineness->best_level = family_level;
        fineness->spare_order = family_order;
        fineness->coarse_level = dpp_discretisation_to_fit(&fineness->spectrum).coarse_level;
    }
}

/* Since s integrates to at most 1 and does not increase, it is below 1 / v on the ring of volume v.
 * Nodes are made for nearly that bound, so their cut falls where a trend thins the points. */
static struct spectrum bound_on_mixtures(const struct spectrum *mixture)
{
    struct spectrum bound = *mixture;
    double level = 0, outer = 0;
    for (size_t j = mixture->ball_count; j-- > 0;) {
        level += mixture->weights[j];
        double height = greater(level, roaming_fraction / greater(ball_volumes[j], 1));
        bound.weights[j] = height - outer;
        outer = height;
    }
    return bound;
}

static void allow_any_spectrum(double points, struct discretisation *discretisation)
{
    struct spectrum *spectrum = &discretisation->spectrum;
    if (spectrum->parametric)
        discretisation->lowest_cut =
            fmax(discretisation->lowest_cut, dpp_ball_radius(spectrum->dimension, roaming_volume));
    else
        *spectrum = bound_on_mixtures(spectrum);
    discretisation->coarse_level =
        points > most_roaming_points ? dpp_discretisation_to_fit(spectrum).coarse_level : 0;
}

cdpp_status dpp_interaction_tile(struct interaction_objective *objective, const double *x)
{
    struct interaction_problem *problem = &objective->problem;
    const struct spectrum_form *form = problem->form;
    struct spectrum spectrum = form->spectrum(form, x);
    dpp_arena_free(&objective->arena);
    objective->last.known = false;
    TRY(dpp_interaction_process(objective, x, true, &problem->process));
    objective->discretisation =
        (objective->rough ? dpp_discretisation_to_search : dpp_discretisation_to_fit)(&spectrum);
    if (!objective->rough && (double)objective->load > most_whole_load)
        objective->discretisation.whole_points = objective->discretisation.tile_points;
    objective->discretisation.top =
        dpp_ball_radius(form->dimension, form->volumes[form->ring_count - 1]);
    bool moves = objective->discretisation.drifts = objective->modes.count > 0;
    if (!objective->rough && moves && problem->process.map.bend == NO_BEND)
        objective->discretisation.spare_resolution =
            pow(stretching_nodes, 1 / (double)form->dimension) - 1;
    if (spectrum.parametric)
        cut_for_family(objective);
    if (objective->roams)
        allow_any_spectrum(objective->points, &objective->discretisation);
    TRY(dpp_tile(problem->patterns, problem->relative, &problem->process,
                 &objective->discretisation, objective->job, &objective->arena,
                 &objective->tiling));

    objective->offset = -objective->points; /* the integral of J p, over all the patterns */
    for (size_t i = 0; i < problem->patterns.count; i++)
        objective->offset +=
            objective->tiling.offsets[i].constant - objective->tiling.offsets[i].missed_mass;
    TRY(dpp_composite_start(&objective->tiling, moves ? &problem->process.map : NULL,
                            (struct numbers){form->volumes, form->ring_count}, objective->job,
                            &objective->arena, &objective->composite));
    struct levels levels;
    objective->tail_level = objective->discretisation.most_level;
    if (spectrum.parametric && form->levels(form, x, &levels))
        objective->tail_level =
            fmax(dpp_composite_tail_level(&objective->composite, &levels), family_level);
    return CDPP_OK;
}

void dpp_interaction_stride(struct interaction_objective *objective, size_t stride)
{
    objective->last.known &= stride == objective->composite.used.stride;
    objective->composite.used = subsample_of(&objective->tiling, stride);
    if (dpp_composite_points(&objective->composite) == 0)
        objective->composite.used = subsample_of(&objective->tiling, 1);
}

cdpp_status dpp_interaction_likelihood(struct interaction_objective *objective, const double *x)
{
    const struct spectrum_form *form = objective->problem.form;
    struct evaluation *last = &objective->last;
    size_t size = form->size + objective->modes.count;
    if (last->known && squared_distance(x, last->x, size) == 0)
        return CDPP_OK;
    *last = (struct evaluation){.known = true, .value = -INFINITY};
    memcpy(last->x, x, size * sizeof *x);
    if (!form->levels(form, x, &objective->levels) ||
        !dpp_interaction_map(objective, x, &objective->map))
        return CDPP_OK;

    struct levels by_levels;
    double by_map[DPP_MAX_MAP_SIZE],
        scale = objective->points / dpp_composite_points(&objective->composite);
    TRY(dpp_composite_evaluate(&objective->composite, &objective->levels, &objective->map,
                               &last->value, &by_levels, by_map));
    if (!isfinite(last->value))
        return CDPP_OK;
    last->value = scale * last->value + objective->offset;
    if (objective->problem.relative)
        last->value +=
            dpp_profile_adjustment(&objective->composite, &objective->levels,
                                   objective->problem.patterns.count - 1, 1 / scale, &by_levels);
    form->pull_back(form, x, &by_levels, last->gradient);
    dpp_multiply_vector(1, objective->modes.coefficients, PLAIN, by_map, 0,
                        last->gradient + form->size);
    dpp_matrix_scale(matrix_over(last->gradient, 1, size), scale);
    return CDPP_OK;
}

cdpp_status dpp_interaction_evaluate(void *context, const double *x, double *value,
                                     double *gradient)
{
    struct interaction_objective *objective = context;
    const struct spectrum_form *form = objective->problem.form;
    TRY(dpp_interaction_likelihood(objective, x));
    memset(gradient, 0, form->size * sizeof *gradient);
    double scale = objective->points / dpp_composite_points(&objective->composite);
    double penalty =
        (form->penalty ? form->penalty(x, objective->points, gradient) : 0) +
        scale * dpp_prior_penalty(&objective->prior, x + form->size, gradient + form->size);
    dpp_matrix_scale(matrix_over(gradient + form->size, 1, objective->modes.count), scale);
    *value = (penalty - objective->last.value) / objective->points;
    for (size_t j = 0; j < form->size + objective->modes.count; j++)
        gradient[j] = (gradient[j] - objective->last.gradient[j]) / objective->points;
    return CDPP_OK;
}

struct quadratic dpp_interaction_quadratic(const struct interaction_objective *objective,
                                           const double *x, double *slopes,
                                           struct matrix information)
{
    const struct spectrum_form *form = objective->problem.form;
    struct spectrum spectrum = form->spectrum(form, x);
    double mass = 0, squares = 0, crowds = 0, points = dpp_composite_points(&objective->composite);
    for (size_t b = 0; b < objective->tiling.batch_count; b++) {
        struct batch batch = objective->tiling.batches[b];
        mass += (double)batch.count * batch.region->nystrom.integrals.p;
        squares += (double)batch.count * batch.region->nystrom.integrals.p2;
        crowds += (double)batch.count * square(batch.region->nystrom.integrals.p);
    }
    dpp_map_information(&objective->modes, &spectrum, squares / mass, crowds / squares,
                        information);
    dpp_matrix_scale(information, points);
    for (size_t j = 0; j < objective->modes.count; j++)
        slopes[j] = objective->last.gradient[form->size + j] * (points / objective->points);
    return (struct quadratic){x + form->size, slopes, information};
}

bool dpp_interaction_is_stale(void *context)
{
    const struct interaction_objective *objective = context;
    double leeway = dpp_composite_leeway(&objective->composite);
    return objective->composite.motion.stretch > leeway ||
           objective->composite.motion.shrinkage > pow(leeway, 2.5) ||
           dpp_composite_tail_level(&objective->composite, &objective->levels) >
               stale_tail * objective->tail_level;
}
