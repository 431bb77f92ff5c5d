/* A pointwise band for the pair correlation, from profiles of K(r) at a few distances. Each point
 * of a profile is a whole spectrum, so together they bound K at the distances between. */
#ifndef DPP_PROFILE_BAND_H
#define DPP_PROFILE_BAND_H

#include "profile/baseline.h"

/* It lies in `arena`. */
cdpp_status dpp_pair_band_create(const struct baseline *baseline, const struct job *job,
                                 struct arena *arena, struct curve_band *band);

#endif
