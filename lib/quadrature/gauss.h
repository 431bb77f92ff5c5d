/* Gauss-Legendre rules on an interval, sized for the waves that they must integrate. */
#ifndef DPP_QUADRATURE_GAUSS_H
#define DPP_QUADRATURE_GAUSS_H

#include "support/arena.h"

enum {
    DPP_MAX_GAUSS_ORDER = 256 /* a rule takes its order squared to make; longer ones have panels */
};

/* Rules that have been made so far. It starts zeroed, but for the arena. */
struct gauss_rules {
    struct arena *arena;
    double *of_order[DPP_MAX_GAUSS_ORDER + 1]; /* the nodes, then the weights */
};

/* A rule on [0, 1] whose weights sum to 1. */
struct line_rule {
    size_t count, order, panels;
    const double *panel;
};

/* How many nodes integrate that many cycles of a wave, to 1e-6 of the interval's length. */
double dpp_line_rule_size(double cycles);

cdpp_status dpp_line_rule(struct gauss_rules *rules, double cycles, struct line_rule *rule);

static inline double line_node(struct line_rule rule, size_t index)
{
    size_t panel = index / rule.order;
    return ((double)panel + (1 + rule.panel[index % rule.order]) / 2) / (double)rule.panels;
}

static inline double line_weight(struct line_rule rule, size_t index)
{
    return rule.panel[rule.order + index % rule.order] / (double)(2 * rule.panels);
}

#endif
