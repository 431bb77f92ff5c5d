/* A base sampler under a map: it draws the plain process on the image, and pulls the points back.
 */
#ifndef DPP_SAMPLER_BASE_MAPPED_H
#define DPP_SAMPLER_BASE_MAPPED_H

#include "sampler/base_sampler.h"

cdpp_status dpp_base_mapped_prepare(struct base_sampler *base, const struct job *job);

/* As dpp_base_sampler_draw. The points include the background's, which the map also shapes. */
cdpp_status dpp_base_mapped_draw(const struct base_sampler *base, double gain, cdpp_rng *rng,
                                 const struct job *job, struct arena *scratch, struct drawn *drawn);

#endif
