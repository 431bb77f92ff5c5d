/* The mass matrix of a product rule under a thinning that jumps: the integrals of p l_q l_r, where
 * the l are the nodes' interpolating polynomials. With it the nodes need only resolve the kernel,
 * however fine p is. */
#ifndef DPP_FREDHOLM_MASS_H
#define DPP_FREDHOLM_MASS_H

#include "linalg/matrix.h"
#include "quadrature/cells.h"

/* For the Gauss-Legendre rule with counts[k] nodes along axis k of the box [-1, 1]^d, the first
 * axis running fastest. The cells fill that box, and p is `means` in them. It sets the lower
 * triangle of `mass`, with the l scaled so that it is the identity where p is 1. */
cdpp_status dpp_mass_matrix(const size_t *counts, const struct cells *cells, double *means,
                            struct arena *scratch, struct matrix mass);

#endif
