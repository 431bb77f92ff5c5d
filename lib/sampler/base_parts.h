/* A base sampler for a window whose parts are too far apart to interact. Each has one of its own,
 * so that no work follows the space between them. */
#ifndef DPP_SAMPLER_BASE_PARTS_H
#define DPP_SAMPLER_BASE_PARTS_H

#include "sampler/base_sampler.h"

/* Makes the method IN_PARTS, if the base's window has such parts. */
cdpp_status dpp_base_parts_prepare(struct base_sampler *base, const struct job *job);

/* As dpp_base_sampler_draw. */
cdpp_status dpp_base_parts_draw(const struct base_sampler *base, double gain, struct field thinning,
                                cdpp_rng *rng, const struct job *job, struct arena *scratch,
                                struct drawn *drawn);

#endif
