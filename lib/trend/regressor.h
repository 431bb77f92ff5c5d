/* What the regressions of this folder share. */
#ifndef DPP_TREND_REGRESSOR_H
#define DPP_TREND_REGRESSOR_H

#include "trend/lattice.h"
#include "trend/regression.h"

/* Groups of patterns whose intensity has one free constant. */
struct stratum {
    size_t first, count; /* of groups */
    double points;
};

/* One regression in progress. */
struct regression_problem {
    struct regressor *regressor;
    const struct regression_request *request;
    const struct job *job;
    struct arena *scratch;
    double points;
    double *replicates; /* for each group, the sum of its patterns' relative intensities */
    struct stratum *strata;
    size_t stratum_count;
};

cdpp_status dpp_problem_pose(struct regressor *regressor, const struct regression_request *request,
                             const struct job *job, struct arena *scratch,
                             struct regression_problem *problem);

/* dpp_trend_quadrature in a group's window, with the offset in its weights. */
cdpp_status dpp_problem_rule(const struct regression_problem *problem, const struct trend *trend,
                             size_t group, struct quadrature *rule);

/* The regressor's lattice, and the offset in each of its cells. */
cdpp_status dpp_problem_lattice(const struct regression_problem *problem,
                                const struct lattice **lattice, double **offsets);

/* Each fits the coefficients of a trend that has been started, and sets the minimum (per point, and
 * up to a constant), the degrees of freedom and the log Bayes factor. */
cdpp_status dpp_fit_loglinear(const struct regression_problem *problem, struct arena *arena,
                              struct regression *regression);
cdpp_status dpp_fit_smooth(const struct regression_problem *problem, struct regression *regression);

static inline cdpp_status refuse_sliver(void)
{
    return FAIL(CDPP_ERROR_DATA, "the trend collapses onto a sliver of the window: use a "
                                 "simpler trend, or a window that follows the points");
}

/* log (exp(a) + exp(b)), where `a` may be -infinity. */
static inline double log_add(double a, double b)
{
    return greater(a, b) + log1p(exp(-fabs(a - b)));
}

#endif
