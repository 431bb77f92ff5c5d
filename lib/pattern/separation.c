#include "pattern/separation.h"

#include <stdlib.h>
#include <string.h>

/* Deals a pattern's points among the parts. Part i goes to `items[i * stride]`. */
static cdpp_status deal(const struct pattern *pattern, const struct parts *parts,
                        struct arena *arena, struct pattern *items, size_t stride)
{
    if (parts->count == 1) {
        *items = *pattern;
        return CDPP_OK;
    }
    size_t *homes = NEW(arena, size_t, pattern->count), *ends = NEW(arena, size_t, parts->count);
    double *points = NEW(arena, double, 2 * pattern->count);
    TRY(arena->status);
    for (size_t i = 0; i < pattern->count; i++) {
        homes[i] = dpp_parts_locate(parts, pattern->points + 2 * i);
        items[homes[i] * stride].count++;
    }
    for (size_t p = 0, first = 0; p < parts->count; first += items[p++ * stride].count) {
        items[p * stride].window = parts->items[p];
        items[p * stride].points = points + 2 * first;
        ends[p] = first;
    }
    for (size_t i = 0; i < pattern->count; i++)
        memcpy(points + 2 * ends[homes[i]]++, pattern->points + 2 * i, 2 * sizeof *points);
    return CDPP_OK;
}

struct counted {
    size_t count, index;
};

static int compare_counted(const void *first, const void *second)
{
    const struct counted *a = first, *b = second;
    return a->count != b->count ? (a->count > b->count) - (a->count < b->count)
                                : (a->index > b->index) - (a->index < b->index);
}

static cdpp_status sort_by_count(struct patterns patterns, struct group group, struct arena *arena)
{
    struct counted *sorted = NEW(arena, struct counted, group.count);
    TRY(arena->status);
    for (size_t m = 0; m < group.count; m++)
        sorted[m] = (struct counted){patterns.items[group.members[m]].count, group.members[m]};
    qsort(sorted, group.count, sizeof *sorted, compare_counted);
    for (size_t m = 0; m < group.count; m++)
        group.members[m] = sorted[m].index;
    return CDPP_OK;
}

static cdpp_status fill(struct patterns patterns, struct groups windows, size_t count, bool shared,
                        struct arena *arena, struct separation *separation)
{
    struct pattern *items = NEW(arena, struct pattern, count);
    size_t *indices = NEW(arena, size_t, count), first = 0;
    separation->origins = NEW(arena, size_t, count);
    separation->patterns = (struct patterns){items, count};
    struct groups *groups = &separation->groups;
    groups->items = NEW(arena, struct group, count);
    TRY(arena->status);
    for (size_t w = 0; w < windows.count; w++) {
        struct group group = windows.items[w];
        const struct parts *parts = &separation->parts[w];
        if (!shared)
            TRY(sort_by_count(patterns, group, arena));
        for (size_t m = 0; m < group.count; m++)
            TRY(deal(&patterns.items[group.members[m]], parts, arena, items + first + m,
                     group.count));
        for (size_t i = 0; i < parts->count * group.count; i++, first++) {
            const size_t *member = &group.members[i % group.count];
            separation->origins[first] = *member;
            indices[first] = first;
            if (member == group.members ||
                (!shared && patterns.items[member[0]].count != patterns.items[member[-1]].count))
                groups->items[groups->count++] =
                    (struct group){parts->items[i / group.count], 0, indices + first};
            groups->items[groups->count - 1].count++;
        }
    }
    return CDPP_OK;
}

cdpp_status dpp_separate(struct patterns patterns, double gap, bool shared, struct arena *arena,
                         struct separation *separation)
{
    struct groups windows;
    *separation = (struct separation){0};
    TRY(dpp_group_by_window(patterns, arena, &windows));
    separation->parts = NEW(arena, struct parts, windows.count);
    TRY(arena->status);
    separation->window_count = windows.count;
    size_t count = 0;
    for (size_t w = 0; w < windows.count; w++) {
        TRY(dpp_parts_find(windows.items[w].window, gap, arena, &separation->parts[w]));
        count += separation->parts[w].count * windows.items[w].count;
    }
    return fill(patterns, windows, count, shared, arena, separation);
}

void dpp_separation_release(struct separation *separation)
{
    for (size_t w = 0; w < separation->window_count; w++)
        dpp_parts_release(&separation->parts[w]);
}

cdpp_status dpp_separation_load(struct patterns patterns, bool shared, size_t *load)
{
    struct arena scratch = {0};
    struct groups windows;
    cdpp_status status = dpp_group_by_window(patterns, &scratch, &windows);
    *load = 0;
    for (size_t w = 0; status == CDPP_OK && w < windows.count; w++) {
        struct group group = windows.items[w];
        status = sort_by_count(patterns, group, &scratch);
        for (size_t m = 0; m < group.count; m++) {
            size_t count = patterns.items[group.members[m]].count;
            if (m + 1 == group.count ||
                (!shared && count < patterns.items[group.members[m + 1]].count))
                *load += count;
        }
    }
    return dpp_arena_finish(&scratch, status);
}
