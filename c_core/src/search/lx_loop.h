/* The looped phonetic model (Merialdo): any string of phones, each diphone at its own cost.
 *
 * Its best path is what was said, whether or not that is on the list. So it is the yardstick for
 * the best word, and it tells speech from silence. */
#ifndef LX_LOOP_H
#define LX_LOOP_H

#include "lx_hmm.h"

/* The loop works on one array: a cost for being in each state, then one for leaving each, then one
 * for each junction. Junctions are the middles of phones, where diphones meet.
 *
 * Edges are grouped by where they lead: to each junction in turn, and then to each state. */
typedef struct {
    uint16_t from;
    uint8_t cost;
    uint8_t more; /* 0 on the last of its group */
} lx_loop_edge;

typedef struct {
    const lx_loop_edge *edges;
    uint32_t count;
} lx_loop_graph;

typedef struct {
    const lx_hmm *hmm;
    const lx_loop_graph *graph;
    lx_cost *values;
    int32_t lowest;        /* of the states' values; the next step takes it off them all */
    int32_t cost;          /* of the best path */
    int32_t silence_cost;  /* of the path that never leaves silence */
    uint32_t quiet_steps;  /* since the best path into silence got there */
    uint32_t speech_steps; /* at which the best path was not in silence */
} lx_loop;

bool lx_loop_load(lx_loop_graph *graph, lx_reader section);
bool lx_loop_valid(const lx_loop_graph *graph, const lx_hmm *hmm);

void lx_loop_init(lx_loop *loop, const lx_loop_graph *graph, const lx_hmm *hmm, lx_arena *arena);
void lx_loop_start(lx_loop *loop);

/* Sets the totals to 0, and leaves the paths as they are. */
static inline void lx_loop_forget(lx_loop *loop)
{
    loop->cost = loop->silence_cost = 0;
    loop->speech_steps = 0;
}

void lx_loop_step(lx_loop *loop, const lx_cost *costs);

/* For how many steps the best path has been silent. */
static inline uint32_t lx_loop_silent_for(const lx_loop *loop)
{
    return loop->values[LX_SILENCE_STATE] == loop->lowest ? loop->quiet_steps : 0;
}

/* How much better speech explains the audio so far than silence does. */
static inline int32_t lx_loop_evidence(const lx_loop *loop)
{
    return loop->silence_cost - loop->cost;
}

/* The same for the latest step alone, whose costs these are. */
static inline int32_t lx_loop_latest_evidence(const lx_loop *loop, const lx_cost *costs)
{
    return loop->hmm->transitions[LX_SILENCE_STATE].stay + costs[LX_SILENCE_STATE] - loop->lowest;
}

#endif
