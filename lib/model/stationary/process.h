/* The process behind the Poisson, stationary and family models: an isotropic DPP, a Poisson process
 * laid over it, and a trend that thins both. */
#ifndef DPP_MODEL_STATIONARY_PROCESS_H
#define DPP_MODEL_STATIONARY_PROCESS_H

#include "model/family/spectrum.h"
#include "model/stationary/trend.h"

#include <math.h>

struct process {
    struct spectrum spectrum;
    double background;
    struct trend trend;
};

static inline bool is_poisson(const struct process *process)
{
    return !process->spectrum.parametric && process->spectrum.ball_count == 0;
}

/* Before the trend thins it. */
static inline double intensity_of(const struct process *process)
{
    return process->background +
           (is_poisson(process) ? 0 : dpp_spectrum_mass_above(&process->spectrum, 0));
}

/* K(r) before the trend. A distance may have overflowed. */
static inline double kernel_of(const struct process *process, double distance)
{
    double kernel = dpp_spectrum_kernel(&process->spectrum, distance);
    return isfinite(kernel) ? kernel : 0;
}

#endif
