/* How finely each kind of work treats a window. Orders are as dpp_nystrom_order measures them. */
#ifndef DPP_MODEL_STATIONARY_EFFORT_H
#define DPP_MODEL_STATIONARY_EFFORT_H

#include "model/family/spectrum.h"

struct effort {
    double whole_points; /* a pattern of up to so many points is not tiled... */
    double whole_order;  /* ...unless even the least cut would pass this order */
    double tile_points;
    double least_cut, best_cut; /* in local units */
    double spare_order; /* the cut rises from the least towards the best while within this order */
    double top;         /* the highest frequency that matters */
};

/* The radius of the ball of that volume. */
double dpp_ball_radius(size_t dimension, double volume);

/* For the many evaluations of a fit, and for held-out scores that are compared with each other. */
struct effort dpp_effort_to_fit(size_t dimension);

/* For one evaluation of a spectrum, which is in local units. */
struct effort dpp_effort_to_score(const struct spectrum *spectrum);

#endif
