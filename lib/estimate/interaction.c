/* The search goes in rounds. A round ends when the tiling has grown stale, or, under a smooth map,
 * after a few steps, so that the prior can be chosen again. */
#include "estimate/interaction.h"

#include "estimate/constants.h"
#include "linalg/product.h"

#include <string.h>

enum {
    USUAL_ITERATIONS = 300,
    STEPS_PER_PRIOR = 5,
    MOST_IDLE_ROUNDS = 2, /* in a row: one may only have overshot */
    MOST_PRIORS = 8       /* after so many choices the prior stays */
};

struct search {
    struct interaction_objective objective;
    struct spectrum_form form;
    struct estimate trend; /* that it started from */
    struct iterate at;
    struct minimum minimum;
    struct matrix information;    /* of the map, for the points in use */
    double slopes[DPP_MAX_MODES]; /* of their log-likelihood */
    size_t priors, round_start, idle_rounds;
};

static bool is_smooth(const struct search *search)
{
    const struct interaction_problem *problem = &search->objective.problem;
    return problem->process.map.bend == FLOW_BEND && !problem->holds_map;
}

static bool tunes_prior(const struct search *search)
{
    return is_smooth(search) && search->objective.rough && search->priors < MOST_PRIORS;
}

/* The amplitudes whose strains best match those of another map: its stretch, and its gradient of
 * log J, which the first conformal modes carry. */
static void start_from(const struct map *guess, struct search *search)
{
    const struct modes *modes = &search->objective.modes;
    const struct map *map = &search->objective.problem.process.map;
    double *x = search->at.x + search->objective.problem.form->size,
           strains[DPP_MAX_MAP_SIZE][3][3];
    for (size_t j = 0; j < min_size(map->shears, guess->shears); j++)
        x[j] = guess->coefficients[j] / row_of(modes->coefficients, j)[j];
    if (guess->bend != CONFORMAL_BEND || map->bend == NO_BEND)
        return;
    /* The first mode's strain grows along x, as does that of exp(c z) for a real c. */
    for (size_t part = 0; part < 2; part++) {
        const double *mode = row_of(modes->coefficients, map->shears + part), u = 0.25;
        double strain = 0;
        dpp_map_strains(map, (double[]){map->centre[0] + u * map->radius, map->centre[1], 0},
                        strains);
        for (size_t i = 0; i < modes->coefficients.columns; i++)
            strain += mode[i] * strains[i][part][0];
        x[map->shears + part] = guess->coefficients[part] * u / strain;
    }
    dpp_interaction_tame(&search->objective, search->at.x);
}

static double points_in_use(const struct search *search)
{
    return dpp_composite_points(&search->objective.composite);
}

static struct quadratic likelihood_of_map(struct search *search)
{
    return dpp_interaction_quadratic(&search->objective, search->at.x, search->slopes,
                                     search->information);
}

/* The information grows as the spectrum sharpens, faster than BFGS would learn it. `*gain` becomes
 * what a new prior adds to the evidence. */
static cdpp_status refresh_map(struct search *search, double *gain)
{
    struct interaction_objective *objective = &search->objective;
    size_t first = objective->problem.form->size, count = objective->modes.count;
    TRY(dpp_interaction_likelihood(objective, search->at.x));
    if (!isfinite(objective->last.value))
        return CDPP_OK;
    if (is_smooth(search))
        TRY(dpp_modes_follow(&objective->modes, &objective->map));
    struct quadratic likelihood = likelihood_of_map(search);
    if (tunes_prior(search))
        *gain = dpp_prior_tune(&objective->prior, likelihood);
    search->priors++;
    double points = points_in_use(search);
    for (size_t j = 0; j < count; j++) {
        double *row = search->at.hessian[first + j];
        for (size_t k = 0; k < first; k++)
            row[k] = search->at.hessian[k][first + j] = 0;
        for (size_t k = 0; k < count; k++)
            row[first + k] = (row_of(search->information, j)[k] +
                              (j == k ? 1 / objective->prior.variances[j] : 0)) /
                             points;
    }
    return CDPP_OK;
}

static cdpp_status evaluate(void *context, const double *x, double *value, double *gradient)
{
    return dpp_interaction_evaluate(&((struct search *)context)->objective, x, value, gradient);
}

static bool ends_round(void *context)
{
    struct search *search = context;
    return dpp_interaction_is_stale(&search->objective) ||
           (tunes_prior(search) &&
            search->minimum.iterations >= search->round_start + STEPS_PER_PRIOR);
}

