/* Taking a model's intensity out of the data's pair correlation. */
#ifndef DPP_INFER_OBSERVED_H
#define DPP_INFER_OBSERVED_H

#include "infer/summary.h"
#include "model/model.h"

/* How much an uneven intensity crowds pairs together, in each window of some patterns. It is worked
 * out as it is needed, and kept, since cohorts differ in their intensity only by a factor. */
struct crowding {
    struct patterns patterns;
    struct crowding_table **tables; /* one for each pattern */
    double spacing;
    size_t rays; /* in each window */
};

cdpp_status dpp_crowding_prepare(struct patterns patterns, struct arena *arena,
                                 struct crowding *crowding);

/* `values` hold the cohort's estimate that takes the intensity as even. */
cdpp_status dpp_take_out_intensity(const struct crowding *crowding, struct cohort cohort,
                                   struct summary_request request, struct arena *scratch,
                                   double *values);

#endif
