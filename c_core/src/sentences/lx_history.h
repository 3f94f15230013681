/* The words that paths have passed, in a fixed number of records. Paths share the records of their
 * common beginning, and those that no token leads back to are used again.
 *
 * Where two paths meet in one state, Viterbi drops the worse. From there on they would have been
 * the same, so what it lost by is its margin for the whole sentence. If it meant something else,
 * such as "sixty" for "sixteen", the winner keeps that margin, and its record keeps the loser's. */
#ifndef LX_HISTORY_H
#define LX_HISTORY_H

#include "../search/lx_viterbi.h"

#define LX_NO_RECORD LX_RECORD_MASK
#define LX_NO_ARC    UINT32_MAX

/* Above its record, a token's history has the closeness of the closest call in the present word: 0
 * for a margin of LX_CLEAR_MARGIN or more, and 1 more for each nat less. */
#define LX_CLOSENESS_SHIFT 11
#define LX_CLEAR_MARGIN    (31 * LX_COST_PER_NAT)

typedef struct {
    uint32_t arc;      /* LX_NO_ARC in the record that a path begins with */
    uint16_t call;     /* inside which the arc was taken, or LX_NO_CALL */
    uint16_t previous; /* or LX_NO_RECORD; in a free record, the next free one */
    uint16_t sense;    /* a hash of the slots' values so far */
    uint16_t wording;  /* a hash of the words so far */
    uint16_t rival;    /* the best record that lost to this one, or LX_NO_RECORD */
    uint8_t rival_lag; /* in nats: how far behind the best of all paths that one lost */
    uint8_t closeness; /* of the call between `previous` and its rival, on the way to this record */
} lx_word_record;

struct lx_history {
    lx_word_record *records;
    uint16_t *starts; /* for each, the step at which its path began */
    uint8_t *in_use;
    uint16_t capacity, free_count, first_free;
};

void lx_history_init(lx_history *history, uint32_t capacity, lx_arena *arena);

/* Frees the records that no token needs. */
void lx_history_collect(lx_history *history, const lx_viterbi *search);

/* LX_NO_RECORD if none is free. `step` counts only where there is no previous record. */
uint16_t lx_history_add(lx_history *history, lx_word_record record, uint32_t step);

/* A token's history with a record of its own, which may get another rival; or LX_NO_RECORD. */
uint16_t lx_history_fork(lx_history *history, uint32_t token_history);

/* As `meet` in lx_copies. */
uint16_t lx_history_meet(lx_history *history, uint32_t winner, uint32_t loser, int32_t behind,
                         int32_t lag);

static inline int32_t lx_margin_of(uint32_t closeness)
{
    return LX_CLEAR_MARGIN - (int32_t)closeness * LX_COST_PER_NAT;
}

#endif
