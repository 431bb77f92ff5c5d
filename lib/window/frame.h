/* Coordinates of the library's own, in which the data's origin and units no longer show. */
#ifndef DPP_WINDOW_FRAME_H
#define DPP_WINDOW_FRAME_H

#include "window/window.h"

/* local = rotation (point - origin) / unit */
struct frame {
    size_t dimension;
    double origin[DPP_MAX_DIMENSION];
    double unit;
    double cosine, sine; /* of a rotation in the plane; 1 and 0 in other dimensions */
};

/* Centres the window's bounding box on the origin, with the axes as they are. */
struct frame dpp_frame_upright(const cdpp_window *window, double unit);

/* As dpp_frame_upright, but turns a polygon until its bounding box is smallest. That is for
 * isotropic models, whose work follows the box. */
struct frame dpp_frame_snug(const cdpp_window *window, double unit);

/* These two may work in place. */
void dpp_frame_enter(const struct frame *frame, const double *points, size_t count, double *local);
void dpp_frame_leave(const struct frame *frame, const double *local, size_t count, double *points);

/* The window in local coordinates. A polygon that is an upright rectangle there becomes a box. */
cdpp_status dpp_frame_window(const struct frame *frame, const cdpp_window *window,
                             cdpp_window **local);

#endif
