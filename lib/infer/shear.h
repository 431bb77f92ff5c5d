/* Evidence that a pattern's spacing depends on direction, in 2 or 3 dimensions. */
#ifndef DPP_INFER_SHEAR_H
#define DPP_INFER_SHEAR_H

#include "support/arena.h"

/* The ways to shear space and keep its volume: 2 in the plane, and 5 in space. */
static inline size_t shear_count(size_t dimension)
{
    return (dimension - 1) * (dimension + 2) / 2;
}

/* Adds a score for each of them to `scores`. */
cdpp_status dpp_shear_scores(const double *points, size_t count, size_t dimension, double spacing,
                             struct arena *scratch, double *scores);

#endif
