#include "quadrature/quadrature.h"

#include "quadrature/cubature.h"
#include "quadrature/gauss.h"

static const double most_nodes = 2e9;

static cdpp_status allocate(size_t count, size_t dimension, struct arena *arena,
                            struct quadrature *rule)
{
    rule->nodes = dpp_matrix_new(arena, count, dimension);
    rule->weights = NEW(arena, double, count);
    return arena->status;
}

static cdpp_status tensor_rule(const cdpp_window *box, const double *frequencies,
                               struct arena *scratch, struct arena *arena, struct quadrature *rule)
{
    struct gauss_rules rules = {.arena = scratch};
    struct line_rule axes[DPP_MAX_DIMENSION];
    size_t count = 1, d = box->dimension;
    for (size_t k = 0; k < d; k++) {
        TRY(dpp_line_rule(&rules, frequencies[k] * window_side(box, k), &axes[k]));
        count *= axes[k].count;
    }
    TRY(allocate(count, d, arena, rule));
    for (size_t q = 0; q < count; q++) {
        rule->weights[q] = box->volume;
        for (size_t k = 0, rest = q; k < d; rest /= axes[k++].count) {
            size_t i = rest % axes[k].count;
            row_of(rule->nodes, q)[k] = box->lower[k] + window_side(box, k) * line_node(axes[k], i);
            rule->weights[q] *= line_weight(axes[k], i);
        }
    }
    return CDPP_OK;
}

double dpp_quadrature_gauss_size(const cdpp_window *window, const double *frequencies)
{
    if (window->polygon)
        return dpp_cubature_size(window, frequencies);
    double size = 1;
    for (size_t k = 0; k < window->dimension; k++)
        size *= dpp_line_rule_size(frequencies[k] * window_side(window, k));
    return size;
}

cdpp_status dpp_quadrature_gauss(const cdpp_window *window, const double *frequencies,
                                 struct arena *arena, struct quadrature *rule)
{
    double size = dpp_quadrature_gauss_size(window, frequencies);
    if (!(size <= most_nodes))
        return FAIL(CDPP_ERROR_LIMIT,
                    "a Gauss rule on this window needs about %.3g nodes, and the limit is %g", size,
                    most_nodes);
    struct arena scratch = {0};
    return dpp_arena_finish(&scratch, (window->polygon ? dpp_cubature : tensor_rule)(
                                          window, frequencies, &scratch, arena, rule));
}

cdpp_status dpp_quadrature_uniform(const cdpp_window *window, size_t count, cdpp_rng *rng,
                                   struct arena *arena, struct quadrature *rule)
{
    TRY(allocate(count, window->dimension, arena, rule));
    for (size_t q = 0; q < count; q++) {
        dpp_window_draw(window, rng, row_of(rule->nodes, q));
        rule->weights[q] = window->volume / (double)count;
    }
    return CDPP_OK;
}
