/* The set covariance of a polygon, as a table. */
#ifndef DPP_GEOMETRY_COVARIOGRAM_H
#define DPP_GEOMETRY_COVARIOGRAM_H

#include "geometry/polygon.h"

struct covariogram;

cdpp_status dpp_covariogram_create(const struct polygon *polygon, struct arena *arena,
                                   const struct covariogram **table);

/* As dpp_overlap_at and dpp_overlap_mean. They are good to a few parts in a thousand. */
double dpp_covariogram_at(const struct covariogram *table, const double *shift);
double dpp_covariogram_mean(const struct covariogram *table, double distance);

#endif
