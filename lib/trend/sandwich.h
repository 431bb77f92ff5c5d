/* How much less a repulsive process's sums vary than a Poisson process's. The sum of some terms z
 * over the points has covariance S - C, where S is the Poisson covariance and
 *
 *     C = the integral over x and y in W of z(x) z(y)^T p(x) p(y) K(|x - y|)^2.
 *
 * By Parseval's identity that is a sum over the cosines of a box around W, each weighted by the
 * transform of K^2. Cosines that are left out only make C smaller, which errs toward Poisson. */
#ifndef DPP_TREND_SANDWICH_H
#define DPP_TREND_SANDWICH_H

#include "trend/regressor.h"
#include "trend/transform.h"

struct sandwich {
    const struct regression_problem *problem;
    const struct lattice *lattice;
    double *offsets;
    struct transform transform;
    double *amplitudes; /* for each cosine, the square root of its weight */
    double *means;
    struct matrix weighted;
};

/* For that many terms, under the problem's repulsion. It lies in the problem's scratch. */
cdpp_status dpp_sandwich_create(const struct regression_problem *problem, size_t terms,
                                struct sandwich *sandwich);

/* Sets the lower triangle of C, for a constant and then for the terms, each less its mean in its
 * stratum. `terms` has a row for each cell, where the trend is in proportion to `shape`. */
cdpp_status dpp_sandwich_deficit(const struct sandwich *sandwich, struct matrix terms,
                                 const double *shape, struct matrix deficit);

/* Estimates from the Poisson score have the precision H = S (S - C)^-1 S. Given lower triangles,
 * this makes `deficit` L, where L L^T = S - C, and `root` L^-1 S, so that H is root^T root. Should
 * rounding or the lattice leave S - C indefinite, C is taken as 0. False if S is indefinite too. */
bool dpp_sandwich_root(struct matrix information, struct matrix deficit, struct matrix root);

#endif
