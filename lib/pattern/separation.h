/* Patterns gathered by window, with the far parts of a window as windows of their own. */
#ifndef DPP_PATTERN_SEPARATION_H
#define DPP_PATTERN_SEPARATION_H

#include "pattern/groups.h"
#include "window/parts.h"

struct separation {
    struct patterns patterns; /* one for each part of each pattern that was given */
    size_t *origins;          /* the index of that pattern */
    struct groups groups;
    struct parts *parts;
    size_t window_count;
};

/* With parts as in dpp_parts_find. The patterns of a window form one group if their intensity is
 * `shared`, and otherwise one for each count, since the count is what sets a pattern's own. The
 * caller calls dpp_separation_release, even on failure. */
cdpp_status dpp_separate(struct patterns patterns, double gap, bool shared, struct arena *arena,
                         struct separation *separation);

void dpp_separation_release(struct separation *separation);

/* The points of each such group's largest pattern, summed, with windows left whole. The work that
 * patterns cannot share goes by it. */
cdpp_status dpp_separation_load(struct patterns patterns, bool shared, size_t *load);

#endif
