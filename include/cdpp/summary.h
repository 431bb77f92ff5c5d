/* Functions of distance that summarise data and models, in 1 to 3 dimensions. Distances are zero or
 * more, and do not decrease. In more dimensions a summary gives CDPP_ERROR_UNSUPPORTED. */
#ifndef CDPP_SUMMARY_H
#define CDPP_SUMMARY_H

#include "correlation_fit.h"

CDPP_BEGIN_DECLARATIONS

typedef enum cdpp_summary {
    CDPP_SUMMARY_K = 0,                /* Ripley's K */
    CDPP_SUMMARY_L = 1,                /* the radius of the ball whose volume is K */
    CDPP_SUMMARY_PAIR_CORRELATION = 2, /* g, averaged over place and direction */
    CDPP_SUMMARY_NEAREST_NEIGHBOUR = 3 /* G, the distribution of the distance to the nearest */
} cdpp_summary;

/** Estimates a summary at `count` distances, pooled over the patterns: K, L and g with the
 * translation edge correction, G with the border correction. `intensities` is NULL, or for the
 * inhomogeneous K, L and g holds the intensity at every point, pattern after pattern.
 * CDPP_ERROR_DATA: no pattern has two points. */
CDPP_API cdpp_status cdpp_dataset_summary(const cdpp_dataset *dataset, cdpp_summary summary,
                                          const double *intensities, const double *distances,
                                          size_t count, double *values);

/** Sets `distances[i]` to the distance from point i of a pattern to its nearest neighbour, in any
 * dimension; to infinity for a point that is alone. */
CDPP_API cdpp_status cdpp_dataset_nearest_neighbours(const cdpp_dataset *dataset, size_t pattern,
                                                     double *distances);

/** The model's own summary at `count` distances; the inhomogeneous form where its intensity varies.
 * G is exact for a homogeneous Poisson model, and otherwise comes from simulations with a fixed
 * seed. CDPP_ERROR_LIMIT, CDPP_ERROR_NUMERIC, CDPP_ERROR_CALLBACK. */
CDPP_API cdpp_status cdpp_correlation_fit_summary(const cdpp_correlation_fit *correlation,
                                                  cdpp_summary summary, const double *distances,
                                                  size_t count, double *values);

/** The same values. The simulations for G can take seconds, and here they obey the options' memory
 * limit and cancel callback. Also CDPP_ERROR_CANCELLED. Since 1.2. */
CDPP_API cdpp_status cdpp_correlation_fit_find_summary(const cdpp_correlation_fit *correlation,
                                                       const cdpp_options *options,
                                                       cdpp_summary summary,
                                                       const double *distances, size_t count,
                                                       double *values);

/** Estimates a summary from the patterns with the model's intensity taken out, to set beside the
 * model's own. For the pair correlation, the count of pairs at a distance is divided by what that
 * intensity alone would give, which stays steady where the intensity is near zero. K and L take the
 * inhomogeneous form. Where replicates have an intensity each, every pattern is first rescaled to
 * the mean intensity. Since 1.1.
 * CDPP_ERROR_DATA: no pattern has two points, or K or L meets a point at which the intensity is 0.
 * Also CDPP_ERROR_CALLBACK. */
CDPP_API cdpp_status cdpp_correlation_fit_observed_summary(const cdpp_correlation_fit *correlation,
                                                           const cdpp_dataset *dataset,
                                                           cdpp_summary summary,
                                                           const double *distances, size_t count,
                                                           double *values);

CDPP_END_DECLARATIONS

#endif
