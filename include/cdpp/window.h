/* The region in which a pattern was observed. A window never changes. */
#ifndef CDPP_WINDOW_H
#define CDPP_WINDOW_H

#include "status.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_window cdpp_window;

/** A box in 1 to 64 dimensions, from two opposite corners. The caller frees `*window`.
 * CDPP_ERROR_WINDOW: `upper` is not above `lower` on some axis. */
CDPP_API cdpp_status cdpp_window_create_box(size_t dimension, const double *lower,
                                            const double *upper, cdpp_window **window);

/** A polygon in the plane. `vertices` holds the x,y pairs of ring after ring, `ring_sizes[i]` of
 * them in ring i. A ring inside an odd number of others is a hole; any other is a part. Rings may
 * wind either way, be closed or not, and repeat a vertex. The caller frees `*window`.
 * CDPP_ERROR_WINDOW: a ring crosses itself or another, a border is traced twice, or there is no
 * area.
 * CDPP_ERROR_LIMIT: more than 1,000,000 vertices. */
CDPP_API cdpp_status cdpp_window_create_polygon(const double *vertices, const size_t *ring_sizes,
                                                size_t ring_count, cdpp_window **window);

/** The cells of a planar grid that are marked as inside. The grid cuts the box from `lower` to
 * `upper` into `sizes[0]` by `sizes[1]` equal cells. `inside` has an entry for each, not zero for
 * one that is inside, starting at the lower corner with x running fastest. The window is their
 * exact outline: a polygon, or a box if they form one. The caller frees `*window`.
 * CDPP_ERROR_WINDOW: no cell is inside, or the grid has no extent.
 * CDPP_ERROR_LIMIT: over 100 million cells, or an outline of over 1,000,000 vertices. Since 1.1. */
CDPP_API cdpp_status cdpp_window_create_mask(const double *lower, const double *upper,
                                             const size_t *sizes, const int *inside,
                                             cdpp_window **window);

/** The box in which `count` points were probably observed: their bounding box, widened by the gap
 * to expect beyond the outermost. A fit in it carries CDPP_WARNING_ESTIMATED_WINDOW. The caller
 * frees `*window`. CDPP_ERROR_WINDOW: the points have no extent along some axis. */
CDPP_API cdpp_status cdpp_window_create_around(size_t dimension, const double *points, size_t count,
                                               cdpp_window **window);

/** Frees the window. Datasets and fits that were given it keep their own hold on it. */
CDPP_API void cdpp_window_free(cdpp_window *window);

/** The number of coordinates in a point. */
CDPP_API size_t cdpp_window_dimension(const cdpp_window *window);

/** The window's length, area or volume. */
CDPP_API double cdpp_window_volume(const cdpp_window *window);

/** The lower corner of the bounding box: a borrowed array with one number for each axis. */
CDPP_API const double *cdpp_window_lower(const cdpp_window *window);

/** The upper corner of the bounding box: a borrowed array with one number for each axis. */
CDPP_API const double *cdpp_window_upper(const cdpp_window *window);

/** The number of rings of a polygon; 0 for a box. */
CDPP_API size_t cdpp_window_ring_count(const cdpp_window *window);

/** The number of vertices in a ring. The first is not repeated at the end. */
CDPP_API size_t cdpp_window_ring_size(const cdpp_window *window, size_t ring);

/** A ring's x,y pairs, borrowed. Parts run anticlockwise and holes clockwise. */
CDPP_API const double *cdpp_window_ring(const cdpp_window *window, size_t ring);

/** Sets `inside[i]` to 1 if point i is in the window or, to rounding, on its border; else to 0. */
CDPP_API cdpp_status cdpp_window_contains(const cdpp_window *window, const double *points,
                                          size_t count, int *inside);

CDPP_END_DECLARATIONS

#endif
