/* The variables are those of these two that are not held:
 *
 *     -log s(0), which stands for alpha. The limit of existence is then a plain bound, whatever the
 *     shape, and Poisson, where the likelihood is stationary, is infinitely far away;
 *
 *     1 / (1 + shape), in which the limit of a large shape is an ordinary point. */
#include "estimate/family_form.h"

#include "estimate/constants.h"
#include "optimise/root.h"

enum {
    RINGS = 112,
    INNER_RINGS = 32, /* within the ball that the most repulsive DPP fills */
    BLUR_POINTS = 32,
    SHAPE_TRIALS = 32
};

/* By dimension. Beyond these balls s is taken as background, which changes g only at distances
 * where even a Poisson process has less than one pair in some hundred points. */
static const double top_volumes[] = {0, 60, 300, 600};

/* A free shape starts at the second of these, and stays between the others. Below the first a
 * member hardly repels, and above the last it cannot be told from its limit. */
static const struct {
    double least, first, most;
} shapes[] = {[CDPP_FAMILY_MATERN] = {0.1, 3, 100},
              [CDPP_FAMILY_CAUCHY] = {0.1, 3, 100},
              [CDPP_FAMILY_BESSEL] = {0, 3, 100},
              [CDPP_FAMILY_POWEREXP] = {0.5, 2.5, 100}};

/* No data can tell a lower s(0) from Poisson. */
static const double least_level = 1e-9;

/* For finite differences of functions that are good to 1e-9 or better. */
static const double difference_step = 1e-5;

double dpp_shape_variable(double shape)
{
    return 1 / (1 + shape);
}

static struct spectrum member_at(const struct spectrum_form *form, const double *x)
{
    struct family_choice held = form->family;
    struct spectrum member = {.dimension = form->dimension,
                              .parametric = true,
                              .family = held.family,
                              .intensity = 1,
                              .alpha = held.alpha,
                              .shape = held.shape};
    if (isnan(held.shape))
        member.shape = fmax(1 / x[form->size - 1] - 1, 0);
    if (isnan(held.alpha))
        member.alpha = dpp_spectrum_largest_alpha(&member) * exp(-x[0] / (double)form->dimension);
    return member;
}

/* s(0), which is above 1 where no DPP exists. */
static double peak_of(const struct spectrum *member)
{
    return pow(member->alpha / dpp_spectrum_largest_alpha(member), (double)member->dimension);
}

/* The mass of s beyond a ring. Bessel's s ends abruptly, so the likelihood would have a kink at
 * every ring's edge, where a search would stick. Its edges are blurred by a triangle that reaches
 * to the next. */
static double mass_beyond(const struct spectrum_form *form, const struct spectrum *member,
                          size_t ring)
{
    size_t d = form->dimension;
    double edge = form->volumes[ring], sum = 0;
    if (member->family != CDPP_FAMILY_BESSEL || ring == 0)
        return dpp_spectrum_mass_above(member, dpp_ball_radius(d, edge));
    double width = edge - form->volumes[ring - 1];
    for (int i = 0; i < BLUR_POINTS; i++) {
        double u = (2.0 * i + 1) / BLUR_POINTS - 1;
        double mass = dpp_spectrum_mass_above(member, dpp_ball_radius(d, edge + u * width));
        if (mass == 0)
            break;
        sum += (1 - fabs(u)) * mass;
    }
    return 2 * sum / BLUR_POINTS;
}

/* The mean of s on each ring. */
static void find_levels(const struct spectrum_form *form, const double *x, struct levels *levels)
{
    struct spectrum member = member_at(form, x);
    double outside = 1, inner_volume = 0;
    for (size_t j = 0; j < form->ring_count; j++) {
        double volume = form->volumes[j], beyond = mass_beyond(form, &member, j);
        levels->rings[j] = clamp((outside - beyond) / (volume - inner_volume), 0, 1);
        outside = beyond;
        inner_volume = volume;
    }
    levels->background = outside;
}

