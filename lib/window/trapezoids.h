/* What rings enclose, as trapezoids with level tops and bottoms. */
#ifndef DPP_WINDOW_TRAPEZOIDS_H
#define DPP_WINDOW_TRAPEZOIDS_H

#include "window/rings.h"

/* Index 0 is at the bottom, and 1 at the top. */
struct trapezoid {
    double y[2], left[2], right[2];
};

struct trapezoids {
    struct trapezoid *items;
    size_t count, capacity;
};

enum {
    DPP_FEW_VERTICES = 128 /* rings with more are cut in two before they are swept */
};

/* Adds about as many as there are vertices. Each has an area. */
cdpp_status dpp_trapezoids_add(struct rings rings, struct arena *arena, struct trapezoids *list);

static inline double between(const double ends[2], double fraction)
{
    return ends[0] + fraction * (ends[1] - ends[0]);
}

/* At that fraction of the way up. */
static inline double width_of(const struct trapezoid *piece, double fraction)
{
    return (1 - fraction) * (piece->right[0] - piece->left[0]) +
           fraction * (piece->right[1] - piece->left[1]);
}

static inline double area_of(const struct trapezoid *piece)
{
    return (piece->y[1] - piece->y[0]) * width_of(piece, 0.5);
}

#endif
