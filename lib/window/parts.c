#include "window/parts.h"

#include "window/polygon.h"

#include <stdlib.h>
#include <string.h>

/* A ring, and how far it extends along the axis in hand. */
struct extent {
    double lower, upper; /* `lower` comes first, for compare_numbers */
    size_t ring;
};

struct splitting {
    struct rings rings;
    double gap;
    struct arena *arena;
    struct parts *parts;
};

static cdpp_status make_room(struct arena *arena, struct parts *parts)
{
    cdpp_window **items =
        dpp_arena_grow(arena, parts->items, &parts->capacity, parts->count + 1, sizeof(void *));
    TRY(arena->status);
    parts->items = items;
    return CDPP_OK;
}

static cdpp_status add_part(const struct splitting *splitting, const struct extent *extents,
                            size_t count, struct arena *scratch)
{
    struct rings all = splitting->rings;
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += all.starts[extents[i].ring + 1] - all.starts[extents[i].ring];
    struct rings own = dpp_rings_new(scratch, size, count);
    TRY(scratch->status);
    for (; own.count < count; own.count++) {
        const size_t *ends = all.starts + extents[own.count].ring;
        memcpy(own.vertices + rings_size(own), all.vertices + ends[0],
               (ends[1] - ends[0]) * sizeof *own.vertices);
        own.starts[own.count + 1] = rings_size(own) + ends[1] - ends[0];
    }
    struct parts *parts = splitting->parts;
    TRY(make_room(splitting->arena, parts));
    TRY(dpp_polygon_from(own, &parts->items[parts->count]));
    parts->count += parts->items[parts->count] != NULL;
    return CDPP_OK;
}

static void sort_along(struct rings rings, size_t axis, struct extent *extents, size_t count)
{
    for (struct extent *extent = extents; extent < extents + count; extent++) {
        *extent = (struct extent){INFINITY, -INFINITY, extent->ring};
        for (size_t i = rings.starts[extent->ring]; i < rings.starts[extent->ring + 1]; i++) {
            extent->lower = lesser(extent->lower, rings.vertices[i].at[axis]);
            extent->upper = greater(extent->upper, rings.vertices[i].at[axis]);
        }
    }
    qsort(extents, count, sizeof *extents, compare_numbers);
}

/* How many of the sorted extents come before the first gap. */
static size_t count_before_gap(const struct extent *extents, size_t count, double gap)
{
    size_t taken = 1;
    for (double end = extents[0].upper; taken < count && extents[taken].lower <= end + gap; taken++)
        end = greater(end, extents[taken].upper);
    return taken;
}

/* `other_is_done` once the other axis is known to have no gap. */
static cdpp_status split(const struct splitting *splitting, struct extent *extents, size_t count,
                         size_t axis, bool other_is_done)
{
    sort_along(splitting->rings, axis, extents, count);
    if (other_is_done && count_before_gap(extents, count, splitting->gap) == count) {
        struct arena scratch = {0};
        if (count == splitting->rings.count)
            return CDPP_OK;
        return dpp_arena_finish(&scratch, add_part(splitting, extents, count, &scratch));
    }
    for (size_t first = 0, size = 0; first < count; first += size) {
        size = count_before_gap(extents + first, count - first, splitting->gap);
        TRY(split(splitting, extents + first, size, !axis, true));
    }
    return CDPP_OK;
}

cdpp_status dpp_parts_find(const cdpp_window *window, double gap, struct arena *arena,
                           struct parts *parts)
{
    *parts = (struct parts){0};
    if (window->polygon && window->polygon->rings.count > 1) {
        struct splitting splitting = {window->polygon->rings, gap, arena, parts};
        struct extent *extents = NEW(arena, struct extent, splitting.rings.count);
        TRY(arena->status);
        for (size_t i = 0; i < splitting.rings.count; i++)
            extents[i].ring = i;
        TRY(split(&splitting, extents, splitting.rings.count, 0, false));
    }
    if (parts->count > 0)
        return CDPP_OK;
    TRY(make_room(arena, parts));
    parts->items[parts->count++] = dpp_window_retain(window);
    return CDPP_OK;
}

void dpp_parts_release(struct parts *parts)
{
    for (size_t i = 0; i < parts->count; i++)
        cdpp_window_free(parts->items[i]);
    *parts = (struct parts){0};
}

size_t dpp_parts_locate(const struct parts *parts, const double *point)
{
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < parts->count && least > 0; i++) {
        const cdpp_window *part = parts->items[i];
        double distance = 0;
        for (size_t k = 0; k < part->dimension; k++)
            distance += fabs(point[k] - clamp(point[k], part->lower[k], part->upper[k]));
        nearest = distance < least ? i : nearest;
        least = lesser(least, distance);
    }
    return nearest;
}
