/* The eigenfunctions of a band-limited stationary kernel on a window, by Nystrom's method. For a
 * single ball they are Slepian's prolate functions. Lengths are in mean spacings. */
#ifndef DPP_SAMPLER_PROLATE_H
#define DPP_SAMPLER_PROLATE_H

#include "kernel/spectrum.h"
#include "sampler/eigenbasis.h"

/* The operations that they take, all in all; infinite if the spectrum has a heavy tail. */
struct prolate_cost {
    double set_up, draw;
};

/* `fill` is the fraction of the box with those sides that a polygon covers, and 0 for the box. */
struct prolate_cost dpp_prolate_cost(const struct spectrum *spectrum, const double *sides,
                                     double fill);

cdpp_status dpp_prolate_functions(const struct spectrum *spectrum, const cdpp_window *window,
                                  const struct job *job, struct arena *arena,
                                  struct eigenfunctions *functions);

#endif
