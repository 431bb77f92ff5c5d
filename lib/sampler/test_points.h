/* Places at which to look for the largest value of a function on a window. */
#ifndef DPP_SAMPLER_TEST_POINTS_H
#define DPP_SAMPLER_TEST_POINTS_H

#include "linalg/matrix.h"
#include "window/window.h"

/* Fills the rows of `test_points`, always alike. The first are those of the `likely` points that
 * the window holds. Peaks are often on the border, so some of the rest lie there. */
void dpp_test_points_place(const cdpp_window *window, struct matrix likely,
                           struct matrix test_points);

#endif
