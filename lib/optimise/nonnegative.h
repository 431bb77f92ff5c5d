/* Minimising a convex quadratic over variables that may not be negative, by Lawson and Hanson's
 * active sets. */
#ifndef DPP_OPTIMISE_NONNEGATIVE_H
#define DPP_OPTIMISE_NONNEGATIVE_H

#include "linalg/matrix.h"

enum {
    DPP_MAX_NONNEGATIVE = 32
};

/* Sets x >= 0 to minimise x^T H x / 2 - pull . x. H is given whole. A variable that would make the
 * free part of H singular stays at 0. */
void dpp_minimise_nonnegative(struct matrix hessian, const double *pull, double *x);

#endif
