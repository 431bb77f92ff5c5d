/* The directions in which B most wants to grow. The gradient of f in B is H - G, with
 *
 *     G = (1/s) sum_l F_l^T (Y_l Y_l^T)^-1 F_l,    H = lambda I + D - D W (I + W^T D W)^-1 W^T D,
 *
 * so they are the leading solutions of G v = gain H v. At an optimum no gain is above 1. */
#ifndef DPP_SOLVER_DIRECTIONS_H
#define DPP_SOLVER_DIRECTIONS_H

#include "solver/solver.h"

#include <math.h>

struct directions {
    const double *gains;   /* falling; there is at least one, and one for each vector */
    struct matrix vectors; /* in rows, with v^T H v = 1 */
};

/* At most `wanted` of them, at this factor. */
cdpp_status dpp_directions_to_add(const struct problem *problem, struct matrix factor,
                                  size_t wanted, const struct job *job, struct arena *arena,
                                  struct directions *directions);

/* The same for H = D + lambda I and W = H^(-1/2). That makes G the mean of the projectors onto
 * the patterns, and its leading part a good first B. */
cdpp_status dpp_directions_to_start(const struct problem *problem, size_t wanted,
                                    const struct job *job, struct arena *arena,
                                    struct directions *directions);

static inline double dpp_directions_optimality(struct directions directions)
{
    return fmax(directions.gains[0] - 1, 0);
}

#endif
