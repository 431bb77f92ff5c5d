/* A point of a profile minimises
 *
 *     cost(x) + (f(x) - target)^2 / (2 width^2).
 *
 * Wherever that ends, no x with the same f costs less, so the spring need not be stiff. For a
 * quadratic cost the deviate is in proportion to the target's distance, which guides the steps. */
#include "profile/profile.h"

#include "estimate/interaction.h"
#include "linalg/product.h"

#include <string.h>

enum {
    MOST_ITERATIONS = 60,
    MOST_SEARCHES = 24
};

/* A search stops once a step would gain less than this, which moves a deviate of 2 by 0.015. */
static const double least_nats = 0.03;

/* From one point of a trace to the next: the rise in the deviate that is aimed at, and the most
 * that is interpolated across. */
static const double usual_rise = 1.05, most_rise = 1.6;

/* With the target this many guessed standard errors ahead, the spring pulls so hard that a function
 * which lags so far could gain only a fiftieth of one more. */
static const double border_lag = 50;

/* A trace that is cut short is extrapolated, but not from less than this deviate. */
static const double least_deviate = 0.25;

/* Up to so many points in all, patterns are whole, unless a map moves. Small tiles cost far less,
 * and widen an interval by about a twentieth. */
static const double most_whole_points = 200;

/* Below this strength the maximum is as good as Poisson. */
static const double faint_strength = 0.005;

static const double difference_step = 1e-6;

struct spring {
    const struct profiler *profiler;
    struct functional functional; /* zeroed for no spring */
    double target, width;
    bool blocked; /* a step carried the map further than its nodes can follow */
    bool stuck;   /* and the search ended there */
};

static size_t size_of(const struct profiler *profiler)
{
    return profiler->objective->problem.form->size + profiler->objective->modes.count;
}

static double points_of(const struct profiler *profiler)
{
    return profiler->fraction_used * profiler->objective->points;
}

/* By differences that stay within the bounds. Returns the value. */
static double differentiate(const struct spring *spring, const double *x, double *gradient)
{
    const struct profiler *profiler = spring->profiler;
    const struct spectrum_form *form = profiler->objective->problem.form;
    struct functional f = spring->functional;
    double value = f.of(f.context, profiler, x), moved[DPP_MAX_VARIABLES];
    memcpy(moved, x, sizeof moved);
    for (size_t j = 0; j < size_of(profiler); j++) {
        bool is_mode = j >= form->size,
             is_high = !is_mode && form->constraint[j] * (x[j] + difference_step) > 1;
        double step = is_high ? -difference_step : difference_step;
        moved[j] += step;
        gradient[j] = f.of_map == is_mode ? (f.of(f.context, profiler, moved) - value) / step : 0;
        moved[j] = x[j];
    }
    return value;
}

/* Per point, as the search's Hessian is. */
static cdpp_status evaluate(void *context, const double *x, double *value, double *gradient)
{
    struct spring *spring = context;
    TRY(dpp_interaction_evaluate(spring->profiler->objective, x, value, gradient));
    spring->blocked |= !isfinite(*value) &&
                       dpp_composite_is_overstretched(&spring->profiler->objective->composite);
    if (!spring->functional.of || !isfinite(*value))
        return CDPP_OK;
    double slopes[DPP_MAX_VARIABLES],
        lag = differentiate(spring, x, slopes) - spring->target,
        stiffness = 1 / square(spring->width) / points_of(spring->profiler);
    *value += stiffness * square(lag) / 2;
    dpp_add_scaled(stiffness * lag, slopes, gradient, size_of(spring->profiler));
    return CDPP_OK;
}

/* Moves `at` to the minimum. `*cost` leaves out the spring. */
static cdpp_status relax(struct spring *spring, struct iterate *at, double *cost)
{
    const struct profiler *profiler = spring->profiler;
    double unused[DPP_MAX_VARIABLES];
    struct limits limits;
    struct constrained_problem problem = dpp_interaction_region(profiler->objective, &limits);
    problem.objective = evaluate;
    problem.context = spring;
    problem.tolerance = least_nats / points_of(profiler);
    problem.max_iterations = MOST_ITERATIONS;
    struct minimum minimum = {0};
    struct arena scratch = {0};
    TRY(dpp_arena_finish(
        &scratch, dpp_sqp_minimise(&problem, profiler->objective->job, &scratch, at, &minimum)));
    spring->stuck = spring->blocked && ended_badly(&minimum);
    TRY(dpp_interaction_evaluate(profiler->objective, at->x, cost, unused));
    *cost *= points_of(profiler);
    return CDPP_OK;
}

