/* Lengths of a window that do not grow with the empty space between its parts. */
#ifndef DPP_WINDOW_EXTENT_H
#define DPP_WINDOW_EXTENT_H

#include "window/window.h"

/* The longest diagonal of a part's bounding box: no two points of one part are further apart. */
double dpp_window_part_diameter(const cdpp_window *window);

/* About the diameter that the window would have if it were gathered into one lump. */
double dpp_window_gathered_diameter(const cdpp_window *window);

#endif
