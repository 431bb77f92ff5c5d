/* The process behind the Poisson, stationary and family models: an isotropic DPP, a Poisson process
 * laid over it, a map through which both are seen, and a trend that thins both:
 *
 *     k(x,y) = sqrt(J(x) p(x)) K(|T x - T y|) sqrt(J(y) p(y)),   background nu J(x) p(x). */
#ifndef DPP_PROCESS_PROCESS_H
#define DPP_PROCESS_PROCESS_H

#include "kernel/spectrum.h"
#include "map/map.h"
#include "trend/trend.h"

#include <math.h>

struct process {
    struct spectrum spectrum;
    double background;
    struct trend trend;
    struct map map;
};

static inline bool is_poisson(const struct process *process)
{
    return !process->spectrum.parametric && process->spectrum.ball_count == 0;
}

/* Before the map and the trend. */
static inline double intensity_of(const struct process *process)
{
    return process->background +
           (is_poisson(process) ? 0 : dpp_spectrum_mass_above(&process->spectrum, 0));
}

/* The length in which that intensity is 1: the unit of local coordinates. */
static inline double local_unit(const struct process *process)
{
    return pow(intensity_of(process), -1 / (double)process->spectrum.dimension);
}

/* K(r) before the trend. A distance may have overflowed. */
static inline double kernel_of(const struct process *process, double distance)
{
    double kernel = dpp_spectrum_kernel(&process->spectrum, distance);
    return isfinite(kernel) ? kernel : 0;
}

/* The same process with `factor` times the intensity, and its repulsion shrunk to match. */
struct process dpp_process_denser(const struct process *process, double factor);

/* Sets `images` to T at each point, unless it is NULL, and `factors` to J p there. */
cdpp_status dpp_process_place(const struct process *process, const double *points, size_t count,
                              double *images, double *factors);

/* The integrals of J p and J p^2 over a window. */
cdpp_status dpp_process_mass(const struct process *process, const cdpp_window *window,
                             struct trend_mass *mass);

#endif
