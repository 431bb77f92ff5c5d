/* Poisson regression: the trend of the Poisson process that fits some patterns best, and the
 * evidence for it. Its score equations hold for the intensity of any process.
 * docs/methods/trends.md has the mathematics. */
#ifndef DPP_TREND_REGRESSION_H
#define DPP_TREND_REGRESSION_H

#include "kernel/spectrum.h"
#include "optimise/minimum.h"
#include "pattern/groups.h"
#include "trend/trend.h"
#include "window/field.h"

/* Patterns, with the quadrature rules and the lattice that their regressions share. Set the first
 * two members and zero the rest, which is made when it is first needed. One thread uses it at a
 * time, with one set of covariates. */
struct regressor {
    struct patterns patterns;
    struct arena *arena;

    struct groups groups;
    struct known_rule *rules;
    struct lattice *lattice;
};

/* A DPP with its Poisson background, before any thinning, where the offset and the relative
 * intensity are 1. It may have been fitted with any trend, or none: it gives the pair correlation,
 * and wherever the intensity is below its own it is taken to be thinned. */
struct repulsion {
    const struct spectrum *spectrum; /* NULL for none */
    double intensity;                /* of both parts together */
};

/* Pattern i has the intensity  intensity * intensities[i] * offset(x) * p(x). */
struct regression_request {
    cdpp_trend kind;     /* not CDPP_TREND_AUTO; covariates come from the job */
    struct field offset; /* positive, and also asked for just outside a polygon */

    /* NULL, or a first guess at each pattern's relative intensity, of which at least one is above
     * zero. The trend is then fitted given each pattern's count. */
    const double *intensities;

    /* It changes the evidence, the covariance, and how much a smooth trend is smoothed. */
    struct repulsion repulsion;
};

/* Its arrays are in the `arena` of dpp_regress. */
struct regression {
    struct trend trend;
    double intensity;       /* where the trend peaks */
    double *intensities;    /* NULL, or the request's, refitted so that each count is matched */
    double log_likelihood;  /* Poisson, of all the patterns together, with the offset */
    struct minimum minimum; /* of minus the log-likelihood per pattern */

    /* The log Bayes factor against no trend, less the kind's prior cost: take the kind for which it
     * is highest. It is 0 for no trend, and -infinity where the points are too few to be trusted.
     */
    double log_evidence;
    double df; /* the trend's effective number of parameters, without the constant */

    /* S^-1 (S - C) S^-1, under the request's repulsion, for the log intensity's constant and then
     * the trend's coefficients. It has no rows for a smooth trend, or for none. */
    struct matrix covariance;
};

/* CDPP_ERROR_DATA if the points cannot support that kind. They always support a smooth trend. */
cdpp_status dpp_regress(struct regressor *regressor, const struct regression_request *request,
                        const struct job *job, struct arena *arena, struct regression *regression);

#endif
