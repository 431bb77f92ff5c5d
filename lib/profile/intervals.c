/* The intervals that describe the spectrum, by profile likelihood. */
#include "profile/intervals.h"

#include "estimate/family_form.h"

enum {
    SPLITS = 16
};

/* So many points keep the profiles within a few seconds. */
static const double most_points = 10000;

/* A profile only approaches Poisson, and the cap keeps it just short of a strength of 1. One that
 * ends within these has reached them. */
static const double vanishing_strength = 1e-3, full_strength = 0.995;

/* The strength is a sum of squares, so the noise in a mixture's free weights adds to it. For a
 * smooth spectrum that puts the profile's maximum about 0.7 deviates too high, and for a single
 * ball not at all. The lower end must allow for the first, and the upper for the second. With this
 * deviate tests/calibration/tails.c finds neither missed much over 2.5 times in 100. */
static const double mixture_lower_deviate = 2.5;

/* The intensity's and the coefficients' errors shrink with the repulsion, so they take one that is
 * weaker than the best by this deviate. */
static const double cautious_deviate = 1;

struct sides {
    struct trace down, up;
};

struct profiling {
    const struct baseline *baseline;
    const struct profiler *profiler;
    struct unit_errors errors;
    cdpp_estimates *table;
};

/* The root of the strength before the trend: a norm, whose slope does not vanish at Poisson. */
static double root_strength(const void *unused, const struct profiler *profiler, const double *x)
{
    (void)unused;
    struct spectrum spectrum = spectrum_at(profiler, x);
    return sqrt(dpp_spectrum_square_integral(&spectrum));
}

/* The part of the intensity inside the ball that the most repulsive spectrum fills. */
static double packed_mass(const void *unused, const struct profiler *profiler, const double *x)
{
    (void)unused;
    struct spectrum spectrum = spectrum_at(profiler, x);
    return dpp_spectrum_mass_above(&spectrum, 0) -
           dpp_spectrum_mass_above(&spectrum, dpp_ball_radius(spectrum.dimension, 1));
}

static double local_alpha(const void *unused, const struct profiler *profiler, const double *x)
{
    (void)unused;
    return spectrum_at(profiler, x).alpha;
}

/* A family's last variable, which falls as the shape grows. */
static double shape_variable(const void *unused, const struct profiler *profiler, const double *x)
{
    (void)unused;
    return x[profiler->objective->problem.form->size - 1];
}

static cdpp_status trace_sides(const struct profiler *profiler, struct functional functional,
                               struct sides *sides)
{
    TRY(dpp_profile(profiler, functional, -1, DPP_DEVIATE, &sides->down));
    return dpp_profile(profiler, functional, 1, DPP_DEVIATE, &sides->up);
}

/* The strength is convex in a mixture's weights, so a climb may end at a narrow ball, short of the
 * top. A second climb, of a linear function, heads straight for the most repulsive spectrum. */
static cdpp_status trace_strength(const struct profiler *profiler, bool parametric,
                                  struct sides *sides)
{
    struct trace direct;
    struct functional strength = {root_strength, .spread = 0.8};
    double deviate = parametric ? DPP_DEVIATE : mixture_lower_deviate;
    TRY(dpp_profile(profiler, strength, -1, deviate, &sides->down));
    for (size_t i = 0; i < sides->down.count; i++)
        sides->down.deviates[i] *= DPP_DEVIATE / deviate;
    TRY(dpp_profile(profiler, strength, 1, DPP_DEVIATE, &sides->up));
    double upper = dpp_trace_value(&sides->up, DPP_DEVIATE);
    if (parametric || square(upper) > full_strength)
        return CDPP_OK;
    TRY(dpp_profile(profiler, (struct functional){packed_mass, .spread = 1}, 1, DPP_DEVIATE,
                    &direct));
    for (size_t i = 0; i < direct.count; i++)
        direct.values[i] = root_strength(NULL, profiler, direct.x[i]);
    if (dpp_trace_value(&direct, DPP_DEVIATE) > upper)
        sides->up = direct;
    return CDPP_OK;
}