/* The least background keeps the matrix of a crowd of points from being singular to rounding. */
static bool levels_of(const struct spectrum_form *form, const double *x, struct levels *levels)
{
    if (isnan(form->family.alpha) && !(exp(-x[0]) >= least_level))
        return false;
    find_levels(form, x, levels);
    for (size_t j = 0; j < form->ring_count; j++)
        levels->rings[j] = fmin(levels->rings[j], DPP_HIGHEST_LEVEL);
    levels->background += least_background;
    return true;
}

/* Moves one variable a little: towards weaker repulsion, or a larger shape. Returns the step. */
static double nudge(const struct spectrum_form *form, const double *x, size_t index, double *moved)
{
    double step = index == 0 && isnan(form->family.alpha) ? difference_step : -difference_step;
    for (size_t i = 0; i < form->size; i++)
        moved[i] = x[i] + (i == index ? step : 0);
    return step;
}

static void pull_back(const struct spectrum_form *form, const double *x,
                      const struct levels *by_levels, double *gradient)
{
    struct levels here = {0}, there = {0};
    find_levels(form, x, &here);
    for (size_t i = 0; i < form->size; i++) {
        double moved[2] = {0}, step = nudge(form, x, i, moved);
        find_levels(form, moved, &there);
        double change = by_levels->background * (there.background - here.background);
        for (size_t j = 0; j < form->ring_count; j++)
            change += by_levels->rings[j] * (there.rings[j] - here.rings[j]);
        gradient[i] = change / step;
    }
}

/* The Fisher information per point, as if only pairs bore it: half the integral of (dg)^2 / g. */
static void add_information(const struct spectrum_form *form, struct iterate *at)
{
    enum {
        STEPS = 40
    };
    struct spectrum member = member_at(form, at->x), nudged[2];
    double width = 2 * dpp_ball_radius(form->dimension, 1) / STEPS, steps[2], moved[2] = {0};
    for (size_t j = 0; j < form->size; j++) {
        steps[j] = nudge(form, at->x, j, moved);
        nudged[j] = member_at(form, moved);
    }
    for (size_t i = 0; i < STEPS; i++) {
        double r = ((double)i + 0.5) * width, lack = square(dpp_spectrum_kernel(&member, r));
        double weight = sphere_area(form->dimension, r) * width / 2 / (1 - lack), changes[2];
        for (size_t j = 0; j < form->size; j++)
            changes[j] = (square(dpp_spectrum_kernel(&nudged[j], r)) - lack) / steps[j];
        for (size_t j = 0; j < form->size; j++)
            for (size_t k = 0; k < form->size; k++)
                at->hessian[j][k] += weight * changes[j] * changes[k];
    }
}

static double first_shape_variable(const struct spectrum_form *form)
{
    size_t last = form->size - 1;
    return clamp(dpp_shape_variable(shapes[form->family.family].first), form->lower[last],
                 1 / form->constraint[last]);
}

static void start(const struct spectrum_form *form, double points, struct iterate *at)
{
    if (isnan(form->family.alpha))
        at->x[0] = -log(starting_level);
    if (isnan(form->family.shape))
        at->x[form->size - 1] = first_shape_variable(form);
    add_information(form, at);
    for (size_t j = 0; j < form->size; j++)
        at->hessian[j][j] += 0.1 / points; /* where the data say nothing, a step stays finite */
}

static double freedom(const struct spectrum_form *form, const double *x, double points)
{
    (void)x, (void)points;
    return (double)form->size;
}

/* Of a form whose only variable is the shape's. */
static bool exists_at(const void *form, double variable)
{
    struct spectrum member = member_at(form, &variable);
    return peak_of(&member) <= DPP_HIGHEST_LEVEL;
}

static bool is_missing_at(const void *form, double variable)
{
    return !exists_at(form, variable);
}

/* Narrows the range of the shape's variable to where a DPP has the held alpha. It starts from the
 * shape that allows the largest alpha, which is all that is left if none does. */
