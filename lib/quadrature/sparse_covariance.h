/* The set covariance of a polygon that leaves most of its smallest rectangle empty: parts far
 * apart, or a thin shape that bends. Neither its accuracy nor its cost follows the empty space. */
#ifndef DPP_QUADRATURE_SPARSE_COVARIANCE_H
#define DPP_QUADRATURE_SPARSE_COVARIANCE_H

#include "window/polygon.h"

struct sparse_covariance;

/* It borrows the window, which is a polygon. */
cdpp_status dpp_sparse_covariance_create(const cdpp_window *window, struct arena *arena,
                                         const struct sparse_covariance **table);

/* As dpp_set_covariance_at and dpp_set_covariance_mean. They are good to about a hundredth. */
double dpp_sparse_covariance_at(const struct sparse_covariance *table, const double *shift);
double dpp_sparse_covariance_mean(const struct sparse_covariance *table, double distance);

#endif
