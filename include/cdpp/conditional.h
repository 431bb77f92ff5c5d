/* A model, given what was seen in one region.
 *
 * Each function takes pattern number `pattern` of the dataset `seen`, and holds that its window has
 * exactly its points. The rest of another window is the part of it outside that one. The two may be
 * any windows, and may overlap or not.
 *
 * Each may return CDPP_ERROR_UNSUPPORTED: the paper's model was given a window that reaches outside
 * its own. CDPP_ERROR_DATA: the model gives the seen points probability zero. Also
 * CDPP_ERROR_LIMIT, CDPP_ERROR_NUMERIC, CDPP_ERROR_CALLBACK and CDPP_ERROR_CANCELLED. */
#ifndef CDPP_CONDITIONAL_H
#define CDPP_CONDITIONAL_H

#include "sampler.h"

CDPP_BEGIN_DECLARATIONS

/** Sets `values[i]` to the intensity of further points at point i. That is 0 in the seen window and
 * on its border. It is not Papangelou's intensity, which is given all other points. Since 1.1. */
CDPP_API cdpp_status cdpp_conditional_intensity(const cdpp_likelihood_fit *fit,
                                                const cdpp_dataset *seen, size_t pattern,
                                                const double *points, size_t count,
                                                const cdpp_options *options, double *values);

/** Sets `scores[i]` to the log-likelihood of pattern i of `dataset` in the rest of its window. It
 * may repeat seen points, which are passed over. Any other point inside the seen window is
 * CDPP_ERROR_DATA. `exact` is as for cdpp_likelihood_fit_score. Since 1.1. */
CDPP_API cdpp_status cdpp_conditional_score(const cdpp_likelihood_fit *fit,
                                            const cdpp_dataset *seen, size_t pattern,
                                            const cdpp_dataset *dataset,
                                            const cdpp_options *options, double *scores,
                                            int *exact);

/** The same, with `errors` as for cdpp_likelihood_fit_score_with_errors. Since 1.2. */
CDPP_API cdpp_status cdpp_conditional_score_with_errors(const cdpp_likelihood_fit *fit,
                                                        const cdpp_dataset *seen, size_t pattern,
                                                        const cdpp_dataset *dataset,
                                                        const cdpp_options *options, double *scores,
                                                        double *errors, int *exact);

/** As cdpp_sampler_create, for the rest of `window`, or of the fit's own if that is NULL. The
 * patterns that it draws have all of that window, and hold only the new points. Since 1.1. */
CDPP_API cdpp_status cdpp_conditional_sampler_create(const cdpp_likelihood_fit *fit,
                                                     const cdpp_dataset *seen, size_t pattern,
                                                     const cdpp_window *window,
                                                     const cdpp_options *options,
                                                     cdpp_sampler **sampler);

CDPP_END_DECLARATIONS

#endif
