/* A region made of windows that do not overlap: what is left of one window outside another, say.
 * The windows that these functions make belong to the arena, and are not freed one by one. */
#ifndef DPP_WINDOW_PIECES_H
#define DPP_WINDOW_PIECES_H

#include "window/window.h"

/* Zeroed, it is the empty region. */
struct pieces {
    const cdpp_window **items;
    size_t count, capacity;
};

/* Adds a window, which it borrows. */
cdpp_status dpp_pieces_add(const cdpp_window *window, struct arena *arena, struct pieces *pieces);

/* Adds a new window, or nothing for NULL, and hands its only hold to the arena. */
cdpp_status dpp_pieces_adopt(cdpp_window *window, struct arena *arena, struct pieces *pieces);

/* Adds the part of `window` outside `hole`, less any sliver that only rounding leaves. It may
 * borrow `window`. */
cdpp_status dpp_pieces_subtract(const cdpp_window *window, const cdpp_window *hole,
                                struct arena *arena, struct pieces *pieces);

/* Adds the part of `from` inside a box, again without slivers. */
cdpp_status dpp_pieces_clip(struct pieces from, const double *lower, const double *upper,
                            struct arena *arena, struct pieces *pieces);

/* One window that holds a region with some volume: the region itself in the plane, and otherwise
 * its bounding box. It may be one of the pieces. */
cdpp_status dpp_pieces_cover(struct pieces pieces, struct arena *arena, const cdpp_window **cover);

void dpp_pieces_bound(struct pieces pieces, double *lower, double *upper);
double dpp_pieces_volume(struct pieces pieces);
bool dpp_pieces_hold(struct pieces pieces, const double *point);

#endif
