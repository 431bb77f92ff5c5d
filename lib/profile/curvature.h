/* Standard errors for functions of a map, from the curvature of the likelihood.
 *
 * A smooth map has too many variables to profile quickly, and many of them are so loose that a
 * profile would carry the nodes further than they can follow. */
#ifndef DPP_PROFILE_CURVATURE_H
#define DPP_PROFILE_CURVATURE_H

#include "profile/profile.h"

/* Lets go of the map that `held` holds. The new profiler stands at that map and at the best
 * spectrum, and serves only the function below. Free it even if this fails. */
cdpp_status dpp_profiler_release_map(const struct profiler *held, struct arena *arena,
                                     struct profiler *profiler);

/* Of the sum of the modes' amplitudes times `slopes`. */
cdpp_status dpp_curvature_error(const struct profiler *profiler, const double *slopes,
                                double *error);

#endif
