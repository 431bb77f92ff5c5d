/* Estimating summaries from patterns. */
#ifndef DPP_SIMULATE_SUMMARY_H
#define DPP_SIMULATE_SUMMARY_H

#include "geometry/dataset.h"
#include "geometry/overlap.h"

#include <cdpp/summary.h>

/* Which summary, and where. */
struct inquiry {
    cdpp_summary summary;
    const double *distances;
    size_t count;
};

/* What datasets in the same windows share. Threads may share it too. */
struct estimator {
    struct inquiry inquiry;
    const struct overlap **overlaps; /* one for each pattern */
    double bandwidth;                /* the half-width of the pair correlation's kernel */
};

/* The inquiry makes sense in that dimension, and `values` can take its answer. */
cdpp_status dpp_inquiry_check(struct inquiry inquiry, size_t dimension, const double *values);

/* CDPP_ERROR_DATA unless some pattern has two points. */
cdpp_status dpp_require_pair(struct patterns patterns);

cdpp_status dpp_estimator_prepare(struct inquiry inquiry, struct patterns patterns,
                                  struct arena *arena, struct estimator *estimator);

/* As cdpp_dataset_summary. Patterns without a pair give zeros. */
cdpp_status dpp_estimator_apply(const struct estimator *estimator, struct patterns patterns,
                                const double *intensities, double *values);

/* Turns values of K into those of L. */
void dpp_k_to_l(size_t dimension, double *values, size_t count);

#endif
