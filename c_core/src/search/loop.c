#include "../base/lx_fixed.h"
#include "lx_loop.h"

/* Far behind any path that matters, with room to add a step's costs in 16 bits. */
#define UNREACHED 30000

bool lx_loop_load(lx_loop_graph *graph, lx_reader section)
{
    graph->count = (uint32_t)(section.left / sizeof(lx_loop_edge));
    graph->edges = lx_read(&section, graph->count, sizeof(lx_loop_edge));
    return graph->count > 0;
}

bool lx_loop_valid(const lx_loop_graph *graph, const lx_hmm *hmm)
{
    const size_t states = hmm->header->states, phones = hmm->header->phones;
    size_t groups = 0;
    for (const lx_loop_edge *edge = graph->edges; edge < graph->edges + graph->count; edge++) {
        if (edge->from < states || edge->from >= 2 * states + (groups < phones ? 0 : phones)) {
            return false;
        }
        groups += !edge->more;
    }
    return groups == phones + states;
}

void lx_loop_init(lx_loop *loop, const lx_loop_graph *graph, const lx_hmm *hmm, lx_arena *arena)
{
    *loop = (lx_loop){.hmm = hmm, .graph = graph};
    loop->values = lx_take(arena, 2u * hmm->header->states + hmm->header->phones, sizeof(lx_cost));
}

void lx_loop_start(lx_loop *loop)
{
    for (size_t state = 0; state < loop->hmm->header->states; state++) {
        loop->values[state] = state == LX_SILENCE_STATE ? 0 : UNREACHED;
    }
    loop->lowest = loop->cost = loop->silence_cost = 0;
    loop->quiet_steps = loop->speech_steps = 0;
}

/* The least of `best` and of a group's edges. Moves *edge on to the next group. */
static inline int32_t cheapest(const lx_cost *values, const lx_loop_edge **edge, int32_t best)
{
    const lx_loop_edge *next = *edge;
    do {
        best = lx_min(best, values[next->from] + next->cost);
    } while (next++->more);
    *edge = next;
    return best;
}

void lx_loop_step(lx_loop *loop, const lx_cost *costs)
{
    const lx_transition *transitions = loop->hmm->transitions;
    const size_t states = loop->hmm->header->states, phones = loop->hmm->header->phones;
    const lx_loop_edge *edge = loop->graph->edges;
    lx_cost *values = loop->values;

    for (size_t state = 0; state < states; state++) {
        const int32_t value = lx_min(values[state] - loop->lowest, UNREACHED);
        values[states + state] = (lx_cost)(value + transitions[state].leave);
        values[state] = (lx_cost)(value + transitions[state].stay);
    }
    for (size_t phone = 0; phone < phones; phone++) {
        values[2 * states + phone] = (lx_cost)cheapest(values, &edge, UNREACHED);
    }
    const int32_t staying_silent = values[LX_SILENCE_STATE] + costs[LX_SILENCE_STATE];
    int32_t lowest = INT32_MAX;
    for (size_t state = 0; state < states; state++) {
        const int32_t value = cheapest(values, &edge, values[state]) + costs[state];
        LX_ASSERT(value >= 0 && value <= UINT16_MAX);
        values[state] = (lx_cost)value;
        lowest = lx_min(lowest, value);
    }
    loop->lowest = lowest;
    loop->cost += lowest;
    loop->silence_cost += transitions[LX_SILENCE_STATE].stay + costs[LX_SILENCE_STATE];
    loop->quiet_steps = values[LX_SILENCE_STATE] < staying_silent ? 1 : loop->quiet_steps + 1;
    loop->speech_steps += values[LX_SILENCE_STATE] > lowest;
}