/* The end of an interval for f e^t, where f is profiled and t has that standard error.
 * The deviate is split between the two in every way, in quadrature, so
 * that what a border leaves unspent goes to t. */
static double end_of(const struct trace *trace, double side, double error)
{
    double end = -INFINITY;
    for (size_t i = 0; i <= SPLITS; i++) {
        double angle = DPP_PI / 2 * (double)i / SPLITS;
        end = greater(end, side * greater(dpp_trace_value(trace, DPP_DEVIATE * cos(angle)), 0) *
                               exp(side * error * DPP_DEVIATE * sin(angle)));
    }
    return side * end;
}

/* A profile's maximum and its ends, in a row's units. */
struct reach {
    double lower, best, upper;
};

/* The fit was smoothed, and used larger tiles, so its value is not the profile's maximum. On its
 * side the likelihood must fall by as much again from there, which for a parabola adds the two
 * distances in quadrature. A border stays where it is. */
static void set_profiled(struct named_estimate *row, const struct sides *sides, struct reach reach)
{
    double gap = row->value - reach.best;
    if (gap < 0 && !sides->down.at_border)
        reach.lower = greater(reach.best - hypot(gap, reach.best - reach.lower), 0);
    if (gap > 0 && !sides->up.at_border)
        reach.upper = reach.best + hypot(gap, reach.upper - reach.best);
    set_interval(row, reach.lower, reach.upper);
}

static bool holds_alpha(const struct baseline *baseline)
{
    return baseline->parametric && !isnan(baseline->family.alpha);
}

/* For a length that is `unit` f^power. Where the trend's peak is lower than was fitted, the limit
 * of existence allows a longer one. */
static void set_length(const struct profiling *profiling, const struct sides *sides, double unit,
                       double power, struct named_estimate *row)
{
    struct unit_errors errors = profiling->errors;
    double scale = holds_alpha(profiling->baseline)
                       ? 0
                       : 1 / (power * (double)profiling->baseline->window->dimension);
    double lower = end_of(&sides->down, -1, scale * errors.mean),
           upper = end_of(&sides->up, 1, scale * hypot(errors.mean, errors.peak));
    set_profiled(row, sides,
                 (struct reach){unit * pow(lower, power), unit * pow(sides->down.values[0], power),
                                unit * pow(upper, power)});
}

/* Both are means over the points, as in the fit's own table. */
static cdpp_status set_strength_and_radius(const struct profiling *profiling,
                                           const struct sides *sides)
{
    const struct process *process = &profiling->baseline->process;
    const cdpp_window *window = profiling->baseline->window;
    struct named_estimate *rows = profiling->table->rows;
    struct trend_mass mass, unmapped;
    TRY(dpp_process_mass(process, window, &mass));
    TRY(dpp_trend_mass(&process->trend, window, &unmapped));

    double error = holds_alpha(profiling->baseline) ? profiling->errors.mean : 0,
           thinning = mass.second / mass.first, lower = square(end_of(&sides->down, -1, error / 2)),
           upper = square(end_of(&sides->up, 1, hypot(error, profiling->errors.peak) / 2));
    bool vanishes = sides->down.at_border && lower < vanishing_strength;
    set_profiled(&rows[DPP_STRENGTH_ROW], sides,
                 (struct reach){vanishes ? 0 : thinning * lower,
                                thinning * square(sides->down.values[0]), thinning * upper});
    if (rows[DPP_STRENGTH_ROW].upper > full_strength)
        rows[DPP_STRENGTH_ROW].upper = 1;
    set_length(
        profiling, sides,
        dpp_ball_radius(window->dimension, unmapped.first / mass.first / process->background),
        2 / (double)window->dimension, &rows[DPP_RADIUS_ROW]);
    if (rows[DPP_STRENGTH_ROW].lower == 0)
        rows[DPP_RADIUS_ROW].lower = 0;
    return CDPP_OK;
}

