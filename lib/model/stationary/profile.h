/* How much of a window stays in it when it is shifted by some distance. */
#ifndef DPP_MODEL_STATIONARY_PROFILE_H
#define DPP_MODEL_STATIONARY_PROFILE_H

#include "geometry/window.h"
#include "model/stationary/radial.h"

/* A graded table of |W and W + shift| / |W|, averaged over directions, out to `reach`. */
cdpp_status dpp_overlap_profile(const cdpp_window *window, double reach, size_t steps,
                                struct arena *arena, struct radial *profile);

#endif
