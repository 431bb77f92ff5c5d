/* The options, as the library reads them. They are plain values: a copy on the stack, changed,
 * serves for an inner fit. */
#ifndef DPP_SUPPORT_OPTIONS_H
#define DPP_SUPPORT_OPTIONS_H

#include "support/arena.h"
#include "support/covariates.h"
#include "support/numbers.h"

#include <cdpp/options.h>

/* Which kernel: all that a cdpp_kernel holds. */
struct kernel {
    cdpp_kernel_type type;
    size_t bandwidth_count; /* 1, or the dimension; in options, 0 leaves the bandwidth to tuning */
    double bandwidths[DPP_MAX_DIMENSION];
    cdpp_kernel_callback callback;
    void *user;
};

/* How to integrate over a window. */
struct node_choice {
    bool given; /* the caller chose, by either setter */
    cdpp_quadrature rule;
    size_t count; /* 0 leaves it to the rule */
    size_t dimension;
    const double *nodes;   /* the caller's own, in place of the rule; or NULL */
    const double *weights; /* theirs, summing to 1 */
};

/* A family to fit, and its parameters that are held. One that is NaN is free. */
struct family_choice {
    cdpp_family family;
    double alpha, shape, intensity;
};

struct cdpp_options {
    struct arena arena;
    struct arena node_arena; /* apart, so that new nodes free the old */

    cdpp_model model;
    struct family_choice family;
    cdpp_geometry geometry;
    cdpp_trend trend;
    struct covariates covariates;
    cdpp_intensities intensities;
    bool intensities_given; /* the caller chose, if only to leave it to the counts */

    struct kernel kernel;
    double lambda; /* 0 leaves it to tuning */
    bool calibrate;
    cdpp_solver solver;
    double rank_tolerance; /* negative leaves it to the model */
    size_t max_rank;
    struct node_choice quadrature;

    double tolerance; /* 0, here and in the next two, leaves it to the work */
    size_t max_iterations;
    size_t simulations;
    bool exact_draws;
    uint64_t seed;
    size_t threads;
    uint64_t memory_limit;

    cdpp_progress_callback progress;
    void *progress_user;
    cdpp_cancel_callback cancel;
    void *cancel_user;
    cdpp_warning_callback warning;
    void *warning_user;
};

const cdpp_options *dpp_options_or_defaults(const cdpp_options *options);

#endif
