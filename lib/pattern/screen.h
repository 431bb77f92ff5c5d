/* Finding the points of a pattern that no model can use. */
#ifndef DPP_PATTERN_SCREEN_H
#define DPP_PATTERN_SCREEN_H

#include "window/window.h"

struct faults {
    size_t count;
    size_t first; /* the index of the first point at fault */
};

/* A point outside the window counts as that alone, even if it is repeated. */
struct screening {
    bool *usable; /* for each point */
    struct faults outside, duplicates;
    size_t original; /* the point that the first duplicate repeats */
};

/* For fewer than 2^32 finite points, in linear time. */
cdpp_status dpp_screen(const cdpp_window *window, const double *points, size_t count,
                       struct arena *arena, struct screening *screening);

#endif
