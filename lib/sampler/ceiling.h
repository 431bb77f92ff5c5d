/* The shape of a bound for rejection sampling, as a step function on a grid. Under it, a density
 * with a few high peaks wastes far fewer proposals than under a constant. */
#ifndef DPP_SAMPLER_CEILING_H
#define DPP_SAMPLER_CEILING_H

#include "linalg/matrix.h"
#include "window/window.h"

/* With only its window set, it is flat. */
struct ceiling {
    const cdpp_window *window; /* borrowed */
    size_t axes, side;         /* the grid has `side` cells along each of the first `axes` */
    double *heights;           /* of each cell, above 0 and at most 1 */
};

/* For a density with that mean, and those values at the test points. */
cdpp_status dpp_ceiling_fit(const cdpp_window *window, struct matrix test_points,
                            const double *values, double mean, struct arena *arena,
                            struct ceiling *ceiling);

/* Draws a point with a density in proportion to the height, and returns the height there. */
double dpp_ceiling_draw(const struct ceiling *ceiling, cdpp_rng *rng, double *point);

#endif
