#include "support/arena.h"

#include "support/numbers.h"

#include <stdlib.h>
#include <string.h>

enum {
    ALIGNMENT = 64 /* a cache line, and the widest vector */
};

struct arena_block {
    struct arena_block *older;
};

static void *refuse(struct arena *arena, size_t count, size_t size)
{
    arena->status = FAIL(CDPP_ERROR_MEMORY, "out of memory: could not allocate %.3g bytes",
                         (double)count * (double)size);
    return NULL;
}

void *dpp_arena_allocate(struct arena *arena, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct arena_block) + ALIGNMENT;
    if (arena->status != CDPP_OK)
        return NULL;
    if (count > (PTRDIFF_MAX - overhead) / max_size(size, 1))
        return refuse(arena, count, size);

    struct arena_block *block = calloc(1, overhead + count * size);
    if (!block)
        return refuse(arena, count, size);
    block->older = arena->newest;
    arena->newest = block;

    char *items = (char *)(block + 1);
    return items + (ALIGNMENT - (uintptr_t)items % ALIGNMENT) % ALIGNMENT;
}

void *dpp_arena_copy(struct arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = dpp_arena_allocate(arena, count, size);
    if (copy && count > 0)
        memcpy(copy, items, count * size);
    return copy;
}

void *dpp_arena_grow(struct arena *arena, void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    size_t room = max_size(needed, 2 * *capacity);
    void *grown = dpp_arena_allocate(arena, room, size);
    if (!grown)
        return NULL;
    if (items)
        memcpy(grown, items, *capacity * size);
    *capacity = room;
    return grown;
}

void dpp_arena_adopt(struct arena *arena, struct arena *other)
{
    while (other->newest) {
        struct arena_block *block = other->newest;
        other->newest = block->older;
        block->older = arena->newest;
        arena->newest = block;
    }
}

void dpp_arena_free(struct arena *arena)
{
    struct arena_block *block = arena->newest;
    *arena = (struct arena){0};
    while (block) {
        struct arena_block *older = block->older;
        free(block);
        block = older;
    }
}

void *dpp_arena_object(size_t size)
{
    struct arena arena = {0};
    struct arena *object = dpp_arena_allocate(&arena, 1, size);
    if (object)
        *object = arena;
    return object;
}
