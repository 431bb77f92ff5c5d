/* One small model of each kind. Nothing here asserts, so it can run with a fault planted, or on any
 * thread. */
#ifndef TRUST_KINDS_H
#define TRUST_KINDS_H

#include <cdpp/cdpp.h>

enum kind {
    POISSON_QUADRATIC,
    STATIONARY_LINE,
    STATIONARY_SOLID,
    STATIONARY_POLYGON,
    STATIONARY_COVARIATES,
    AUTO_REPLICATES,
    RKHS_PAPER,
    RKHS_PICARD,
    RKHS_TUNED,
    RKHS_CALLBACK,
    FAMILY_GAUSS,
    FAMILY_MATERN,
    FAMILY_CAUCHY,
    FAMILY_BESSEL,
    FAMILY_POWEREXP,
    FIRST_KINDS, /* those above were recorded in format 1 */
    POISSON_SMOOTH = FIRST_KINDS,
    STATIONARY_RASTERS,
    FITTED_MATERN,
    GEOMETRY_LINEAR,
    GEOMETRY_CONFORMAL,
    GEOMETRY_SMOOTH,
    SEPARATE_REPLICATES,
    SECOND_KINDS, /* and those in format 2 */
    HELD_INTENSITY = SECOND_KINDS,
    POISSON_OFFSET,
    KINDS
};

const char *name_of(enum kind kind);

/* Whatever a call made, to be freed at once. */
struct handles {
    cdpp_options *options;
    cdpp_kernel *kernel;
    cdpp_raster *raster;
    cdpp_window *window;
    cdpp_dataset *dataset;
    cdpp_likelihood_fit *likelihood_fit;
    cdpp_correlation_fit *correlation_fit;
    cdpp_rng *rng;
    cdpp_sampler *sampler;
    cdpp_envelope *envelope;
    cdpp_residuals *residuals;
    cdpp_bootstrap *bootstrap;
    cdpp_inference *inference;
    cdpp_comparison *comparison;
    const cdpp_estimates *estimates;     /* borrowed from the likelihood fit */
    const cdpp_conclusions *conclusions; /* likewise */
};

void free_handles(struct handles *handles);

/* Makes the options, the window and the dataset. */
cdpp_status prepare(enum kind kind, struct handles *handles);

/* Then makes the likelihood fit. */
cdpp_status make_fit(enum kind kind, struct handles *handles);

enum {
    DIGEST_SIZE = 8
};

/* Makes the correlation fit, and reads a few numbers that depend on all of the model. */
cdpp_status digest(struct handles *handles, double numbers[DIGEST_SIZE]);

/* Then samples, summarises, tests and bootstraps it, and reads as many numbers from those. */
cdpp_status exercise(struct handles *handles, double numbers[DIGEST_SIZE]);

#endif
