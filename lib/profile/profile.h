/* Profile likelihood: how far a function of the process can move before the data object.
 *
 * With the other variables at their best for each value, the deviance is twice the log-likelihood
 * lost. Its root is about a normal deviate, so an interval holds the values at which that is below
 * the level's. Unlike a standard error, this follows the borders of the parameter space. */
#ifndef DPP_PROFILE_PROFILE_H
#define DPP_PROFILE_PROFILE_H

#include "estimate/estimate.h"
#include "estimate/objective.h"

enum {
    DPP_MAX_TRACE = 16
};

/* The likelihood of some patterns, and its maximum. */
struct profiler {
    struct interaction_objective *objective;
    struct iterate best, start; /* the maximum, and where a profile sets out from */
    double least;               /* the cost there, in nats */
    double fraction_used;       /* the fraction of the points that are used */
    struct matrix precision; /* for curvature.h alone: the Cholesky factor of the modes' H + V^-1 */
};

/* A smooth function of the variables. */
struct functional {
    double (*of)(const void *context, const struct profiler *profiler, const double *x);
    const void *context;
    double spread; /* a guess at its standard error from one point, good to a factor of ten */
    bool of_map;   /* it depends on the map's variables, and not on the spectrum's */
};

/* One side of a profile, outward from the maximum. */
struct trace {
    size_t count;
    double values[DPP_MAX_TRACE], deviates[DPP_MAX_TRACE];
    double x[DPP_MAX_TRACE][DPP_MAX_FORM_SIZE];
    bool at_border; /* the function goes no further than its last value */
};

/* Goes on from a rough estimate, whose search it takes over, with about `most_points` at most. Free
 * it even if this fails. */
cdpp_status dpp_profiler_start(const struct estimate *estimate, double most_points,
                               struct profiler *profiler);
void dpp_profiler_free(struct profiler *profiler);

/* The spectrum at x, in local units: with its background it has an intensity of 1. */
static inline struct spectrum spectrum_at(const struct profiler *profiler, const double *x)
{
    const struct spectrum_form *form = profiler->objective->problem.form;
    return form->spectrum(form, x);
}

/* Follows the profile down, for a `side` of -1, or up, for 1, until it passes that deviate.
 * CDPP_ERROR_NUMERIC: the nodes could not follow the map far enough to say anything. */
cdpp_status dpp_profile(const struct profiler *profiler, struct functional functional, double side,
                        double deviate, struct trace *trace);

/* Where a trace reaches a deviate: so far along from one of its points to the next. The fraction is
 * above 1 if the trace stopped short. */
struct crossing {
    size_t from, to;
    double fraction;
};

struct crossing dpp_trace_crossing(const struct trace *trace, double deviate);

/* The function's value there. */
double dpp_trace_value(const struct trace *trace, double deviate);

#endif
