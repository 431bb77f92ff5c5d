/* The mean stretch is a vector, log(ratio) (cos 2 angle, sin 2 angle), that is nearly linear in the
 * map's variables. Its components along and across the estimate are profiled, or, if the profiler
 * holds the map, given standard errors. */
#include "profile/intervals.h"

#include "linalg/product.h"
#include "process/description.h"
#include "profile/curvature.h"

#include <string.h>

static const double difference_step = 1e-4;

/* About the most that a map's stretch can give. */
static const double most_ratio = 20;

/* The slopes of the two components, with respect to the map's variables. */
struct slopes {
    double along[DPP_MAX_MODES], across[DPP_MAX_MODES];
};

static struct anisotropy anisotropy_at(const struct profiler *profiler, const cdpp_window *window,
                                       const double *x)
{
    struct map map;
    if (!dpp_interaction_map(profiler->objective, x, &map))
        dpp_interaction_map(profiler->objective, profiler->best.x, &map);
    return dpp_anisotropy(&map, window);
}

static void find_slopes(const struct profiler *profiler, const cdpp_window *window,
                        struct slopes *slopes)
{
    double x[DPP_MAX_VARIABLES], *modes = x + profiler->objective->problem.form->size;
    memcpy(x, profiler->best.x, sizeof x);
    struct anisotropy here = anisotropy_at(profiler, window, x);
    for (size_t m = 0; m < profiler->objective->modes.count; m++) {
        modes[m] += difference_step;
        struct anisotropy there = anisotropy_at(profiler, window, x);
        modes[m] -= difference_step;
        double turn =
            window->dimension == 2
                ? (dpp_anisotropy_angle(&there) - dpp_anisotropy_angle(&here)) * DPP_PI / 90
                : 0;
        slopes->along[m] = (log(there.ratio) * cos(turn) - log(here.ratio)) / difference_step;
        slopes->across[m] = log(there.ratio) * sin(turn) / difference_step;
    }
}

static double component(const void *slopes, const struct profiler *profiler, const double *x)
{
    const struct interaction_objective *objective = profiler->objective;
    return dpp_dot(slopes, x + objective->problem.form->size, objective->modes.count);
}

/* How far a component may move down, and up. */
typedef cdpp_status (*margin_finder)(const struct profiler *profiler, const double *slopes,
                                     double margins[2]);

static cdpp_status margins_by_profile(const struct profiler *profiler, const double *slopes,
                                      double margins[2])
{
    struct functional functional = {component, slopes, .spread = 1, .of_map = true};
    for (size_t up = 0; up < 2; up++) {
        struct trace trace;
        TRY(dpp_profile(profiler, functional, up ? 1 : -1, DPP_DEVIATE, &trace));
        margins[up] = fabs(dpp_trace_value(&trace, DPP_DEVIATE) - trace.values[0]);
    }
    return CDPP_OK;
}

static cdpp_status margins_by_curvature(const struct profiler *profiler, const double *slopes,
                                        double margins[2])
{
    double error;
    TRY(dpp_curvature_error(profiler, slopes, &error));
    margins[0] = margins[1] = DPP_DEVIATE * error;
    return CDPP_OK;
}

/* Fieller's: the directions whose line passes within the margin of the estimate. In degrees. */
static double angle_margin(double length, double margin)
{
    return margin < length ? asin(margin / length) * 90 / DPP_PI : 90;
}

/* The prior shrinks a component of variance V by k = 1 - error^2 / V, and its error by the root of
 * that. The upper end undoes both, or a strong stretch would often lie beyond it. */
static double unshrunk_upper_end(const struct profiler *profiler, const double *slopes,
                                 double length, double margin)
{
    const struct interaction_objective *objective = profiler->objective;
    double variance = 0;
    for (size_t m = 0; m < objective->modes.count; m++)
        variance += square(slopes[m]) * objective->prior.variances[m];
    double k = greater(1 - square(margin / DPP_DEVIATE) / variance, 1e-6);
    return greater(lesser(length / k + margin / sqrt(k), log(most_ratio)), length + margin);
}

/* Noise in the other components, of which the plane has one and space four, adds its variance to
 * the squared length. Twice that comes off the lower end, so that isotropy is excluded wrongly
 * about one time in twenty. */
static cdpp_status set_anisotropy(const struct profiler *profiler, margin_finder find_margins,
                                  const cdpp_window *window, cdpp_estimates *table)
{
    struct named_estimate *ratio = row_named(table, "anisotropy_ratio");
    struct slopes slopes;
    double margins[2], length = log(ratio->value);
    find_slopes(profiler, window, &slopes);
    TRY(find_margins(profiler, slopes.along, margins));
    double noise = (window->dimension == 2 ? 2 : 8) * square(margins[0] / DPP_DEVIATE);
    set_interval(ratio, exp(greater(sqrt(greater(square(length) - noise, 0)) - margins[0], 0)),
                 exp(unshrunk_upper_end(profiler, slopes.along, length, margins[1])));
    if (window->dimension != 2)
        return CDPP_OK;
    struct named_estimate *angle = ratio + 1;
    TRY(find_margins(profiler, slopes.across, margins));
    length = ratio->lower > 1 ? length : 0;
    set_interval(angle, angle->value - angle_margin(length, margins[0]),
                 angle->value + angle_margin(length, margins[1]));
    return CDPP_OK;
}

cdpp_status dpp_anisotropy_intervals(const struct profiler *profiler, const cdpp_window *window,
                                     cdpp_estimates *table)
{
    if (!profiler->objective->problem.holds_map)
        return set_anisotropy(profiler, margins_by_profile, window, table);
    struct arena scratch = {0};
    struct profiler *released = NEW(&scratch, struct profiler, 1);
    TRY(scratch.status);
    cdpp_status status = dpp_profiler_release_map(profiler, &scratch, released);
    if (status == CDPP_OK)
        status = set_anisotropy(released, margins_by_curvature, window, table);
    dpp_profiler_free(released);
    return dpp_arena_finish(&scratch, status);
}