/* In nats, over the points that are in use. */
static double tolerance_of(const struct search *search)
{
    const struct interaction_objective *objective = &search->objective;
    if (objective->job->options->tolerance > 0)
        return objective->job->options->tolerance;
    double points = points_in_use(search);
    double patterns = points / objective->points * (double)objective->problem.patterns.count;
    double in_all = (objective->rough ? 4 : 1) * sqrt(patterns + 1);
    return is_smooth(search) ? smooth_nats_in_all * in_all + smooth_nats_per_point * points
                             : nats_in_all * in_all + nats_per_point * points;
}

static cdpp_status run_round(struct search *search, struct arena *arena)
{
    struct interaction_objective *objective = &search->objective;
    const cdpp_options *options = objective->job->options;
    struct limits limits;
    struct constrained_problem problem = dpp_interaction_region(objective, &limits);
    problem.objective = evaluate;
    problem.context = search;
    problem.tolerance = tolerance_of(search) / points_in_use(search);
    problem.max_iterations = options->max_iterations ? options->max_iterations : USUAL_ITERATIONS;
    problem.interrupts = ends_round;
    double before, unused[DPP_MAX_VARIABLES];
    search->round_start = search->minimum.iterations;
    TRY(evaluate(search, search->at.x, &before, unused));
    TRY(dpp_sqp_minimise(&problem, objective->job, arena, &search->at, &search->minimum));

    /* Where points are scarce a smooth map can drift far, round after round, and gain nothing. */
    bool idle = is_smooth(search) && before - search->minimum.value < 2 * problem.tolerance;
    search->idle_rounds = idle ? search->idle_rounds + 1 : 0;
    if (search->minimum.stop_reason == CDPP_STOP_NONE && search->idle_rounds >= MOST_IDLE_ROUNDS)
        search->minimum.stop_reason = CDPP_STOP_CONVERGED;
    return CDPP_OK;
}

/* A step that gains nothing may come of a Hessian that BFGS has spoilt, or of nodes that have
 * drifted. So both are made anew. */
static cdpp_status start_afresh(struct search *search)
{
    double x[DPP_MAX_VARIABLES];
    memcpy(x, search->at.x, sizeof x);
    memset(&search->at, 0, sizeof search->at);
    search->form.start(&search->form, search->objective.points, &search->at);
    memcpy(search->at.x, x, sizeof x);
    search->priors = 0;
    search->minimum.stop_reason = CDPP_STOP_NONE;
    return dpp_interaction_tile(&search->objective, search->at.x);
}

static cdpp_status run_stage(struct search *search, size_t stride, struct arena *arena)
{
    struct interaction_objective *objective = &search->objective;
    search->minimum = (struct minimum){0};
    search->priors = search->idle_rounds = 0;
    for (bool settled = false, restarted = false;;) {
        double gain = 0;
        struct prior prior = objective->prior;
        dpp_interaction_stride(objective, stride);
        if (objective->modes.count > 0 && search->priors < (objective->rough ? MOST_PRIORS : 1))
            TRY(refresh_map(search, &gain));
        if (settled && gain < worthwhile_prior) {
            objective->prior = prior; /* under which the search has converged */
            return CDPP_OK;
        }
        TRY(run_round(search, arena));
        if (search->minimum.stop_reason == CDPP_STOP_ROUND_OFF && !restarted) {
            restarted = true;
            settled = false;
            TRY(start_afresh(search));
            continue;
        }
        settled = search->minimum.stop_reason != CDPP_STOP_NONE;
        if (settled && (!tunes_prior(search) || search->minimum.stop_reason != CDPP_STOP_CONVERGED))
            return CDPP_OK;
        if (!settled && dpp_interaction_is_stale(objective))
            TRY(dpp_interaction_tile(objective, search->at.x));
    }
}

/* The cap holds s(0) down, and s stays near it over most of the intensity. */
static bool is_most_repulsive(const struct spectrum_form *form, const struct levels *levels)
{
    double strength = 0;
    for (size_t j = 0; j < form->ring_count; j++)
        strength +=
            square(levels->rings[j]) * (form->volumes[j] - (j > 0 ? form->volumes[j - 1] : 0));
    return levels->rings[0] > DPP_HIGHEST_LEVEL - 1e-6 && strength > most_repulsive_strength;
}

static const char *trouble_of(const struct search *search)
{
    if (search->minimum.stop_reason == CDPP_STOP_MAX_ITERATIONS)
        return "the search reached its limit of iterations; allow more";
    if (search->minimum.stop_reason == CDPP_STOP_ROUND_OFF)
        return "rounding stopped the search short of its tolerance, so the estimates may not be "
               "the best; raise the tolerance, or try a simpler trend or geometry";
    if (search->minimum.withheld > withheld_in_all / search->objective.points + withheld_per_point)
        return "the map is held at its bound against folding or extreme stretching, and the points "
               "ask for more; try another geometry, or a trend";
    return search->trend.trouble;
}

