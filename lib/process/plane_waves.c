#include "process/plane_waves.h"

#include "quadrature/gauss.h"
#include "support/numbers.h"

/* The square of the machine's precision: weaker waves would be lost in the others' rounding. */
static const double least_level = 1e-32;

/* A line rule is sized for six digits. With these it gives all: it is asked for so many times the
 * cycles, and so many more. */
static const double oversampling = 1.4, spare_cycles = 5;

struct building {
    const struct spectrum *spectrum;
    struct band band;
    size_t most;
    struct gauss_rules rules;
    struct plane_waves *waves;
};

static double padded(double cycles)
{
    return oversampling * cycles + spare_cycles;
}

static bool is_full(const struct building *building)
{
    return building->waves->count > building->most;
}

/* Waves evenly along an arc about the z axis, which share the power a^2. */
static cdpp_status add_arc(struct building *building, double radius, double height, double angle,
                           double power)
{
    struct plane_waves *waves = building->waves;
    size_t count = angle > 0 ? (size_t)ceil(angle * padded(radius * building->band.range)) : 1;
    waves->items = dpp_arena_grow(building->rules.arena, waves->items, &waves->capacity,
                                  waves->count + count, sizeof *waves->items);
    TRY(building->rules.arena->status);
    for (size_t i = 0; i < count; i++) {
        double turn = angle * (double)i / (double)count;
        waves->items[waves->count++] = (struct plane_wave){
            {radius * cos(turn), radius * sin(turn), height}, sqrt(power / (double)count)};
    }
    return CDPP_OK;
}

/* Opposite frequencies give the same wave, so half of the sphere serves. */
static cdpp_status add_sphere(struct building *building, double radius, double power)
{
    size_t dimension = building->spectrum->dimension;
    if (dimension < 3)
        return add_arc(building, radius, 0, dimension == 2 ? DPP_PI : 0, power);
    struct line_rule rule;
    TRY(dpp_line_rule(&building->rules, padded(radius * building->band.range), &rule));
    for (size_t i = 0; i < rule.count && !is_full(building); i++) {
        double z = line_node(rule, i);
        TRY(add_arc(building, radius * sqrt(1 - z * z), radius * z, 2 * DPP_PI,
                    power * line_weight(rule, i)));
    }
    return CDPP_OK;
}

/* Its nodes are in t, with w = from + (to - from) sin^2 t, for a cusp at either end. */
static cdpp_status add_shell(struct building *building, double from, double to)
{
    struct line_rule rule;
    struct band band = building->band;
    if (!(to > from))
        return CDPP_OK;
    TRY(dpp_line_rule(&building->rules, padded(DPP_PI / 2 * (to - from) * band.range), &rule));
    for (size_t i = 0; i < rule.count && !is_full(building); i++) {
        double t = DPP_PI / 2 * line_node(rule, i), w = from + (to - from) * square(sin(t));
        double s = dpp_spectrum_density(building->spectrum, w);
        double width = DPP_PI / 2 * line_weight(rule, i) * (to - from) * sin(2 * t);
        double level = from < band.cut ? s : tail_level(s, band.thinning);
        TRY(add_sphere(building, w, level * width * sphere_area(building->spectrum->dimension, w)));
    }
    return CDPP_OK;
}

/* A shell ends wherever a mixture's density steps. */
static cdpp_status add_shells(struct building *building, double from, double to)
{
    const struct spectrum *spectrum = building->spectrum;
    for (size_t j = 0; j < spectrum->ball_count; j++) {
        if (spectrum->weights[j] > 0 && spectrum->radii[j] > from && spectrum->radii[j] < to) {
            TRY(add_shell(building, from, spectrum->radii[j]));
            from = spectrum->radii[j];
        }
    }
    return add_shell(building, from, to);
}

cdpp_status dpp_plane_waves_create(const struct spectrum *spectrum, struct band band, size_t most,
                                   struct arena *arena, struct plane_waves *waves)
{
    *waves = (struct plane_waves){0};
    struct building building = {spectrum, band, most, {.arena = arena}, waves};
    double top = dpp_spectrum_band_limit(spectrum, least_level);
    if (!(top * band.range < (double)most))
        return CDPP_OK;
    TRY(add_shells(&building, 0, fmin(band.cut, top)));
    waves->low_count = waves->count;
    TRY(add_shells(&building, band.cut, top));
    if (is_full(&building))
        *waves = (struct plane_waves){0};
    return CDPP_OK;
}

void dpp_plane_waves_evaluate(const struct plane_wave *waves, struct cloud points, size_t axes,
                              struct matrix values)
{
    for (size_t i = 0; i < points.count; i++) {
        double x[3], *row = row_of(values, i);
        for (size_t k = 0; k < 3; k++)
            x[k] = (axes >> k & 1 ? -2 : 2) * DPP_PI * points.axes[k][i];
        for (size_t j = 0; j < values.columns / 2; j++) {
            const double *w = waves[j].frequency;
            double phase = w[0] * x[0] + w[1] * x[1] + w[2] * x[2];
            row[2 * j] = waves[j].amplitude * cos(phase);
            row[2 * j + 1] = waves[j].amplitude * sin(phase);
        }
    }
}
