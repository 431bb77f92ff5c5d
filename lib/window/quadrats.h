/* Quadrats: a window's bounding box, in 1 to 3 dimensions, halved across its longest side again and
 * again. Halving cell c gives the cells 2 c and 2 c + 1. */
#ifndef DPP_WINDOW_QUADRATS_H
#define DPP_WINDOW_QUADRATS_H

#include "window/window.h"

size_t dpp_quadrat_of(const cdpp_window *window, size_t halvings, const double *point);

void dpp_quadrat_centre(const cdpp_window *window, size_t halvings, size_t cell, double *centre);

#endif
