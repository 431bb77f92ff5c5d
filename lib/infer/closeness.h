/* A pattern's repulsion as a few numbers, whatever its density, its trend and its window. */
#ifndef DPP_INFER_CLOSENESS_H
#define DPP_INFER_CLOSENESS_H

#include "pattern/dataset.h"
#include "quadrature/set_covariance.h"

enum {
    DPP_CLOSENESS_SCALES = 2
};

struct closeness {
    double ratios[DPP_CLOSENESS_SCALES]; /* of its close pairs to those of independent points */
    double weight; /* about in proportion to their precision; 0 if the points are too few */
};

/* The covariance is that of the pattern's window, in 1 to 3 dimensions. */
cdpp_status dpp_measure_closeness(const struct pattern *pattern,
                                  const struct set_covariance *covariance,
                                  struct closeness *closeness);

#endif
