/* The interacting part of a process, before any trend thins it, ready to be drawn on a region that
 * covers a window. A base never changes. */
#ifndef DPP_SAMPLER_BASE_SAMPLER_H
#define DPP_SAMPLER_BASE_SAMPLER_H

#include "process/process.h"
#include "sampler/eigenbasis.h"
#include "sampler/tiled.h"
#include "sampler/torus.h"
#include "window/frame.h"

enum method {
    NO_INTERACTION,
    ON_TORUS,
    IN_EIGENBASIS,
    IN_TILES,
    IN_PARTS,
    THROUGH_MAP /* whose one part is the image */
};

struct base_sampler {
    struct arena arena;
    cdpp_window *window;
    struct process process; /* its background includes what the method leaves to Poisson */
    double rank;            /* about how many points a draw makes */
    double work;            /* about how many operations it takes */
    double highest_gain;    /* that a trend may ask for */
    bool tiled;             /* here or in some part, so that draws are not exact */

    enum method method;
    struct frame frame;  /* a stationary model is drawn in mean spacings... */
    cdpp_window *domain; /* ...on this region */
    struct torus torus;
    struct eigenbasis basis;
    struct tiled tiles;
    struct base_sampler **parts;
    size_t part_count;
};

/* For a process whose trend was fitted in `fitted`, and whose rasters outlive the base. It may
 * leave a base in `*base` when it fails, and the caller frees that. */
cdpp_status dpp_base_sampler_create(const struct process *process, const cdpp_window *fitted,
                                    const cdpp_window *window, const struct job *job,
                                    struct base_sampler **base);
void dpp_base_sampler_free(struct base_sampler *base);

/* The same for a part or an image of a window, whose highest gain is known. */
cdpp_status dpp_base_sampler_derive(const struct process *process, double gain,
                                    const cdpp_window *window, const struct job *job,
                                    struct base_sampler **base);

/* About how many doubles a draw at that gain needs. */
double dpp_base_sampler_memory(const struct base_sampler *base, double gain);

/* With the kernel multiplied by `gain`. The caller may tell by what `thinning` it will keep the
 * points: where that is far below the gain, a large draw saves work by a lower gain. The points are
 * in the data's units, and lie in `scratch`. */
cdpp_status dpp_base_sampler_draw(const struct base_sampler *base, double gain,
                                  struct field thinning, cdpp_rng *rng, const struct job *job,
                                  struct arena *scratch, struct drawn *drawn);

#endif
