/* Points P whose kernel functions span a band-limited kernel on some regions:
 * K(x,y) = K_xP K_PP^-1 K_Py, to a tolerance. */
#ifndef DPP_SAMPLER_LANDMARKS_H
#define DPP_SAMPLER_LANDMARKS_H

#include "kernel/radial.h"
#include "kernel/spectrum.h"
#include "linalg/matrix.h"
#include "support/job.h"
#include "window/window.h"

struct landmarks {
    struct radial kernel;  /* of the spectrum up to the cut */
    double cut, tolerance; /* the fraction of K(x,x) that they may leave out */
    struct cloud points;
    size_t leading; /* so many of them serve the first region by themselves */
};

cdpp_status dpp_landmarks_choose(const struct spectrum *spectrum, double cut,
                                 cdpp_window *const *regions, size_t count, const struct job *job,
                                 struct arena *arena, struct landmarks *landmarks);

/* Sets row i of `values` to K_xP at point i, for as many landmarks as it has columns. */
void dpp_landmarks_evaluate(const struct landmarks *landmarks, struct matrix points,
                            struct matrix values);

/* Sets the lower triangle of K_PP, for as many landmarks as `gram` has rows. */
void dpp_landmarks_gram(const struct landmarks *landmarks, struct matrix gram);

/* Adds the integral of K_Px K_xP over a region to the lower triangle of `sum`. */
cdpp_status dpp_landmarks_integrate(const struct landmarks *landmarks, const cdpp_window *region,
                                    const struct job *job, struct matrix sum);

#endif
