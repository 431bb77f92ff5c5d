/* Estimating summaries from patterns. */
#ifndef DPP_INFER_SUMMARY_H
#define DPP_INFER_SUMMARY_H

#include "pattern/dataset.h"
#include "quadrature/set_covariance.h"

#include <cdpp/summary.h>

/* Which summary, and where. */
struct summary_request {
    cdpp_summary summary;
    const double *distances;
    size_t count;
};

/* What datasets in the same windows share. Threads may share it too. */
struct estimator {
    struct summary_request request;
    const struct set_covariance **covariances; /* one for each pattern */
    double bandwidth;                          /* the half-width of the pair correlation's kernel */
};

/* The request makes sense in that dimension, and `values` can take its answer. */
cdpp_status dpp_summary_request_check(struct summary_request request, size_t dimension,
                                      const double *values);

/* CDPP_ERROR_DATA unless some pattern has two points. */
cdpp_status dpp_require_pair(struct patterns patterns);

cdpp_status dpp_estimator_prepare(struct summary_request request, struct patterns patterns,
                                  struct arena *arena, struct estimator *estimator);

/* For some of its patterns, from the one at `first`, and the same summary at other distances. */
struct estimator dpp_estimator_part(const struct estimator *estimator, size_t first,
                                    struct patterns patterns, const double *distances);

/* As cdpp_dataset_summary. Patterns without a pair give zeros. */
cdpp_status dpp_estimator_apply(const struct estimator *estimator, struct patterns patterns,
                                const double *intensities, double *values);

/* Turns values of K into those of L. */
void dpp_k_to_l(size_t dimension, double *values, size_t count);

#endif
