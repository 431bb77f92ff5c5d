#include "fredholm/nodes.h"

#include "optimise/root.h"
#include "quadrature/quadrature.h"

#include <math.h>

enum {
    PAPER_NODES = 1000,
    NODES_PER_CENTRE = 4,     /* where smoothness gives no bound, so that no bump hides between */
    MOST_GAUSS_NODES = 500000 /* unless the caller names a count */
};

static cdpp_status take_own(const cdpp_window *window, const struct node_choice *choice,
                            struct nodes *nodes)
{
    if (choice->dimension != window->dimension)
        return FAIL(CDPP_ERROR_ARGUMENT, "the nodes have dimension %zu, and the window has %zu",
                    choice->dimension, window->dimension);
    *nodes = (struct nodes){{choice->nodes, choice->count, choice->dimension}, choice->weights};
    for (size_t i = 0; i < choice->count; i++)
        if (!dpp_window_holds(window, point_at(nodes->points, i)))
            return FAIL(CDPP_ERROR_OUTSIDE,
                        "node %zu of %zu lies outside the window: give nodes inside it", i + 1,
                        choice->count);
    return CDPP_OK;
}

/* The angular frequency, times sigma, up to which the rule must be exact. A product of two Gaussian
 * kernels has the spectrum exp(-(omega sigma)^2 / 4), and the fit multiplies it by up to 1 /
 * lambda. The other spectra fall as powers, and the number of centres sets their floor. */
static double band_limit(struct integrand integrand)
{
    if (integrand.kernel->type != CDPP_KERNEL_GAUSSIAN)
        return integrand.accuracy < 0.1 ? 12 : 6;
    double negligible = integrand.accuracy * fmin(integrand.lambda, 1e-2);
    return 2 * sqrt(-log(fmax(negligible, 1e-16)));
}

/* Gauss rules whose frequencies are in fixed proportions, and the size that is wanted. */
struct rule_family {
    const cdpp_window *window;
    double proportions[DPP_MAX_DIMENSION], count;
};

static void scale_frequencies(const struct rule_family *rules, double log_cycles,
                              double *frequencies)
{
    for (size_t k = 0; k < rules->window->dimension; k++)
        frequencies[k] = rules->proportions[k] * exp(log_cycles);
}

static bool has_too_few(const void *context, double log_cycles)
{
    const struct rule_family *rules = context;
    double frequencies[DPP_MAX_DIMENSION];
    scale_frequencies(rules, log_cycles, frequencies);
    return dpp_quadrature_gauss_size(rules->window, frequencies) < rules->count;
}

/* Scales the frequencies to the least at which the rule has `count` nodes. */
static void resize_rule(const cdpp_window *window, double count, double *frequencies)
{
    struct rule_family rules = {.window = window, .count = count};
    double most_cycles = 0;
    for (size_t k = 0; k < window->dimension; k++)
        most_cycles = fmax(most_cycles, frequencies[k] * window_side(window, k));
    for (size_t k = 0; k < window->dimension; k++)
        rules.proportions[k] = frequencies[k] / most_cycles;

    struct bracket logs = {log(1e-6), log(count + 1)};
    logs = dpp_bisect(has_too_few, &rules, logs, 1e-6 * (logs.high - logs.low), 0);
    scale_frequencies(&rules, logs.high, frequencies);
}

static cdpp_status afford_nodes(const struct job *job, const cdpp_window *window, double count)
{
    return dpp_job_afford(job, count * (double)(window->dimension + 1), "the quadrature",
                          "use fewer nodes");
}

static cdpp_status make_gauss(const cdpp_window *window, struct integrand integrand,
                              const struct job *job, struct arena *arena, struct quadrature *rule)
{
    double frequencies[DPP_MAX_DIMENSION], count = (double)job->options->quadrature.count;
    for (size_t k = 0; k < window->dimension; k++) {
        double side = window->upper[k] - window->lower[k];
        double sigma = clamp(bandwidth_along(integrand.kernel, k), 1e-12 * side, 1e6 * side);
        frequencies[k] = band_limit(integrand) / (2 * DPP_PI * sigma);
    }
    double size = dpp_quadrature_gauss_size(window, frequencies);
    double least = NODES_PER_CENTRE * (double)integrand.centres;
    if (count == 0 && size > MOST_GAUSS_NODES)
        return FAIL(CDPP_ERROR_LIMIT,
                    "with sigma %g, a Gauss rule on this window needs about %.3g nodes, and the "
                    "limit is %d: raise sigma, or set the quadrature and its number of nodes",
                    integrand.kernel->bandwidths[0], size, MOST_GAUSS_NODES);
    if (count == 0 && integrand.kernel->type != CDPP_KERNEL_GAUSSIAN && size < least)
        count = least;
    if (count > 0) {
        TRY(afford_nodes(job, window, count));
        resize_rule(window, count, frequencies);
    }
    TRY(afford_nodes(job, window, dpp_quadrature_gauss_size(window, frequencies)));
    return dpp_quadrature_gauss(window, frequencies, arena, rule);
}

static cdpp_status make_uniform(const cdpp_window *window, struct integrand integrand,
                                const struct job *job, struct arena *arena, struct quadrature *rule)
{
    const struct node_choice *choice = &job->options->quadrature;
    size_t count = choice->count;
    if (count == 0)
        count = choice->rule == CDPP_QUADRATURE_UNIFORM ? PAPER_NODES
                                                        : 4 * NODES_PER_CENTRE * integrand.centres;
    TRY(afford_nodes(job, window, (double)count));
    cdpp_rng rng = dpp_rng_seeded(job->options->seed);
    return dpp_quadrature_uniform(window, count, &rng, arena, rule);
}

cdpp_status dpp_nodes_choose(const cdpp_window *window, struct integrand integrand,
                             const struct job *job, struct arena *arena, struct nodes *nodes)
{
    const struct node_choice *choice = &job->options->quadrature;
    if (choice->nodes)
        return take_own(window, choice, nodes);

    struct quadrature rule;
    bool gauss = choice->rule == CDPP_QUADRATURE_GAUSS ||
                 (choice->rule == CDPP_QUADRATURE_AUTO && window->dimension <= 3);
    TRY((gauss ? make_gauss : make_uniform)(window, integrand, job, arena, &rule));
    for (size_t i = 0; i < rule.nodes.rows; i++)
        rule.weights[i] /= window->volume;
    *nodes = (struct nodes){points_in(rule.nodes), rule.weights};
    return CDPP_OK;
}
