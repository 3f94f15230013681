/* Listed words one after another, in a stream of any length.
 *
 * Each step leaves a row of records in a ring: the best words that ended there. Before a row is
 * overwritten, the best path decides whether one of them was said, and paths that disagree go. */
#ifndef LX_CONNECTED_H
#define LX_CONNECTED_H

#include "../search/lx_loop.h"
#include "lx_hit.h"

#define LX_LINKED_ENDS 4 /* words of a step that may run straight into the next */

typedef struct {
    uint32_t word;
    int32_t cost;
} lx_record;

typedef struct {
    lx_record *records;
    uint16_t *previous; /* each record's history; kept apart, since a record would be padded */
    lx_junction junctions[1 + LX_LINKED_ENDS];
    size_t junction_count;
    lx_junction silence;  /* the best path that is between words */
    uint32_t quiet_steps; /* for which that has been the best of all */
    uint32_t decided_end; /* the step up to which all is decided, and the cost there */
    int32_t decided_cost;
} lx_connected;

void lx_connected_init(lx_connected *connected, lx_arena *arena);
void lx_connected_start(lx_connected *connected);

/* `loop` has just taken the same step. True if that decided a word. */
bool lx_connected_step(lx_connected *connected, lx_viterbi *search, const lx_loop *loop,
                       const lx_cost *costs, lx_hit *hit);

/* After the last step: the remaining words, one at each call, and then false. */
bool lx_connected_finish(lx_connected *connected, lx_viterbi *search, lx_hit *hit);

#endif
