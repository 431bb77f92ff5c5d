/* The nodes that stand for the window in the Fredholm determinant and in Algorithm 2. */
#ifndef DPP_FREDHOLM_NODES_H
#define DPP_FREDHOLM_NODES_H

#include "kernel/kernel.h"
#include "support/job.h"
#include "window/window.h"

/* The paper integrates against the uniform probability measure, so the weights sum to 1. */
struct nodes {
    struct point_list points;
    const double *weights;
};

/* What is to be integrated: products of the functions of a fit with this kernel and penalty. */
struct integrand {
    const struct kernel *kernel;
    double lambda;
    double accuracy; /* wanted of the log-determinant */
    size_t centres;  /* the most that those functions have */
};

/* The nodes that the job's options ask for. They may be the options' own, and not in the arena. */
cdpp_status dpp_nodes_choose(const cdpp_window *window, struct integrand integrand,
                             const struct job *job, struct arena *arena, struct nodes *nodes);

#endif
