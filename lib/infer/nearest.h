/* Distances to the nearest neighbour. */
#ifndef DPP_INFER_NEAREST_H
#define DPP_INFER_NEAREST_H

#include "pattern/dataset.h"

/* As cdpp_dataset_nearest_neighbours. */
cdpp_status dpp_nearest_distances(const struct pattern *pattern, struct arena *scratch,
                                  double *nearest);

/* G at each distance r: of the points at least r from the border, the share with a neighbour within
 * r. Where no point is so deep, it keeps its last value. */
cdpp_status dpp_nearest_distribution(struct patterns patterns, const double *distances,
                                     size_t count, double *values);

#endif
