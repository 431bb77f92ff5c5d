/* Drawing a process in the rest of a window, given what was seen: whole, or tile after tile. */
#ifndef DPP_SAMPLER_COMPLETION_H
#define DPP_SAMPLER_COMPLETION_H

#include "sampler/tile_given.h"

/* Once prepared, it neither moves nor changes. */
struct completion {
    const cdpp_window *target;
    double points, memory; /* about how many points a draw makes, and doubles it needs */
    bool tiled;

    /* The points lie in `scratch`. Some may lie outside the rest, by rounding if not by design. */
    cdpp_status (*draw)(const struct completion *completion, cdpp_rng *rng, const struct job *job,
                        struct arena *scratch, struct matrix *points);

    struct layout layout;
    struct discretisation discretisation;
    struct tile_given whole;   /* if there is one tile */
    struct neighbours corners; /* otherwise, the tiles' lower ones... */
    double longest[3];         /* ...and their longest sides */
};

/* Fills a zeroed completion, in `arena`. It borrows the process, which interacts, and the target.
 */
cdpp_status dpp_completion_prepare(const struct process *process,
                                   const struct observation *observation, const struct job *job,
                                   struct arena *arena, struct completion *completion);

#endif
