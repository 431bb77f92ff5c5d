/* Simulation. A sampler holds the set-up that draws share, and never changes. */
#ifndef CDPP_SAMPLER_H
#define CDPP_SAMPLER_H

#include "likelihood_fit.h"
#include "rng.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_sampler cdpp_sampler;

/** Prepares to simulate `fit` in `window`, or in its own window if that is NULL. From about 2,000
 * points it draws in tiles, unless cdpp_options_set_exact_draws forbids that. The caller frees
 * `*sampler`. CDPP_ERROR_UNSUPPORTED: the paper's model was given a window other than its own.
 * Also CDPP_ERROR_LIMIT, CDPP_ERROR_NUMERIC, CDPP_ERROR_CALLBACK and CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_sampler_create(const cdpp_likelihood_fit *fit, const cdpp_window *window,
                                         const cdpp_options *options, cdpp_sampler **sampler);

/** Frees the sampler. */
CDPP_API void cdpp_sampler_free(cdpp_sampler *sampler);

/** 1 if its draws are exact. 0 if they are made tile after tile, each given the points near it, as
 * they are from about 2,000 interacting points unless cdpp_options_set_exact_draws forbids it; 0
 * if they come from a Gibbs model's Markov chain; and 0 for NULL. Since 1.1. */
CDPP_API int cdpp_sampler_is_exact(const cdpp_sampler *sampler);

/** Draws `count` independent patterns into a new dataset, which the caller frees. They depend on
 * `rng` alone: not on the threads, nor on how the draws are split between calls.
 * CDPP_ERROR_LIMIT, CDPP_ERROR_NUMERIC, CDPP_ERROR_CALLBACK, CDPP_ERROR_CANCELLED. */
CDPP_API cdpp_status cdpp_sampler_draw(const cdpp_sampler *sampler, cdpp_rng *rng, size_t count,
                                       const cdpp_options *options, cdpp_dataset **patterns);

CDPP_END_DECLARATIONS

#endif