static cdpp_status set_held(struct named_estimate *row)
{
    set_interval(row, row->value, row->value);
    return CDPP_OK;
}

static cdpp_status set_alpha(const struct profiling *profiling, struct named_estimate *row)
{
    struct sides sides;
    if (holds_alpha(profiling->baseline))
        return set_held(row);
    TRY(trace_sides(profiling->profiler, (struct functional){local_alpha, .spread = 0.6}, &sides));
    set_length(profiling, &sides, local_unit(&profiling->baseline->process), 1, row);
    if (profiling->table->rows[DPP_STRENGTH_ROW].lower == 0)
        row->lower = 0;
    return CDPP_OK;
}

static double shape_at(const struct profiler *profiler, double variable)
{
    const struct spectrum_form *form = profiler->objective->problem.form;
    size_t last = form->size - 1;
    double x[DPP_MAX_FORM_SIZE] = {profiler->best.x[0]};
    x[last] = clamp(variable, form->lower[last], 1 / form->constraint[last]);
    return spectrum_at(profiler, x).shape;
}

static cdpp_status set_shape(const struct profiling *profiling, struct named_estimate *row)
{
    const struct profiler *profiler = profiling->profiler;
    struct sides sides;
    if (!isnan(profiling->baseline->family.shape))
        return set_held(row);
    TRY(trace_sides(profiler, (struct functional){shape_variable, .spread = 2}, &sides));
    struct named_estimate variable = {.value = dpp_shape_variable(row->value)};
    set_profiled(&variable, &sides,
                 (struct reach){dpp_trace_value(&sides.down, DPP_DEVIATE), sides.down.values[0],
                                dpp_trace_value(&sides.up, DPP_DEVIATE)});
    set_interval(row, shape_at(profiler, variable.upper), shape_at(profiler, variable.lower));
    return CDPP_OK;
}

static struct spectrum cautious_spectrum(const struct profiler *profiler, const struct trace *down)
{
    struct crossing at = dpp_trace_crossing(down, cautious_deviate);
    const double *from = down->x[at.from], *to = down->x[at.to];
    double x[DPP_MAX_FORM_SIZE];
    for (size_t j = 0; j < DPP_MAX_FORM_SIZE; j++)
        x[j] = from[j] + lesser(at.fraction, 1) * (to[j] - from[j]);
    return spectrum_at(profiler, x);
}

struct findings {
    cdpp_estimates *table;
    double fraction_used;
};

static cdpp_status fill(const struct baseline *baseline, const struct profiler *profiler,
                        const struct job *job, void *result)
{
    struct findings *findings = result;
    cdpp_estimates *table = findings->table;
    const struct profiling *profiling =
        &(struct profiling){baseline, profiler, dpp_baseline_errors(baseline, profiler), table};
    findings->fraction_used = profiler->fraction_used;
    struct sides strength;
    TRY(dpp_job_progress(job, "profiling", 0));
    TRY(trace_strength(profiler, baseline->parametric, &strength));
    TRY(set_strength_and_radius(profiling, &strength));
    if (baseline->parametric)
        TRY(set_alpha(profiling, row_named(table, "alpha")));
    if (baseline->parametric && baseline->family.family != CDPP_FAMILY_GAUSS)
        TRY(set_shape(profiling, row_named(table, "shape")));
    if (baseline->process.map.shears > 0 && row_named(table, "anisotropy_ratio"))
        TRY(dpp_anisotropy_intervals(profiler, baseline->window, table));
    struct spectrum cautious = cautious_spectrum(profiler, &strength.down);
    return dpp_intensity_intervals(baseline, &cautious, job, table);
}

cdpp_status dpp_find_intervals(const struct baseline *baseline, const struct job *job,
                               cdpp_estimates *table, double *fraction_used)
{
    struct findings findings = {table, 1};
    TRY(dpp_baseline_profile(baseline, most_points, job, fill, &findings));
    *fraction_used = findings.fraction_used;
    return CDPP_OK;
}
