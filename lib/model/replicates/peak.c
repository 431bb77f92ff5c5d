/* l is interpolated by
 *
 *     a polynomial in t, less c exp(t),
 *
 * with c from the first three values. That is exact for a Poisson process, and nearly so for a DPP.
 * Each further node is Leja's: where the integrand, times the product of the distances to the
 * nodes, is greatest. Nodes are multiples of powers of 2, so that many patterns want the same ones.
 */
#include "model/replicates/peak.h"

enum {
    FIRST_NODES = 3, /* a step apart, about the mode that the count gives */
    PARTS = 16,      /* of a step, in the sum: repulsion narrows the peak less than tenfold */
    NEW_REACH = 4,   /* in steps beyond the nodes: for a new one... */
    SUM_REACH = 64   /* ...and for the sum, which is 10 deviations at the widest spread */
};

/* Over longer steps the skewed peak of a few points is no longer near the interpolant. */
static const double longest_step = 0.5;

/* The sum ends where the log integrand has fallen so far. What lies beyond is under 1e-5 of it. */
static const double negligible_fall = 12;

/* The integral has settled once the last node moved the interpolant by less than this, in nats and
 * on average under the peak. tests/model/replicates.c holds what is left to 0.005. */
static const double settled_change = 0.01;

/* In Newton's form. */
struct interpolant {
    const struct peak_integral *peak;
    double c, differences[DPP_PEAK_NODES];
    double lowest, highest; /* of the nodes */
};

static void divide_differences(const double *nodes, size_t count, double *values)
{
    for (size_t order = 1; order < count; order++)
        for (size_t i = count - 1; i >= order; i--)
            values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
}

static struct interpolant interpolate(const struct peak_integral *peak)
{
    struct interpolant made = {peak, .lowest = INFINITY, .highest = -INFINITY};
    double of_exp[DPP_PEAK_NODES] = {0};
    for (size_t i = 0; i < peak->count; i++) {
        made.differences[i] = peak->values[i];
        of_exp[i] = exp(peak->nodes[i]);
        made.lowest = lesser(made.lowest, peak->nodes[i]);
        made.highest = greater(made.highest, peak->nodes[i]);
    }
    divide_differences(peak->nodes, peak->count, made.differences);
    divide_differences(peak->nodes, peak->count, of_exp);
    made.c = peak->count < FIRST_NODES ? 0 : greater(-made.differences[2] / of_exp[2], 0);
    for (size_t i = 0; i < peak->count; i++)
        made.differences[i] += made.c * of_exp[i];
    return made;
}

static double log_prior(double spread, double t)
{
    return -square((t - centre_of(spread)) / spread) / 2 - log(spread * sqrt(2 * DPP_PI));
}

static double log_integrand(const struct interpolant *l, double t)
{
    double value = 0;
    for (size_t i = l->peak->count; i-- > 0;)
        value = value * (t - l->peak->nodes[i]) + l->differences[i];
    return value - l->c * exp(t) + log_prior(l->peak->spread, t);
}

static double node_product(const struct peak_integral *peak, size_t count, double t)
{
    double product = 1;
    for (size_t i = 0; i < count; i++)
        product *= fabs(t - peak->nodes[i]);
    return product;
}

/* Sums of the integrand, over exp(top). */
struct peak_sums {
    double top, mass;
    double first, second; /* of the distance from the first node */
    double change;        /* of the last term of the polynomial, in size */
    double leja, best;    /* the log of the greatest product for a new node, and its place */
};

