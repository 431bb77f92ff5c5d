#include "fredholm/split.h"

#include "quadrature/quadrature.h"

#include <math.h>
#include <string.h>

/* The phase, in radians, from one entry to the next. Cubic interpolation errs by a fortieth of its
 * fourth power; the tail is weak, and can stand more. */
static const double low_step = 0.15, tail_step = 0.4;

static size_t steps_for(double phase, double step, double least)
{
    return (size_t)clamp(ceil(phase / step), least, 1 << 20);
}

struct split dpp_split_new(struct arena *arena, struct band band)
{
    double turn = 2 * DPP_PI * band.range;
    size_t steps = steps_for(turn * band.cut, low_step, 16);
    /* At its far end a graded table's steps are twice the mean. */
    size_t graded_steps =
        max_size(2 * steps, min_size(steps_for(2 * turn * band.top, tail_step, 1024), 1 << 15));
    return (struct split){
        .low = dpp_radial_new(arena, band.range, steps, false),
        .whole = dpp_radial_new(arena, band.range, graded_steps, true),
    };
}

void dpp_split_zero(struct split *split)
{
    memset(split->low.values, 0, split->low.size * sizeof(double));
    memset(split->whole.values, 0, split->whole.size * sizeof(double));
    split->cubic = split->background = 0;
}

double dpp_tail_cubic(double h, double thinning)
{
    double u = thinning * h;
    return h * h * h *
           (u < 1e-3 ? 1.0 / 3 - u / 4 + u * u / 5 : (log1p(u) - u + u * u / 2) / (u * u * u));
}

static void add_kernel(const struct spectrum *spectrum, struct radial *table)
{
    for (size_t i = 0; i < table->size; i++)
        table->values[i] += dpp_spectrum_kernel(spectrum, dpp_radial_distance(table, i));
}

/* The Fourier transform of the sphere of radius w, at distance r. */
static double sphere_kernel(size_t dimension, double w, double r)
{
    double u = 2 * DPP_PI * w * r;
    if (dimension == 1)
        return 2 * cos(u);
    return dimension == 2 ? 2 * DPP_PI * w * j0(u)
                          : 4 * DPP_PI * square(w) * (u > 0 ? sin(u) / u : 1);
}

/* Gauss-Legendre panels in t, with w = cut sin^2 t, since a family may have a cusp at either end.
 */
static void add_transform_below(const struct spectrum *spectrum, struct band band,
                                struct radial *table)
{
    enum {
        ORDER = 32,
        RADIANS_PER_PANEL = 60
    };
    double nodes[ORDER], weights[ORDER];
    dpp_gauss_legendre(ORDER, nodes, weights);
    size_t panels = 2 + (size_t)(square(DPP_PI) * band.cut * band.range / RADIANS_PER_PANEL);
    double half = DPP_PI / 4 / (double)panels;
    for (size_t panel = 0; panel < panels; panel++) {
        for (size_t q = 0; q < ORDER; q++) {
            double t = half * ((double)(2 * panel + 1) + nodes[q]), w = band.cut * square(sin(t));
            double weight =
                half * weights[q] * band.cut * sin(2 * t) * dpp_spectrum_density(spectrum, w);
            for (size_t i = 0; i < table->size; i++)
                table->values[i] +=
                    weight * sphere_kernel(spectrum->dimension, w, dpp_radial_distance(table, i));
        }
    }
}

static void fill_low(const struct spectrum *spectrum, struct band band, struct radial *table)
{
    if (spectrum->parametric && dpp_spectrum_mass_above(spectrum, band.cut) > 1e-9) {
        add_transform_below(spectrum, band, table);
        return;
    }
    struct spectrum low = *spectrum;
    for (size_t j = 0; j < low.ball_count; j++)
        low.radii[j] = fmin(low.radii[j], band.cut);
    add_kernel(&low, table);
}

/* The edges of rings over which s is taken as level: a mixture's own, or thin ones for a family.
 * That is only for h - s, which is of second order. */
static size_t tail_edges(const struct spectrum *spectrum, double cut, double *edges)
{
    size_t count = 0;
    edges[count++] = cut;
    if (spectrum->parametric) {
        double end = dpp_spectrum_band_limit(spectrum, dpp_spectrum_density(spectrum, cut) / 30);
        for (; end > cut && count < DPP_MAX_BALLS; count++)
            edges[count] = cut + (end - cut) * (double)count / (DPP_MAX_BALLS - 1);
    }
    for (size_t j = 0; j < spectrum->ball_count; j++)
        if (spectrum->radii[j] > cut)
            edges[count++] = spectrum->radii[j];
    return count;
}

static void add_ball(size_t dimension, double radius, double weight, struct radial *table)
{
    for (size_t i = 0; weight != 0 && i < table->size; i++)
        table->values[i] +=
            weight * dpp_ball_kernel(dimension, radius, dpp_radial_distance(table, i));
}

/* whole = K + the transform of h - s above the cut */
void dpp_split_fill(const struct spectrum *spectrum, struct band band, struct split *split)
{
    size_t d = spectrum->dimension;
    double background = split->background;
    dpp_split_zero(split);
    split->background = background;
    if (band.cut > 0)
        fill_low(spectrum, band, &split->low);
    add_kernel(spectrum, &split->whole);

    double edges[DPP_MAX_BALLS + 1], inner_excess = 0;
    size_t count = tail_edges(spectrum, band.cut, edges);
    for (size_t j = 0; j + 1 < count; j++) {
        double s = dpp_spectrum_density(spectrum, (edges[j] + edges[j + 1]) / 2),
               h = tail_level(s, band.thinning);
        add_ball(d, edges[j], inner_excess - (h - s), &split->whole);
        inner_excess = h - s;
        split->cubic += dpp_tail_cubic(h, band.thinning) *
                        (dpp_ball_kernel(d, edges[j + 1], 0) - dpp_ball_kernel(d, edges[j], 0));
    }
    add_ball(d, edges[count - 1], inner_excess, &split->whole);
}
