/* Rules for integrating over a window. */
#ifndef DPP_QUADRATURE_QUADRATURE_H
#define DPP_QUADRATURE_QUADRATURE_H

#include "linalg/matrix.h"
#include "window/window.h"

struct quadrature {
    struct matrix nodes; /* one to a row, inside the window */
    double *weights;     /* positive, summing to the window's volume */
};

/* The rule of `count` nodes on [-1, 1], in rising order. */
void dpp_gauss_legendre(size_t count, double *nodes, double *weights);

/* A rule for integrands with at most `frequencies[k]` cycles per unit length along axis k. Up to
 * there it integrates a wave to 1e-6 of a box's volume, and to 1e-4 of a polygon's; up to half as
 * far, to 1e-7. */
cdpp_status dpp_quadrature_gauss(const cdpp_window *window, const double *frequencies,
                                 struct arena *arena, struct quadrature *rule);

/* About how many nodes that rule has, without making it. It may be far too many to make. */
double dpp_quadrature_gauss_size(const cdpp_window *window, const double *frequencies);

/* Independent uniform nodes of equal weight. */
cdpp_status dpp_quadrature_uniform(const cdpp_window *window, size_t count, cdpp_rng *rng,
                                   struct arena *arena, struct quadrature *rule);

#endif
