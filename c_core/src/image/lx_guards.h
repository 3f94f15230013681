/* The user's own guards: an entry's or a meaning's threshold, and decoys. */
#ifndef LX_GUARDS_H
#define LX_GUARDS_H

#include "../base/lx_memory.h"

#define LX_DECOY 1001u /* a threshold that nothing reaches */

typedef struct {
    uint32_t row; /* as lx_nearest_row gives it */
    uint32_t threshold;
} lx_guard;

typedef struct {
    const lx_guard *rows; /* in rising order */
    uint32_t count;
} lx_guards;

static inline lx_guards lx_guards_in(lx_reader section)
{
    return (lx_guards){(const lx_guard *)section.at, (uint32_t)(section.left / sizeof(lx_guard))};
}

bool lx_guards_valid(const lx_guards *guards, uint32_t rows);

/* In thousandths; 0 for a row that has none. */
uint32_t lx_guard_threshold(const lx_guards *guards, uint32_t row);

#endif
