/* Separating the parts of a window that lie far apart, so that no work follows the gaps. */
#ifndef DPP_WINDOW_PARTS_H
#define DPP_WINDOW_PARTS_H

#include "window/window.h"

/* Windows whose bounding boxes do not meet. The list holds them. */
struct parts {
    cdpp_window **items;
    size_t count, capacity;
};

/* Splits the window along every empty strip, parallel to an axis, that is wider than `gap`, and
 * then each side likewise. A window with no such strip is its own one part. The caller calls
 * dpp_parts_release, even on failure. */
cdpp_status dpp_parts_find(const cdpp_window *window, double gap, struct arena *arena,
                           struct parts *parts);

void dpp_parts_release(struct parts *parts);

/* The index of the part whose bounding box is nearest to the point. */
size_t dpp_parts_locate(const struct parts *parts, const double *point);

#endif
