/* The uncertainty of a fit, as bands: by the parametric bootstrap, and by profile likelihood. */
#ifndef CDPP_BOOTSTRAP_H
#define CDPP_BOOTSTRAP_H

#include "likelihood_fit.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_bootstrap cdpp_bootstrap;

/** Simulates datasets from `fit` in the windows of `dataset`, the data that it was fitted to, and
 * fits the same kind of model to each. The caller frees `*bootstrap`.
 * CDPP_ERROR_UNSUPPORTED: a family that was built, or one replicate's model.
 * CDPP_ERROR_DATA: cdpp_likelihood_fit_check_data refuses the dataset.
 * Other errors: those of cdpp_sampler_create and cdpp_likelihood_fit_create. */
CDPP_API cdpp_status cdpp_bootstrap_create(const cdpp_likelihood_fit *fit,
                                           const cdpp_dataset *dataset, const cdpp_options *options,
                                           cdpp_bootstrap **bootstrap);

/** As cdpp_bootstrap_create, for cdpp_bootstrap_pair_correlation alone. It gives the same band, and
 * makes no refits where that band does not use them, as for a stationary model. Since 1.2. */
CDPP_API cdpp_status cdpp_bootstrap_create_for_pair_correlation(const cdpp_likelihood_fit *fit,
                                                                const cdpp_dataset *dataset,
                                                                const cdpp_options *options,
                                                                cdpp_bootstrap **bootstrap);

/** Frees the bootstrap. */
CDPP_API void cdpp_bootstrap_free(cdpp_bootstrap *bootstrap);

/** A pointwise band for the pair correlation at `count` distances, which holds the truth
 * with about the probability `level`; 0.95 is usual. It comes from the refits' quantiles only where
 * a profile is out of reach. Otherwise it comes from the profile likelihood, so it also allows for
 * repulsion that a Poisson fit left out. Errors: those of cdpp_correlation_fit_summary. */
CDPP_API cdpp_status cdpp_bootstrap_pair_correlation(const cdpp_bootstrap *bootstrap, double level,
                                                     const double *distances, size_t count,
                                                     double *lower, double *upper);

/** A pointwise band for the intensity at `count` points, which holds the fraction `level` of the
 * refitted models.
 * CDPP_ERROR_UNSUPPORTED: the bootstrap was made for the pair correlation alone.
 * Other errors: those of cdpp_correlation_fit_intensity. */
CDPP_API cdpp_status cdpp_bootstrap_intensity(const cdpp_bootstrap *bootstrap, double level,
                                              const double *points, size_t count, double *lower,
                                              double *upper);

CDPP_END_DECLARATIONS

#endif