static struct bracket narrow_to_existence(const struct spectrum_form *form, struct bracket range)
{
    double best = range.low, lowest_peak = INFINITY;
    for (size_t i = 0; i <= SHAPE_TRIALS; i++) {
        double variable = range.low + (range.high - range.low) * (double)i / SHAPE_TRIALS;
        struct spectrum member = member_at(form, &variable);
        if (peak_of(&member) < lowest_peak) {
            lowest_peak = peak_of(&member);
            best = variable;
        }
    }
    if (!exists_at(form, best))
        return (struct bracket){best, best};
    if (!exists_at(form, range.low))
        range.low = dpp_bisect(is_missing_at, form, (struct bracket){range.low, best}, 0, 0).high;
    if (!exists_at(form, range.high))
        range.high = dpp_bisect(exists_at, form, (struct bracket){best, range.high}, 0, 0).low;
    return range;
}

static void set_bounds(struct spectrum_form *form)
{
    if (isnan(form->family.alpha))
        form->lower[form->size++] = -log(DPP_HIGHEST_LEVEL);
    if (!isnan(form->family.shape))
        return;
    size_t last = form->size++;
    struct bracket range = {dpp_shape_variable(shapes[form->family.family].most),
                            dpp_shape_variable(shapes[form->family.family].least)};
    if (!isnan(form->family.alpha))
        range = narrow_to_existence(form, range);
    form->lower[last] = range.low;
    form->constraint[last] = 1 / range.high;
}

/* The rings are narrowest, at about 1.5% of the volume, on both sides of the most repulsive
 * spectrum's edge: a step in s is highest there, and so matters most. */
static void set_rings(struct spectrum_form *form)
{
    double d = (double)form->dimension;
    form->ring_count = RINGS;
    for (size_t j = 0; j < INNER_RINGS; j++) {
        double t = 1 - (double)(j + 1) / INNER_RINGS, slope = 0.5 / d;
        form->volumes[j] = pow(1 - t * (slope + (1 - slope) * t), d);
    }
    for (size_t j = INNER_RINGS; j < RINGS; j++) {
        double t = (double)(j + 1 - INNER_RINGS) / (RINGS - INNER_RINGS), slope = 0.2;
        form->volumes[j] = pow(top_volumes[form->dimension], t * (slope + (1 - slope) * t));
    }
}

struct spectrum_form dpp_family_form_pinned(const struct spectrum_form *form, size_t which)
{
    size_t last = form->size - 1;
    double variables[DPP_PINNED_SHAPES] = {form->lower[last], first_shape_variable(form),
                                           1 / form->constraint[last]};
    struct spectrum_form pinned = *form;
    pinned.lower[last] = variables[which];
    pinned.constraint[last] = 1 / variables[which];
    return pinned;
}

cdpp_status dpp_check_held_alpha(const struct spectrum *member)
{
    double largest = dpp_spectrum_largest_alpha(member);
    if (member->alpha > largest * (1 + 1e-9))
        return FAIL(CDPP_ERROR_DATA,
                    "alpha is held at %.10g, but at an intensity of %g the largest valid "
                    "alpha is %.10g: hold a smaller one, or leave it free",
                    member->alpha, member->intensity, largest);
    struct spectrum unused;
    return dpp_spectrum_family(member->dimension, member->family, member->intensity, member->alpha,
                               member->shape, &unused);
}

cdpp_status dpp_family_form(size_t dimension, struct family_choice choice, double intensity,
                            struct spectrum_form *form)
{
    if (choice.family == CDPP_FAMILY_GAUSS)
        choice.shape = 0;
    TRY(dpp_check_family(dimension, choice.family,
                         isnan(choice.shape) ? shapes[choice.family].first : choice.shape));
    *form = (struct spectrum_form){.dimension = dimension,
                                   .family = choice,
                                   .start = start,
                                   .levels = levels_of,
                                   .pull_back = pull_back,
                                   .freedom = freedom,
                                   .spectrum = member_at};
    form->family.alpha *= pow(intensity, 1 / (double)dimension);
    set_rings(form);
    set_bounds(form);
    if (isnan(choice.alpha))
        return CDPP_OK;
    struct spectrum member = member_at(form, form->lower);
    member.intensity = intensity;
    member.alpha = choice.alpha;
    return dpp_check_held_alpha(&member);
}
