/* Cutting a window in two, with its patterns. In 1 to 3 dimensions. */
#ifndef DPP_SIMULATE_HALVES_H
#define DPP_SIMULATE_HALVES_H

#include "pattern/groups.h"

/* A half with no volume has no window, and no patterns. */
struct halves {
    cdpp_window *windows[2];
    struct patterns patterns; /* the group's in the first window, and then in the second */
};

/* Cuts across the longest side, near its middle, where the window is narrow. The patterns lie in
 * `arena`. The caller calls dpp_halves_release, even on failure. */
cdpp_status dpp_halves_cut(struct patterns patterns, const struct group *group, struct arena *arena,
                           struct halves *halves);

void dpp_halves_release(struct halves *halves);

#endif
