/* All of the library's memory. An arena gathers allocations and frees them at once, so that code
 * can return early without leaking:
 *
 *     double *a = NEW(arena, double, n), *b = NEW(arena, double, n);
 *     TRY(arena->status);
 *
 * A zeroed arena is empty. One thread uses an arena at a time. */
#ifndef DPP_SUPPORT_ARENA_H
#define DPP_SUPPORT_ARENA_H

#include "support/error.h"

struct arena {
    struct arena_block *newest;
    cdpp_status status; /* of the first allocation that failed; later ones fail too */
};

/* Zeroed room for `count` items, aligned for any vector. NULL only on failure, even for none. */
void *dpp_arena_allocate(struct arena *arena, size_t count, size_t size);

/* As dpp_arena_allocate, holding a copy of `items`. */
void *dpp_arena_copy(struct arena *arena, const void *items, size_t count, size_t size);

/* Returns room for `needed` items that starts with the `*capacity` old ones. Room doubles, so what
 * is left behind in the arena is less than what is in use. */
void *dpp_arena_grow(struct arena *arena, void *items, size_t *capacity, size_t needed,
                     size_t size);

/* Moves all of `other` into `arena`, and leaves it empty. */
void dpp_arena_adopt(struct arena *arena, struct arena *other);

/* Frees everything, and leaves the arena empty. The arena may itself lie in that memory. */
void dpp_arena_free(struct arena *arena);

/* Frees the arena and returns `status`: `return dpp_arena_finish(&scratch, work(&scratch));` */
static inline cdpp_status dpp_arena_finish(struct arena *arena, cdpp_status status)
{
    dpp_arena_free(arena);
    return status;
}

/* A zeroed object of `size` bytes whose first member is an arena that owns the object, so that
 * dpp_arena_free(&object->arena) is its destructor. NULL on failure, with the message set. */
void *dpp_arena_object(size_t size);

#define NEW(arena, type, count) ((type *)dpp_arena_allocate(arena, count, sizeof(type)))
#define COPY(arena, type, items, count) ((type *)dpp_arena_copy(arena, items, count, sizeof(type)))

#endif