static cdpp_status conclude(struct search *search, struct arena *arena, struct estimate *estimate)
{
    struct interaction_objective *objective = &search->objective;
    TRY(dpp_interaction_likelihood(objective, search->at.x));
    *estimate = (struct estimate){
        .log_likelihood = objective->last.value,
        .minimum = search->minimum,
        .trouble = trouble_of(search),
        .log_occam_factor = search->trend.log_occam_factor,
        .df =
            search->trend.df + search->form.freedom(&search->form, search->at.x, objective->points),
        .trend_evidence = search->trend.trend_evidence,
        .search = search,
        .relative = objective->problem.relative,
        .rough = objective->rough && !objective->tiling.whole,
        .most_repulsive = is_most_repulsive(objective->problem.form, &objective->levels)};
    if (objective->modes.count > 0) {
        struct laplace laplace = dpp_prior_laplace(&objective->prior, likelihood_of_map(search));
        estimate->log_occam_factor += laplace.log_occam_factor;
        estimate->df += laplace.df;
    }
    estimate->minimum.history =
        COPY(arena, double, search->minimum.history, search->minimum.iterations);
    TRY(arena->status);
    double mean_count = objective->points / (double)objective->problem.patterns.count;
    estimate->minimum.value *= mean_count;
    for (size_t i = 0; i < estimate->minimum.iterations; i++)
        estimate->minimum.history[i] *= mean_count;
    return dpp_interaction_process(objective, search->at.x, estimate->rough, &estimate->process);
}

/* Batches that were left out may have drifted beyond what their nodes can follow. */
static cdpp_status run_on_subsamples(struct search *search, struct arena *arena)
{
    struct interaction_objective *objective = &search->objective;
    double first = is_smooth(search) ? smooth_first_stage_points : first_stage_points;
    for (size_t stride = (size_t)(objective->points / first); stride > 2; stride /= 8) {
        TRY(run_stage(search, stride, arena));
        if (objective->modes.count > 0)
            TRY(dpp_interaction_tile(objective, search->at.x));
    }
    return CDPP_OK;
}

static cdpp_status run(struct search *search, struct arena *arena, struct estimate *estimate)
{
    TRY(dpp_interaction_tile(&search->objective, search->at.x));
    if (search->objective.rough)
        TRY(run_on_subsamples(search, arena));
    TRY(run_stage(search, 1, arena));
    return conclude(search, arena, estimate);
}

static void take_spectrum(const struct search *other, struct search *search)
{
    size_t bytes = search->form.size * sizeof(double);
    memcpy(search->at.x, other->at.x, bytes);
    for (size_t j = 0; j < search->form.size; j++)
        memcpy(search->at.hessian[j], other->at.hessian[j], bytes);
}

cdpp_status dpp_estimate_interaction(const struct interaction_request *request,
                                     const struct job *job, struct arena *arena,
                                     struct estimate *estimate)
{
    struct search *search = NEW(arena, struct search, 1);
    TRY(arena->status);
    struct interaction_objective *objective = &search->objective;
    search->form = *request->form;
    search->trend = *request->trend;
    struct interaction_problem problem = {request->patterns, request->trend->relative,
                                          &search->form, request->trend->process,
                                          request->geometry == CDPP_GEOMETRY_NONE};
    if (!problem.holds_map)
        TRY(dpp_map_start(request->geometry, problem.patterns, &problem.process.map));
    TRY(dpp_interaction_start(&problem, job, arena, objective));
    search->information = dpp_matrix_new(arena, objective->modes.count, objective->modes.count);
    TRY(arena->status);

    if (request->near)
        take_spectrum(request->near->search, search);
    else
        search->form.start(&search->form, objective->points, &search->at);
    if (request->guess && !problem.holds_map)
        start_from(request->guess, search);
    objective->rough = true;
    return dpp_arena_finish(&objective->arena, run(search, arena, estimate));
}

cdpp_status dpp_estimate_finish(const struct job *job, struct arena *arena,
                                struct estimate *estimate)
{
    struct search *search = estimate->search;
    if (!estimate->rough)
        return CDPP_OK;
    search->objective.job = job;
    search->objective.rough = false;
    return dpp_arena_finish(&search->objective.arena, run(search, arena, estimate));
}

cdpp_status dpp_estimate_release(const struct spectrum_form *form, struct arena *arena,
                                 struct estimate *estimate)
{
    struct search *search = estimate->search;
    search->form = *form;
    return dpp_arena_finish(&search->objective.arena, run(search, arena, estimate));
}

struct interaction_objective *dpp_estimate_resume(const struct estimate *estimate,
                                                  struct iterate *at)
{
    *at = estimate->search->at;
    return &estimate->search->objective;
}
