/* How sure a fit's estimates are, and whether its points repel at all. Since 1.1. */
#ifndef CDPP_INFERENCE_H
#define CDPP_INFERENCE_H

#include "estimates.h"
#include "likelihood_fit.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_inference cdpp_inference;

/** Finds intervals for the estimates of `fit`, and tests for repulsion, from `dataset`, the data
 * that it was fitted to. The options give the test's seed and simulations. The caller frees
 * `*inference`. Since 1.1.
 * CDPP_ERROR_UNSUPPORTED: a family that was built and not fitted, or over three dimensions.
 * CDPP_ERROR_DATA: no pattern has two points, or cdpp_likelihood_fit_check_data refuses them.
 * Other errors: those of cdpp_likelihood_fit_create. */
CDPP_API cdpp_status cdpp_inference_create(const cdpp_likelihood_fit *fit,
                                           const cdpp_dataset *dataset, const cdpp_options *options,
                                           cdpp_inference **inference);

/** Frees the inference. Since 1.1. */
CDPP_API void cdpp_inference_free(cdpp_inference *inference);

/** The rows of cdpp_likelihood_fit_estimates, each with a 95% interval that holds its value;
 * borrowed. The intervals hold at Poisson and at the most repulsion too, so a Poisson fit's
 * strength has an upper end above 0. Only the intensity and the coefficients have standard errors.
 * A parameter that was held has no width, and an angle's ends may pass 0 or 180. Since 1.1. */
CDPP_API const cdpp_estimates *cdpp_inference_estimates(const cdpp_inference *inference);

/** The p-value of no repulsion: the chance that independent points would have so few close pairs,
 * given each pattern's count and the fit's trend. Clustered points give one near 1. Since 1.1. */
CDPP_API double cdpp_inference_p_value(const cdpp_inference *inference);

/** The number of simulations behind it; the least p-value is one over one more. Since 1.1. */
CDPP_API size_t cdpp_inference_simulations(const cdpp_inference *inference);

/** The fraction of the points that the test or the intervals used, whichever is less. It is below 1
 * only for large data, whose intervals are then wider than they need be. Since 1.1. */
CDPP_API double cdpp_inference_fraction_used(const cdpp_inference *inference);

/** Numbers that describe the data and need no model, with no intervals; borrowed. They pool the
 * patterns. "mean_nearest_neighbour" is the mean distance to the nearest point, and
 * "regularity_index" is that over its standard deviation. "clark_evans" is the mean over what
 * independent points would have, with Donnelly's edge correction in rectangles, and otherwise
 * Kaplan and Meier's. Since 1.1. */
CDPP_API const cdpp_estimates *cdpp_inference_spacing(const cdpp_inference *inference);

/** Whether the points repel, in words; borrowed. Since 1.2. */
CDPP_API const cdpp_conclusions *cdpp_inference_conclusions(const cdpp_inference *inference);

CDPP_END_DECLARATIONS

#endif
