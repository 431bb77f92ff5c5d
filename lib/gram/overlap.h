/* The means over a box of products of Gaussian kernels, in closed form. */
#ifndef DPP_GRAM_OVERLAP_H
#define DPP_GRAM_OVERLAP_H

#include "kernel/kernel.h"
#include "support/job.h"
#include "window/window.h"

static inline bool has_overlaps(const struct kernel *kernel, const cdpp_window *window)
{
    return kernel->type == CDPP_KERNEL_GAUSSIAN && !window->polygon;
}

/* Sets all of G, where G_ij is the mean of k(x, z_i) k(x, z_j) for the centres z. */
cdpp_status dpp_overlaps(const struct kernel *kernel, struct point_list centres,
                         const cdpp_window *box, const struct job *job, struct matrix overlaps);

/* About the most that rounding has moved an eigenvalue of G. */
double dpp_overlaps_rounding(struct matrix overlaps);

#endif
