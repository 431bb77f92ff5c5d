/* Into what tiles the patterns of one window are cut. */
#ifndef DPP_PROCESS_PLAN_H
#define DPP_PROCESS_PLAN_H

#include "pattern/tiler.h"
#include "process/region.h"

/* Parts of a window that are this far apart are independent. The slowest kernel, that of one ball
 * in the plane, leaves 1 - g under 1e-5 at 20 spacings. */
static inline double far_gap(const struct process *process)
{
    return 20 * local_unit(process);
}

struct plan {
    struct chart chart;
    const struct discretisation *discretisation;
    cdpp_window *window; /* in local coordinates; the plan's own hold */
    double mass;         /* the integral of J p, in local units; for a fit, only about that */
    struct grid grid;
};

/* For patterns of at most `points` points. The caller frees `plan->window`, even on failure. */
cdpp_status dpp_plan(struct chart chart, const cdpp_window *window, double points,
                     const struct discretisation *discretisation, struct plan *plan);

/* Whether even its least cut would give a tile, in local coordinates, too high an order. `plan` is
 * a struct plan. */
cdpp_status dpp_plan_is_too_large(const void *plan, const cdpp_window *tile, bool *answer);

/* Cuts a group's patterns by the grid, and further where a tile is crowded or too large. */
cdpp_status dpp_plan_tiles(const struct plan *plan, struct patterns patterns, struct group group,
                           struct arena *arena, struct tiles *tiles);

#endif
