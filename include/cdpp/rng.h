/* A seeded stream of random numbers. */
#ifndef CDPP_RNG_H
#define CDPP_RNG_H

#include "status.h"

CDPP_BEGIN_DECLARATIONS

typedef struct cdpp_rng cdpp_rng;

/** Starts a stream. A seed gives the same stream on every platform. The caller frees `*rng`. */
CDPP_API cdpp_status cdpp_rng_create(uint64_t seed, cdpp_rng **rng);

/** Frees the stream. */
CDPP_API void cdpp_rng_free(cdpp_rng *rng);

/** The stream's next number, uniform on [0, 1). */
CDPP_API double cdpp_rng_uniform(cdpp_rng *rng);

CDPP_END_DECLARATIONS

#endif
