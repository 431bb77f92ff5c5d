#define _DEFAULT_SOURCE /* for madvise */
#include "support/arena.h"

#include "support/numbers.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(__has_include)
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#endif
#endif
#ifndef ASAN_POISON_MEMORY_REGION
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#endif

enum {
    CACHE_LINE = 64, /* also the widest vector */
    HUGE_PAGE = 2 << 20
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

/* The slack that alignment leaves would hide a small overrun from AddressSanitizer. */
static void fence(const struct arena_block *block, const char *items, size_t bytes, size_t slack)
{
    size_t before = (size_t)(items - (const char *)(block + 1));
    ASAN_POISON_MEMORY_REGION(block + 1, before);
    ASAN_POISON_MEMORY_REGION(items + bytes, slack - before);
}

/* Faulting in small pages can take as long as the arithmetic on them. This is only advice. */
static void ask_for_huge_pages(void *start, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    madvise(start, bytes - bytes % HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)start, (void)bytes;
#endif
}

void *dpp_arena_allocate(struct arena *arena, size_t count, size_t size)
{
    if (arena->status != CDPP_OK)
        return NULL;
    if (count > PTRDIFF_MAX / 2 / max_size(size, 1))
        return refuse(arena, count, size);

    size_t bytes = count * size, alignment = bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE;
    struct arena_block *block = calloc(1, sizeof *block + alignment + bytes);
    if (!block)
        return refuse(arena, count, size);
    block->older = arena->newest;
    arena->newest = block;

    char *items = (char *)(block + 1);
    items += (alignment - (uintptr_t)items % alignment) % alignment;
    if (alignment == HUGE_PAGE)
        ask_for_huge_pages(items, bytes);
    fence(block, items, bytes, alignment);
    return items;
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
