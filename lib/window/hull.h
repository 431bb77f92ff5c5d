/* The smallest rectangle, at any angle, that holds some rings. */
#ifndef DPP_WINDOW_HULL_H
#define DPP_WINDOW_HULL_H

#include "window/rings.h"

/* Its first side is turned from the x axis by at most an eighth of a turn. */
struct rectangle {
    double centre[2], sides[2];
    double cosine, sine;
};

cdpp_status dpp_smallest_rectangle(struct rings rings, struct arena *scratch,
                                   struct rectangle *rectangle);

#endif
