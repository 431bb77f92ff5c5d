/* Evidence that a pattern's spacing depends on direction, in 2 or 3 dimensions. */
#ifndef DPP_INFER_SHEAR_H
#define DPP_INFER_SHEAR_H

#include "window/neighbours.h"

/* The ways to shear space and keep its volume: 2 in the plane, and 5 in space. */
static inline size_t shear_count(size_t dimension)
{
    return (dimension - 1) * (dimension + 2) / 2;
}

/* Adds a score for each of them to `scores`. `tree` is that of `points`. */
cdpp_status dpp_shear_scores(const double *points, const struct neighbours *tree, double spacing,
                             struct arena *scratch, double *scores);

#endif
