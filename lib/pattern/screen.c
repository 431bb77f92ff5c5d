#include "pattern/screen.h"

#include <string.h>

/* A hash set of points. A slot holds an index plus one, or zero. */
struct point_set {
    const double *points;
    size_t dimension;
    uint32_t *slots;
    size_t capacity;
};

static uint64_t hash_point(const double *point, size_t dimension)
{
    uint64_t hash = 0;
    for (size_t k = 0; k < dimension; k++) {
        double value = point[k] == 0 ? 0 : point[k]; /* -0 is the same place */
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        hash ^= bits;
        for (int round = 0; round < 2; round++)
            hash = (hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return hash ^ hash >> 32;
}

static bool same_place(const double *x, const double *y, size_t dimension)
{
    for (size_t k = 0; k < dimension; k++)
        if (x[k] != y[k])
            return false;
    return true;
}

/* Returns the first point that was added at that place. */
static size_t add_point(struct point_set set, size_t index)
{
    size_t d = set.dimension;
    const double *point = set.points + index * d;
    size_t slot = (size_t)(hash_point(point, d) % set.capacity);
    for (; set.slots[slot]; slot = (slot + 1) % set.capacity)
        if (same_place(point, set.points + (set.slots[slot] - 1) * d, d))
            return set.slots[slot] - 1;
    set.slots[slot] = (uint32_t)(index + 1);
    return index;
}

static void note_fault(struct faults *faults, size_t index)
{
    if (faults->count++ == 0)
        faults->first = index;
}

cdpp_status dpp_screen(const cdpp_window *window, const double *points, size_t count,
                       struct arena *arena, struct screening *screening)
{
    size_t capacity = 2 * count + 1;
    struct point_set seen = {points, window->dimension, NEW(arena, uint32_t, capacity), capacity};
    *screening = (struct screening){.usable = NEW(arena, bool, count)};
    TRY(arena->status);
    for (size_t i = 0; i < count; i++) {
        if (!dpp_window_holds(window, points + i * window->dimension)) {
            note_fault(&screening->outside, i);
            continue;
        }
        size_t original = add_point(seen, i);
        screening->usable[i] = original == i;
        if (original == i)
            continue;
        if (screening->duplicates.count == 0)
            screening->original = original;
        note_fault(&screening->duplicates, i);
    }
    return CDPP_OK;
}
