/* Patterns gathered by window, so that what depends on a window alone is worked out once. */
#ifndef DPP_PATTERN_GROUPS_H
#define DPP_PATTERN_GROUPS_H

#include "pattern/dataset.h"

struct group {
    const cdpp_window *window;
    size_t count;
    size_t *members; /* indices of patterns, rising */
};

struct groups {
    struct group *items;
    size_t count;
};

cdpp_status dpp_group_by_window(struct patterns patterns, struct arena *arena,
                                struct groups *groups);

#endif
