/* Walking through memory: reading an image within bounds, and sharing out the caller's RAM. */
#ifndef LX_MEMORY_H
#define LX_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lx_assert.h"

#ifdef _MSC_VER /* which knows C99's keyword only with /std:c11 */
#define LX_RESTRICT __restrict
#else
#define LX_RESTRICT restrict
#endif

/* What is left to read of a section. After a read that fails, `at` is null and all reads fail. */
typedef struct {
    const uint8_t *at;
    size_t left;
} lx_reader;

/* The next `count` items, which are padded to 4 bytes. Null if they are not all there. */
const void *lx_read(lx_reader *reader, size_t count, size_t item_size);

static inline bool lx_read_exactly(const lx_reader *reader)
{
    return reader->at && reader->left == 0;
}

/* The core asks no more of the C library than it must. */
static inline bool lx_same_text(const char *a, const char *b)
{
    for (; *a && *a == *b; a++, b++) {
    }
    return *a == *b;
}

/* With a null base an arena only counts, so one function both measures and lays out. */
typedef struct {
    uint8_t *base;
    size_t used;
} lx_arena;

#define LX_ARENA_ALIGNMENT 8u

static inline void *lx_take(lx_arena *arena, size_t count, size_t item_size)
{
    LX_ASSERT((uintptr_t)arena->base % LX_ARENA_ALIGNMENT == 0);
    uint8_t *taken = arena->base ? arena->base + arena->used : NULL;
    arena->used += (count * item_size + LX_ARENA_ALIGNMENT - 1) & ~(size_t)(LX_ARENA_ALIGNMENT - 1);
    return taken;
}

#endif