/* At Poisson every slope is zero, and a search would stay there. */
static void choose_start(struct profiler *profiler)
{
    const struct spectrum_form *form = profiler->objective->problem.form;
    struct spectrum spectrum = spectrum_at(profiler, profiler->best.x);
    profiler->start = profiler->best;
    if (dpp_spectrum_square_integral(&spectrum) > faint_strength)
        return;
    for (size_t j = 0; j < form->size; j++)
        for (size_t k = 0; k < size_of(profiler); k++)
            profiler->start.hessian[j][k] = profiler->start.hessian[k][j] = 0;
    form->start(form, points_of(profiler), &profiler->start);
}

cdpp_status dpp_profiler_start(const struct estimate *estimate, double most_points,
                               struct profiler *profiler)
{
    struct interaction_objective *objective = dpp_estimate_resume(estimate, &profiler->best);
    profiler->objective = objective;
    objective->rough = objective->points > most_whole_points || objective->modes.count > 0;
    objective->roams = true;
    TRY(dpp_interaction_tile(objective, profiler->best.x));
    dpp_interaction_stride(objective, (size_t)ceil(objective->points / most_points));
    profiler->fraction_used = dpp_composite_points(&objective->composite) / objective->points;
    TRY(relax(&(struct spring){.profiler = profiler}, &profiler->best, &profiler->least));
    choose_start(profiler);
    return CDPP_OK;
}

void dpp_profiler_free(struct profiler *profiler)
{
    if (profiler->objective)
        dpp_arena_free(&profiler->objective->arena);
}

static void add_spring_curvature(const struct spring *spring, struct iterate *at)
{
    size_t size = size_of(spring->profiler);
    double slopes[DPP_MAX_VARIABLES] = {0};
    differentiate(spring, at->x, slopes);
    for (size_t j = 0; j < size; j++)
        dpp_add_scaled(slopes[j] / square(spring->width) / points_of(spring->profiler), slopes,
                       at->hessian[j], size);
}

/* A point that is no further out than the last is dropped. A full trace loses its last. */
static void record(struct trace *trace, double side, const double *x, double value, double deviate)
{
    if (trace->count > 0 && !(side * (value - trace->values[trace->count - 1]) > 0))
        return;
    size_t i = min_size(trace->count, DPP_MAX_TRACE - 1);
    trace->values[i] = value;
    trace->deviates[i] = i > 0 ? greater(deviate, trace->deviates[i - 1]) : 0;
    memcpy(trace->x[i], x, sizeof trace->x[i]);
    trace->count = i + 1;
}

cdpp_status dpp_profile(const struct profiler *profiler, struct functional functional, double side,
                        double deviate, struct trace *trace)
{
    struct iterate at = profiler->start;
    double error = functional.spread / sqrt(points_of(profiler)),
           origin = functional.of(functional.context, profiler, profiler->best.x);
    struct spring spring = {profiler, functional, .width = error / 2};
    add_spring_curvature(&spring, &at);
    *trace = (struct trace){0};
    record(trace, side, profiler->best.x, origin, 0);

    double reached = 0, near = 0, distance = 1.25 * usual_rise * error;
    for (size_t i = 0; i < MOST_SEARCHES && reached < deviate && !trace->at_border; i++) {
        double cost;
        spring.target = origin + side * distance;
        TRY(relax(&spring, &at, &cost));
        double value = functional.of(functional.context, profiler, at.x),
               found = sqrt(2 * greater(cost - profiler->least, 0));
        if (found > reached + most_rise && distance - near > distance / 8) {
            distance = near + (distance - near) * greater(usual_rise / (found - reached), 0.25);
            continue;
        }
        record(trace, side, at.x, value, found);
        if (spring.stuck || (functional.of_map && spring.blocked))
            return trace->deviates[trace->count - 1] >= least_deviate
                       ? CDPP_OK
                       : FAIL(CDPP_ERROR_NUMERIC, "the points fix the map too loosely to profile");
        trace->at_border = side * (spring.target - value) > border_lag * error && found < deviate;
        near = distance;
        distance *= found < reached + usual_rise / 5 ? 3 : lesser(1 + usual_rise / found, 3);
        reached = greater(reached, found);
    }
    return CDPP_OK;
}

struct crossing dpp_trace_crossing(const struct trace *trace, double deviate)
{
    size_t to = 0, last = trace->count - 1;
    while (to < last && trace->deviates[to] < deviate)
        to++;
    if (trace->deviates[to] < deviate) {
        bool stays = trace->at_border || trace->deviates[last] == 0;
        return (struct crossing){0, last, stays ? 1 : deviate / trace->deviates[last]};
    }
    if (to == 0)
        return (struct crossing){0};
    const double *ends = trace->deviates + to - 1;
    return (struct crossing){to - 1, to, (deviate - ends[0]) / (ends[1] - ends[0])};
}

double dpp_trace_value(const struct trace *trace, double deviate)
{
    struct crossing at = dpp_trace_crossing(trace, deviate);
    return trace->values[at.from] + at.fraction * (trace->values[at.to] - trace->values[at.from]);
}
