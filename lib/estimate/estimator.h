/* Estimating processes from one set of patterns: first a trend by Poisson regression, and then the
 * interaction and the map given that. */
#ifndef DPP_ESTIMATE_ESTIMATOR_H
#define DPP_ESTIMATE_ESTIMATOR_H

#include "estimate/interaction.h"
#include "trend/regression.h"

/* What the estimates share. They point into `arena`. */
struct process_estimator {
    struct patterns patterns;
    const double *relative; /* NULL, or a guess at each pattern's own relative intensity */
    struct spectrum_form form;
    struct regressor regressor;
    const struct job *job;
    struct arena *arena;
};

/* For a mixture of balls, which may be changed before the first estimate. If intensities are
 * `separate`, each pattern has its own. */
struct process_estimator dpp_process_estimator(struct patterns patterns, bool separate,
                                               const struct job *job, struct arena *arena);

/* The Poisson process that fits best with a trend of that kind, which is not CDPP_TREND_AUTO.
 * Unless `given` is NULL, the trend is fitted beside its map and weighed under its repulsion. */
cdpp_status dpp_estimate_trend(struct process_estimator *estimator, cdpp_trend kind,
                               const struct estimate *given, struct estimate *estimate);

/* A rough estimate of the interaction under `trend`, with a map of that kind. `near` is NULL, or an
 * estimate with interaction to start from. */
cdpp_status dpp_estimate_roughly(struct process_estimator *estimator, const struct estimate *trend,
                                 cdpp_geometry geometry, const struct estimate *near,
                                 struct estimate *estimate);

/* All the steps of a fit with interaction, whose kinds are not AUTO. */
cdpp_status dpp_estimate_process(struct process_estimator *estimator, cdpp_trend trend,
                                 cdpp_geometry geometry, struct estimate *estimate);

#endif
