/* The numbers by which ecology and cell biology describe how evenly points are spaced. */
#ifndef DPP_INFER_SPACING_H
#define DPP_INFER_SPACING_H

#include "estimate/table.h"
#include "pattern/dataset.h"

/* Adds the rows of cdpp_inference_spacing, for patterns in 1 to 3 dimensions. */
cdpp_status dpp_describe_spacing(struct patterns patterns, struct arena *arena,
                                 cdpp_estimates *table);

#endif
