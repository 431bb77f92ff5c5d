/* Simulating whole datasets in the windows of a given one, many times over.
 *
 * An exact draw of a DPP costs the cube of its points, so where the model allows it, large or thin
 * windows are cut into tiles, each drawn exactly and apart from the others. The data are cut alike.
 */
#ifndef DPP_SIMULATE_REPLICATOR_H
#define DPP_SIMULATE_REPLICATOR_H

#include "model/model.h"

/* A zeroed replicator is blank. */
struct replicator {
    struct arena arena;
    struct patterns data;            /* with tiles as patterns */
    const struct sampler **samplers; /* one for each of those */
    double work, memory;             /* about how many operations and doubles a dataset takes */
    bool tiled;

    /* These two are set before preparing. */
    bool may_leave_out; /* some tiles, where that saves much */
    double budget;      /* tiles are halved towards so much work, unless this is 0 */

    struct holding *holdings;
};

/* Free it even if this fails. It borrows the patterns. */
cdpp_status dpp_replicator_prepare(const struct model *model, struct patterns patterns,
                                   const struct job *job, struct replicator *replicator);
void dpp_replicator_free(struct replicator *replicator);

/* Keeps so many of the data's patterns or tiles, chosen at random but always alike. */
cdpp_status dpp_replicator_subsample(struct replicator *replicator, size_t count);

/* A stream for each of `count` datasets, in the replicator's arena. NULL if that fails. */
cdpp_rng *dpp_replicator_streams(struct replicator *replicator, uint64_t seed, size_t count);

/* The patterns lie in `arena`. */
cdpp_status dpp_replicator_draw(const struct replicator *replicator, cdpp_rng *rng,
                                const struct job *job, struct arena *arena,
                                struct patterns *patterns);

#endif
