/* The set covariance of a polygon that fills much of its smallest rectangle, as a table. */
#ifndef DPP_QUADRATURE_POLYGON_COVARIANCE_H
#define DPP_QUADRATURE_POLYGON_COVARIANCE_H

#include "window/polygon.h"

struct polygon_covariance;

cdpp_status dpp_polygon_covariance_create(const struct polygon *polygon, struct arena *arena,
                                          const struct polygon_covariance **table);

/* As dpp_set_covariance_at and dpp_set_covariance_mean. They are good to a few parts in a thousand.
 */
double dpp_polygon_covariance_at(const struct polygon_covariance *table, const double *shift);
double dpp_polygon_covariance_mean(const struct polygon_covariance *table, double distance);

#endif
