/* The set covariance of a window W: the fraction of it that stays in it when it is shifted,
 * |W and W + shift| / |W|. For a box it is exact. For a polygon it comes from a table. */
#ifndef DPP_QUADRATURE_SET_COVARIANCE_H
#define DPP_QUADRATURE_SET_COVARIANCE_H

#include "window/window.h"

struct set_covariance;

/* In 1 to 3 dimensions. It borrows the window, and threads may share it. */
cdpp_status dpp_set_covariance_create(const cdpp_window *window, struct arena *arena,
                                      const struct set_covariance **covariance);

/* The same for dpp_set_covariance_mean alone. For a polygon it comes from random pairs, in a time
 * that hardly grows with the border, and what it falls short of 1 by is right to about a tenth. */
cdpp_status dpp_set_covariance_estimate(const cdpp_window *window, struct arena *arena,
                                        const struct set_covariance **covariance);

/* From 1, for no shift, down to 0. */
double dpp_set_covariance_at(const struct set_covariance *covariance, const double *shift);

/* The mean of that fraction over all directions. */
double dpp_set_covariance_mean(const struct set_covariance *covariance, double distance);

#endif
