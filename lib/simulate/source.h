/* The interacting part of a model, before any trend thins it, ready to be drawn on a region that
 * covers a window. A source never changes. */
#ifndef DPP_SIMULATE_SOURCE_H
#define DPP_SIMULATE_SOURCE_H

#include "geometry/frame.h"
#include "simulate/eigenbasis.h"
#include "simulate/torus.h"

enum method {
    NO_INTERACTION,
    ON_TORUS,
    IN_EIGENBASIS
};

struct source {
    struct arena arena;
    struct model *model;
    struct process process; /* its background includes what a torus leaves to Poisson */
    double rank;            /* about how many points a draw makes */
    double work;            /* about how many operations it takes */

    enum method method;
    struct frame frame;  /* a stationary model is drawn in mean spacings... */
    cdpp_window *domain; /* ...on this region */
    struct torus torus;
    struct eigenbasis basis;
};

/* It may leave a source in `*source` when it fails, and the caller frees that. */
cdpp_status dpp_source_create(const struct model *model, const cdpp_window *window,
                              const struct job *job, struct source **source);
void dpp_source_free(struct source *source);

/* With the kernel multiplied by `gain`. The points are in the data's units, and lie in `scratch`.
 */
cdpp_status dpp_source_draw(const struct source *source, double gain, cdpp_rng *rng,
                            const struct job *job, struct arena *scratch, struct matrix *points);

#endif
