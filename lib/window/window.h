/* Windows, as the library uses them. A window never changes, so it is shared and not copied. */
#ifndef DPP_WINDOW_WINDOW_H
#define DPP_WINDOW_WINDOW_H

#include "support/codec.h"
#include "support/numbers.h"
#include "support/random.h"

#include <cdpp/window.h>

#include <stdatomic.h>

struct cdpp_window {
    struct arena arena;
    atomic_size_t holders;
    size_t dimension;
    double lower[DPP_MAX_DIMENSION], upper[DPP_MAX_DIMENSION];
    double volume;
    bool estimated;          /* from the points, and not observed */
    struct polygon *polygon; /* NULL for a box */
};

/* How far rounding may have moved a coordinate that lies between these two. That covers a file
 * written with 15 digits, and a change of units or axes. */
double dpp_rounding_slack(double lower, double upper);

/* Sets the bounding box. CDPP_ERROR_WINDOW unless its sides can be squared. */
cdpp_status dpp_window_bound(cdpp_window *window, const double *lower, const double *upper);

/* A window with one holder and nothing else set. NULL if memory runs out. */
cdpp_window *dpp_window_new(size_t dimension);

/* Passes on the `status` of filling in a new window; after a failure it frees and clears it. */
cdpp_status dpp_window_finish(cdpp_window **window, cdpp_status status);

static inline double window_side(const cdpp_window *window, size_t axis)
{
    return window->upper[axis] - window->lower[axis];
}

/* Another hold on the window, to be given up with cdpp_window_free. */
cdpp_window *dpp_window_retain(const cdpp_window *window);

/* The same region, to rounding. A rectangular polygon equals its box. */
bool dpp_window_equal(const cdpp_window *a, const cdpp_window *b);

/* Inside or, to rounding, on the border. */
bool dpp_window_holds(const cdpp_window *window, const double *point);

/* The distance to the border from a point inside. */
double dpp_window_depth(const cdpp_window *window, const double *point);

/* The diagonal of the bounding box: no two points are further apart. */
double dpp_window_diameter(const cdpp_window *window);

/* The fraction of its bounding box that the window covers. */
double dpp_window_fill(const cdpp_window *window);

/* A uniform point. */
void dpp_window_draw(const cdpp_window *window, cdpp_rng *rng, double *point);

/* The part of the window inside a box, for integrating over: NULL if it has no volume, and a box if
 * it is one. */
cdpp_status dpp_window_clip(const cdpp_window *window, const double *lower, const double *upper,
                            cdpp_window **part);

void dpp_window_write(const cdpp_window *window, struct writer *writer);
cdpp_status dpp_window_read(struct reader *reader, cdpp_window **window);

#endif
