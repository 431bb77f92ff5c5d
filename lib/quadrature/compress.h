/* Thinning a quadrature rule in the plane without changing its integrals of polynomials. */
#ifndef DPP_QUADRATURE_COMPRESS_H
#define DPP_QUADRATURE_COMPRESS_H

#include "window/rings.h"

enum {
    DPP_KEPT_DEGREE = 13,
    DPP_KEPT_NODES = (DPP_KEPT_DEGREE + 1) * (DPP_KEPT_DEGREE + 2) / 2
};

struct weighted_node {
    struct vertex place;
    double weight;
};

/* Moves at most DPP_KEPT_NODES of the nodes to the front, with new positive weights, and sets
 * `*count` to their number. They lie in `box`. */
cdpp_status dpp_compress(struct weighted_node *nodes, size_t *count, struct bounds box,
                         struct arena *scratch);

#endif