static void add_place(const struct interpolant *l, double t, double value, struct peak_sums *sums)
{
    const struct peak_integral *peak = l->peak;
    double top = greater(sums->top, value), kept = exp(sums->top - top), weight = exp(value - top);
    double x = t - peak->nodes[0], reach = NEW_REACH * peak->step;
    size_t last = peak->count - 1;
    sums->top = top;
    sums->mass = kept * sums->mass + weight;
    sums->first = kept * sums->first + weight * x;
    sums->second = kept * sums->second + weight * square(x);
    sums->change =
        kept * sums->change + weight * fabs(l->differences[last]) * node_product(peak, last, t);

    /* The root, since it is the square of the error that the integrand should weigh. */
    double leja = value / 2 + log(node_product(peak, peak->count, t));
    if (leja > sums->leja && t >= l->lowest - reach && t <= l->highest + reach) {
        sums->leja = leja;
        sums->best = t;
    }
}

/* Beyond its nodes a polynomial may turn up again, so there the slope is kept from rising. */
static void add_tail(const struct interpolant *l, double edge, double step, struct peak_sums *sums)
{
    double value = log_integrand(l, edge), rise = INFINITY;
    for (int k = 1; k <= SUM_REACH * PARTS && value > sums->top - negligible_fall; k++) {
        rise = lesser(rise, log_integrand(l, edge + k * step) - value);
        value += rise;
        add_place(l, edge + k * step, value, sums);
    }
}

static struct peak_sums add_up(const struct interpolant *l)
{
    struct peak_sums sums = {.top = -INFINITY, .leja = -INFINITY};
    double step = l->peak->step / PARTS;
    for (long k = 0; k <= lround((l->highest - l->lowest) / step); k++) {
        double t = l->lowest + (double)k * step;
        add_place(l, t, log_integrand(l, t), &sums);
    }
    add_tail(l, l->lowest, -step, &sums);
    add_tail(l, l->highest, step, &sums);
    return sums;
}

static double power_of_two_below(double x)
{
    return exp2(floor(log2(x)));
}

/* The best place, on as coarse a grid as the peak's deviation and the other nodes allow. */
static double next_node(const struct peak_integral *peak, const struct peak_sums *sums)
{
    double variance = sums->second / sums->mass - square(sums->first / sums->mass);
    double room = clamp(sqrt(greater(variance, 0)), peak->step / PARTS, peak->step);
    for (size_t i = 0; i < peak->count; i++)
        room = lesser(room, fabs(sums->best - peak->nodes[i]));
    return sums->best - remainder(sums->best, power_of_two_below(room));
}

struct peak_integral dpp_peak_start(struct tally tally, double spread)
{
    struct posterior guess = dpp_count_posterior(tally, spread);
    double step = power_of_two_below(lesser(guess.deviation, longest_step));
    return (struct peak_integral){spread, step, .wanted = step * round(guess.mode / step),
                                  .log_integral = -INFINITY, .exact = true};
}

/* A pattern that is impossible at the first node is so at all. At a later one it is rounding that
 * has failed, and the values so far must do. */
void dpp_peak_add(struct peak_integral *peak, double value, bool exact)
{
    peak->exact &= exact && (isfinite(value) || peak->count == 0);
    peak->nodes[peak->count] = peak->wanted;
    peak->wanted = NAN;
    if (!isfinite(value))
        return;
    peak->values[peak->count++] = value;
    if (peak->count < FIRST_NODES) {
        peak->wanted = peak->nodes[0] + (peak->count == 1 ? -peak->step : peak->step);
        peak->log_integral = peak->values[0] + log_prior(peak->spread, peak->nodes[0]) +
                             log(peak->step * sqrt(2 * DPP_PI));
        return;
    }
    struct interpolant l = interpolate(peak);
    struct peak_sums sums = add_up(&l);
    double mean = peak->nodes[0] + sums.first / sums.mass;
    peak->log_integral = sums.top + log(sums.mass * peak->step / PARTS);
    bool settled = peak->exact
                       ? peak->count > FIRST_NODES && sums.change < settled_change * sums.mass
                       : mean > l.lowest && mean < l.highest;
    if (!settled && peak->count < DPP_PEAK_NODES)
        peak->wanted = next_node(peak, &sums);
    else
        peak->exact &= settled;
}
