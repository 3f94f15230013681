/* The words that paths have passed, in a fixed number of records. Paths share the records of their
 * common beginning, and those that no token leads back to are used again. */
#ifndef LX_HISTORY_H
#define LX_HISTORY_H

#include "../search/lx_viterbi.h"

#define LX_NO_RECORD UINT16_MAX
#define LX_NO_ARC    UINT32_MAX

typedef struct {
    uint32_t arc;      /* LX_NO_ARC in the record that a path begins with */
    uint16_t call;     /* inside which the arc was taken, or LX_NO_CALL */
    uint16_t previous; /* or LX_NO_RECORD; in a free record, the next free one */
} lx_record;

typedef struct {
    lx_record *records;
    uint16_t *starts; /* for each, the step at which its path began */
    uint8_t *in_use;
    uint16_t capacity, free_count, first_free;
} lx_history;

void lx_history_init(lx_history *history, uint32_t capacity, lx_arena *arena);

/* Frees the records that no token needs. */
void lx_history_collect(lx_history *history, const lx_viterbi *search);

/* LX_NO_RECORD if none is free. `step` counts only where there is no previous record. */
uint16_t lx_history_add(lx_history *history, lx_record record, uint32_t step);

#endif
