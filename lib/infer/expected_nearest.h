/* A model's own distribution of the distance to the nearest neighbour. */
#ifndef DPP_INFER_EXPECTED_NEAREST_H
#define DPP_INFER_EXPECTED_NEAREST_H

#include "model/model.h"

/* G at some rising distances, in 1 to 3 dimensions. No value depends on the other distances. */
cdpp_status dpp_expected_nearest(const struct model *model, struct numbers distances,
                                 const struct job *job, double *values);

#endif
