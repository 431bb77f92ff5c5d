#include "quadrature/gauss.h"

#include "quadrature/quadrature.h"

#include <math.h>

static const double most_cycles_in_panel = 135; /* they take just under DPP_MAX_GAUSS_ORDER nodes */

/* P_n(x), and its derivative. */
static double legendre(size_t n, double x, double *slope)
{
    double before = 0, value = 1;
    for (size_t i = 0; i < n; i++) {
        double ratio = (double)i / (double)(i + 1);
        double next = x * value + ratio * (x * value - before);
        before = value;
        value = next;
    }
    *slope = (double)n * (before - x * value) / ((1 - x) * (1 + x));
    return value;
}

/* Newton's method, from Tricomi's estimate of each root. */
void dpp_gauss_legendre(size_t count, double *nodes, double *weights)
{
    double n = (double)count, shrink = 1 - (n - 1) / (8 * n * n * n);
    for (size_t i = 0; 2 * i < count; i++) {
        double x = 2 * i + 1 == count ? 0 : shrink * cos(DPP_PI * ((double)i + 0.75) / (n + 0.5));
        double slope = 1, step = 1;
        for (int round = 0; round < 10 && fabs(step) > 1e-15; round++) {
            step = legendre(count, x, &slope) / slope;
            x -= step;
        }
        nodes[i] = -x;
        nodes[count - 1 - i] = x;
        weights[i] = weights[count - 1 - i] = 2 / ((1 - x) * (1 + x) * slope * slope);
    }
}

/* With n nodes the error on exp(i w x) over [-1, 1] is about J_2n(w), which falls away once 2 n
 * passes w by a multiple of its cube root. */
static double order_for(double cycles)
{
    double w = DPP_PI * cycles;
    return ceil((w + 5.3 * cbrt(w) + 1.4) / 2);
}

static double panels_for(double cycles)
{
    return floor(cycles / most_cycles_in_panel) + 1;
}

double dpp_line_rule_size(double cycles)
{
    double panels = panels_for(cycles);
    return isinf(cycles) ? cycles : panels * order_for(cycles / panels);
}

cdpp_status dpp_line_rule(struct gauss_rules *rules, double cycles, struct line_rule *rule)
{
    if (!(cycles >= 0 && cycles < 1e8))
        return FAIL(CDPP_ERROR_LIMIT, "no quadrature can follow %g cycles across a window", cycles);
    double panels = panels_for(cycles);
    size_t order = (size_t)order_for(cycles / panels);
    if (!rules->of_order[order]) {
        double *panel = NEW(rules->arena, double, 2 * order);
        if (!panel)
            return rules->arena->status;
        dpp_gauss_legendre(order, panel, panel + order);
        rules->of_order[order] = panel;
    }
    *rule =
        (struct line_rule){order * (size_t)panels, order, (size_t)panels, rules->of_order[order]};
    return CDPP_OK;
}
