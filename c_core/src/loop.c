#include "lx_fixed.h"
#include "lx_loop.h"

/* Far behind any path that matters, with room to add a step's costs in 16 bits. */
#define UNREACHED 30000

bool lx_loop_load(lx_loop_graph *graph, lx_reader section)
{
    const lx_loop_header *header = lx_read(&section, 1, sizeof *header);
    if (!header || header->junctions > LX_MAX_PHONES || header->phone_cost > LX_MAX_STEP_COST) {
        return false;
    }
    graph->header = header;
    graph->edges =
        lx_read(&section, (size_t)header->arrivals + header->departures, sizeof(lx_loop_edge));
    return lx_read_exactly(&section);
}

bool lx_loop_valid(const lx_loop_graph *graph, const lx_hmm *hmm)
{
    const lx_loop_header *header = graph->header;
    const size_t states = hmm->header->states, end = 2 * states + header->junctions;
    for (size_t i = 0; i < (size_t)header->arrivals + header->departures; i++) {
        const lx_loop_edge edge = graph->edges[i];
        const bool to_valid =
            i < header->arrivals ? edge.to >= 2 * states && edge.to < end : edge.to < states;
        if (!to_valid || edge.from < states || edge.from >= end) {
            return false;
        }
    }
    return true;
}

void lx_loop_init(lx_loop *loop, const lx_loop_graph *graph, const lx_hmm *hmm, lx_arena *arena)
{
    *loop = (lx_loop){.hmm = hmm, .graph = graph};
    loop->values =
        lx_take(arena, 2u * hmm->header->states + graph->header->junctions, sizeof(lx_cost));
}

void lx_loop_start(lx_loop *loop)
{
    for (size_t state = 0; state < loop->hmm->header->states; state++) {
        loop->values[state] = state == LX_SILENCE_STATE ? 0 : UNREACHED;
    }
    loop->cost = loop->silence_cost = 0;
    loop->quiet_steps = loop->speech_steps = 0;
}

static void relax(lx_cost *values, const lx_loop_edge *edges, size_t count, int32_t cost)
{
    for (const lx_loop_edge *edge = edges; edge < edges + count; edge++) {
        values[edge->to] = (lx_cost)lx_min(values[edge->to], values[edge->from] + cost);
    }
}

void lx_loop_step(lx_loop *loop, const lx_cost *costs)
{
    const lx_loop_header *header = loop->graph->header;
    const lx_transition *transitions = loop->hmm->transitions;
    const size_t states = loop->hmm->header->states;
    lx_cost *values = loop->values;

    for (size_t state = 0; state < states; state++) {
        values[states + state] = (lx_cost)(values[state] + transitions[state].leave);
        values[state] = (lx_cost)(values[state] + transitions[state].stay);
    }
    for (size_t junction = 0; junction < header->junctions; junction++) {
        values[2 * states + junction] = UNREACHED;
    }
    const lx_cost staying_silent = values[LX_SILENCE_STATE];
    relax(values, loop->graph->edges, header->arrivals, header->phone_cost);
    relax(values, loop->graph->edges + header->arrivals, header->departures, 0);
    loop->quiet_steps = values[LX_SILENCE_STATE] < staying_silent ? 1 : loop->quiet_steps + 1;

    int32_t lowest = INT32_MAX;
    for (size_t state = 0; state < states; state++) {
        values[state] = (lx_cost)(values[state] + costs[state]);
        lowest = lx_min(lowest, values[state]);
    }
    for (size_t state = 0; state < states; state++) {
        values[state] = (lx_cost)lx_min(values[state] - lowest, UNREACHED);
    }
    loop->cost += lowest;
    loop->silence_cost += transitions[LX_SILENCE_STATE].stay + costs[LX_SILENCE_STATE];
    loop->speech_steps += values[LX_SILENCE_STATE] > 0;
}
