/* A model, ready to be drawn in one window. Threads may share it. */
#ifndef DPP_MODEL_SAMPLER_H
#define DPP_MODEL_SAMPLER_H

#include "pattern/dataset.h"
#include "support/job.h"

struct model;

/* The first member of every sampler, which dpp_sampler_create allocates whole. */
struct sampler {
    struct arena arena;
    struct model *model;
    cdpp_window *window;

    /* The pattern has the sampler's window, and its points lie in `arena`. */
    cdpp_status (*draw)(const struct sampler *sampler, cdpp_rng *rng, const struct job *job,
                        struct arena *arena, struct pattern *pattern);
    void (*release)(struct sampler *sampler); /* what it holds outside its arena; may be NULL */

    double points, memory, work; /* about how many points, doubles and operations a draw takes */
    bool exact;                  /* no tiles and no Markov chain stand in for the true law */
    bool parallel;               /* one draw can use all the job's threads */
    atomic_bool unmixed;         /* some draw's chain was stopped before it had mixed */
};

/* Where to draw. For a tile, `cell` is the box of the grid that holds it, and `twin` is NULL or the
 * sampler of an earlier tile. That outlives the new one's draws, so they may share a set-up. */
struct site {
    const cdpp_window *window, *cell;
    const struct sampler *twin;
};

/* A zeroed sampler of `size` bytes that holds the model and the window, and is left in `*sampler`.
 * NULL if memory runs out. */
void *dpp_sampler_create(size_t size, const struct model *model, const cdpp_window *window,
                         struct sampler **sampler);
void dpp_sampler_free(struct sampler *sampler);

/* Sets `unmixed`, which is all that a draw may change. */
void dpp_sampler_doubt(const struct sampler *sampler);
extern const char dpp_unmixed_warning[];

#endif
