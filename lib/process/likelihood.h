/* The log-likelihood of a batch of subpatterns, and its gradient. */
#ifndef DPP_PROCESS_LIKELIHOOD_H
#define DPP_PROCESS_LIKELIHOOD_H

#include "process/tiling.h"

/* Room for the largest batch of a tiling. One thread uses it at a time. */
struct workspace {
    double *factors;       /* the Cholesky factors of the blocks of P - K_ZZ */
    double *node_gradient; /* the gradient with respect to K_ZZ */
    double *cross;         /* K_XZ, and what becomes of it */
    double *gram;          /* L_XX plus the background */

    /* Where they have room, a gradient is also taken for the nodes, and for the batch's points one
     * after another, and is added here. The gains at the points are not meaningful. */
    struct forces on_nodes, on_points;
};

/* One workspace for each worker of a loop over the batches. */
cdpp_status dpp_workspaces(const struct tiling *tiling, bool gradients, const struct job *job,
                           struct arena *arena, struct workspace **workspaces);

/* Factors P - K_ZZ into the workspace, and gives log det(I + L) on the region. False if rounding
 * has put an eigenvalue of K at 1. */
bool dpp_region_factor(const struct region *region, size_t dimension, const struct split *split,
                       struct workspace *work, double *log_determinant);

/* After dpp_region_factor: sets the rows of `features` to v(x), where L(x,y) is sqrt(p(x) p(y))
 * times the sum of the `whole` table and v(x) . v(y). */
void dpp_region_features(const struct region *region, const struct split *split,
                         const struct workspace *work, struct cloud points, struct matrix features);

/* What a subpattern's exposure adds to its log-likelihood. Adds its gradient, unless that is NULL.
 */
double dpp_exposure_term(const struct region *region, const struct subpattern *subpattern,
                         size_t dimension, const struct split *split, struct split *gradient);

/* Sets each subpattern's log-likelihood, leaving out log p at its points. Unless `gradient` is
 * NULL, adds that of their sum to it, which holds if all are finite. False as for
 * dpp_region_factor. */
bool dpp_batch_likelihood(struct batch batch, size_t dimension, const struct split *split,
                          struct workspace *work, double *scores, struct split *gradient);

#endif
