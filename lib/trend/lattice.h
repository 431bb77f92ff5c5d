/* Equal cells over the packed box, with the patterns' points counted in them. On it a smooth trend
 * costs the same for any number of points and any border. */
#ifndef DPP_TREND_LATTICE_H
#define DPP_TREND_LATTICE_H

#include "linalg/matrix.h"
#include "quadrature/cells.h"
#include "support/job.h"
#include "trend/cosines.h"

struct lattice {
    size_t dimension;
    struct ruler rulers[3];
    size_t cosines[3]; /* along each axis: as many as the points can inform */
    struct cells cells;
    size_t size;             /* in cells */
    struct matrix volumes;   /* of each group's window, in each cell */
    struct matrix centroids; /* of the windows in each cell; for an empty cell, another cell's */
    double *counts;
};

cdpp_status dpp_lattice_create(struct patterns patterns, struct groups groups,
                               const struct job *job, struct arena *arena, struct lattice *lattice);

#endif
