/* Integrating a model's functions on nodes that did not shape them.
 *
 * A fit learns the gaps between its own nodes, and hides mass there. So those cannot also normalise
 * its density, unless they resolve every function of its kernel. */
#ifndef DPP_MODEL_RKHS_MOMENTS_H
#define DPP_MODEL_RKHS_MOMENTS_H

#include "fredholm/nodes.h"

/* The functions y(x) = F^T k(centres, x). */
struct kernel_span {
    struct integrand integrand;
    struct matrix centres, factor;
};

/* How many times more nodes are taken than a fit would have. Each has its own random stream. */
enum freshness {
    TO_COMPARE = 1,
    TO_NORMALISE = 8
};

static inline bool nodes_are_default(const struct node_choice *choice)
{
    return !choice->nodes && choice->rule == CDPP_QUADRATURE_AUTO && choice->count == 0;
}

static inline bool nodes_are_random(const struct node_choice *choice, const cdpp_window *window)
{
    return !choice->nodes && (choice->rule == CDPP_QUADRATURE_UNIFORM ||
                              (choice->rule == CDPP_QUADRATURE_AUTO && window->dimension > 3));
}

/* Sets the lower triangle of the mean of y y^T over the window, by the nodes of the job's options.
 */
cdpp_status dpp_span_moments(const struct kernel_span *span, const cdpp_window *window,
                             const struct job *job, struct arena *scratch, struct matrix moments);

/* The same in closed form, or else by other nodes of that kind, which are not the caller's own.
 * `*sampled` says whether it has the error of random nodes. */
cdpp_status dpp_span_moments_afresh(const struct kernel_span *span, const cdpp_window *window,
                                    enum freshness freshness, const struct job *job,
                                    struct arena *scratch, struct matrix moments, bool *sampled);

#endif
