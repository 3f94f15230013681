/* Forced alignment: exact Viterbi over the graph of one transcript. */
#include <math.h>
#include <stdlib.h>

#include "training.h"

typedef struct {
    float *slot_cost, *node_cost;
    uint8_t *entered; /* frames x slots: whether the best path came from another slot */
    int32_t *arrival; /* frames x nodes: the arc that reached the node best after that frame */
} trellis;

static void advance(const lxh_graph *graph, const trellis *t, const float *costs, size_t frame)
{
    uint8_t *entered = t->entered + frame * (size_t)graph->first_slot[graph->arcs];
    for (size_t arc = 0; arc < graph->arcs; arc++) {
        float entering = t->node_cost[graph->source[arc]] + graph->arc_cost[arc];
        for (int32_t slot = graph->first_slot[arc]; slot < graph->first_slot[arc + 1]; slot++) {
            const int32_t state = graph->state[slot];
            const float before = t->slot_cost[slot], staying = before + graph->stay_cost[state];
            entered[slot] = entering < staying;
            t->slot_cost[slot] = (entering < staying ? entering : staying) + costs[state];
            entering = before + graph->leave_cost[state];
        }
    }
    for (size_t node = 0; node < graph->nodes; node++) {
        t->node_cost[node] = INFINITY;
    }
    for (size_t arc = 0; arc < graph->arcs; arc++) {
        const int32_t last = graph->first_slot[arc + 1] - 1, node = graph->target[arc];
        const float leaving = t->slot_cost[last] + graph->leave_cost[graph->state[last]];
        if (leaving < t->node_cost[node]) {
            t->node_cost[node] = leaving;
            t->arrival[frame * graph->nodes + (size_t)node] = (int32_t)arc;
        }
    }
}

static void trace_back(const lxh_graph *graph, const trellis *t, size_t frames, int32_t *path)
{
    const size_t slots = (size_t)graph->first_slot[graph->arcs];
    int32_t node = (int32_t)graph->nodes - 1;
    while (frames > 0) {
        const int32_t arc = t->arrival[(frames - 1) * graph->nodes + (size_t)node];
        for (int32_t slot = graph->first_slot[arc + 1] - 1; slot >= graph->first_slot[arc];) {
            path[--frames] = slot;
            slot -= t->entered[frames * slots + (size_t)slot];
        }
        node = graph->source[arc];
    }
}

double lxh_align(const lxh_graph *graph, const float *costs, size_t frames, size_t states,
                 int32_t *path)
{
    const size_t slots = (size_t)graph->first_slot[graph->arcs];
    const trellis t = {malloc(slots * sizeof(float)), malloc(graph->nodes * sizeof(float)),
                       malloc(frames * slots + 1),
                       malloc((frames + 1) * graph->nodes * sizeof(int32_t))};
    double total = NAN;
    if (t.slot_cost && t.node_cost && t.entered && t.arrival) {
        for (size_t slot = 0; slot < slots; slot++) {
            t.slot_cost[slot] = INFINITY;
        }
        for (size_t node = 0; node < graph->nodes; node++) {
            t.node_cost[node] = node == 0 ? 0 : INFINITY;
        }
        for (size_t frame = 0; frame < frames; frame++) {
            advance(graph, &t, costs + frame * states, frame);
        }
        total = t.node_cost[graph->nodes - 1];
        if (isfinite(total)) {
            trace_back(graph, &t, frames, path);
        }
    }
    free(t.slot_cost);
    free(t.node_cost);
    free(t.entered);
    free(t.arrival);
    return total;
}
