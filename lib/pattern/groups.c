#include "pattern/groups.h"

enum {
    LOOK_BACK = 32 /* keeps the search linear; a window missed only starts a group of its own */
};

static size_t find_group(const struct groups *groups, const cdpp_window *window)
{
    for (size_t back = 1; back <= min_size(groups->count, LOOK_BACK); back++) {
        const cdpp_window *known = groups->items[groups->count - back].window;
        if (known == window || dpp_window_equal(known, window))
            return groups->count - back;
    }
    return groups->count;
}

cdpp_status dpp_group_by_window(struct patterns patterns, struct arena *arena,
                                struct groups *groups)
{
    size_t *group_of = NEW(arena, size_t, patterns.count),
           *members = NEW(arena, size_t, patterns.count);
    *groups = (struct groups){NEW(arena, struct group, patterns.count), 0};
    TRY(arena->status);

    for (size_t i = 0; i < patterns.count; i++) {
        group_of[i] = find_group(groups, patterns.items[i].window);
        if (group_of[i] == groups->count)
            groups->items[groups->count++].window = patterns.items[i].window;
        groups->items[group_of[i]].count++;
    }
    for (size_t g = 0; g < groups->count; g++) {
        groups->items[g].members = members;
        members += groups->items[g].count;
        groups->items[g].count = 0;
    }
    for (size_t i = 0; i < patterns.count; i++) {
        struct group *group = &groups->items[group_of[i]];
        group->members[group->count++] = i;
    }
    return CDPP_OK;
}
