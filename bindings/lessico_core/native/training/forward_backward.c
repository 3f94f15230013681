/* The Forward-Backward algorithm over the graph of one transcript.
 *
 * The forward pass keeps, for each slot and frame, its probability and the share of that which
 * has just come in. The backward pass then only hands each frame's occupancy back along those
 * shares: it needs no densities, and cannot overflow. */
#include <math.h>
#include <stdlib.h>

#include "training.h"

typedef struct {
    const lxh_graph *graph;
    size_t slots;
    double *stay, *leave, *density; /* of each state */
    double *arc_chance;
    double *forward, *entered; /* frames x slots */
    double *node;              /* (frames + 1) x nodes: what has reached each before that frame */
    double *later, *now;       /* occupancy of each slot */
    double *through;           /* occupancy that passes each node between two frames */
} trellis;

static double leaving(const trellis *t, size_t frame, size_t arc)
{
    const size_t last = (size_t)t->graph->first_slot[arc + 1] - 1;
    return t->forward[frame * t->slots + last] * t->leave[t->graph->state[last]];
}

/* Returns the sum by which the frame was scaled down. */
static double step_forward(const trellis *t, size_t frame)
{
    const lxh_graph *graph = t->graph;
    double *forward = t->forward + frame * t->slots, *node = t->node + frame * graph->nodes;
    double sum = 0;
    for (size_t arc = 0; arc < graph->arcs; arc++) {
        double entering = node[graph->source[arc]] * t->arc_chance[arc];
        for (int32_t slot = graph->first_slot[arc]; slot < graph->first_slot[arc + 1]; slot++) {
            const int32_t state = graph->state[slot];
            const double before = frame ? (forward - t->slots)[slot] : 0;
            const double both = entering + before * t->stay[state];
            t->entered[frame * t->slots + (size_t)slot] = both > 0 ? entering / both : 0;
            sum += forward[slot] = both * t->density[state];
            entering = before * t->leave[state];
        }
    }
    for (size_t slot = 0; slot < t->slots; slot++) {
        /* Flushing what is about to underflow keeps the arithmetic fast. */
        forward[slot] = forward[slot] > sum * 1e-250 ? forward[slot] / sum : 0;
    }
    for (size_t arc = 0; arc < graph->arcs; arc++) {
        node[graph->nodes + (size_t)graph->target[arc]] += leaving(t, frame, arc);
    }
    return sum;
}

static void step_back(trellis *t, size_t frame, float *occupancy, float *visits)
{
    const lxh_graph *graph = t->graph;
    const double *reached = t->node + (frame + 1) * graph->nodes;
    for (size_t arc = 0; arc < graph->arcs; arc++) {
        const int32_t node = graph->target[arc];
        if (t->through[node] > 0) {
            t->now[graph->first_slot[arc + 1] - 1] +=
                t->through[node] * (leaving(t, frame, arc) / reached[node]);
        }
    }
    for (size_t node = 0; node < graph->nodes; node++) {
        t->through[node] = 0;
    }
    double *earlier = t->later;
    for (size_t arc = 0; arc < graph->arcs; arc++) {
        double *source = &t->through[graph->source[arc]];
        for (int32_t slot = graph->first_slot[arc]; slot < graph->first_slot[arc + 1]; slot++) {
            const double here = t->now[slot] > 1e-30 ? t->now[slot] : 0;
            const double came = here * t->entered[frame * t->slots + (size_t)slot];
            occupancy[graph->state[slot]] += (float)here;
            visits[graph->state[slot]] += (float)came;
            *source += came;
            earlier[slot] = here - came;
            source = &earlier[slot];
        }
    }
    t->later = t->now;
    t->now = earlier;
}

static double run(trellis *t, const float *costs, size_t frames, size_t states, float *occupancy,
                  float *visits)
{
    const lxh_graph *graph = t->graph;
    for (size_t state = 0; state < states; state++) {
        t->stay[state] = exp(-graph->stay_cost[state]);
        t->leave[state] = exp(-graph->leave_cost[state]);
    }
    for (size_t arc = 0; arc < graph->arcs; arc++) {
        t->arc_chance[arc] = exp(-graph->arc_cost[arc]);
    }
    double total = 0;
    t->node[0] = 1;
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t state = 0; state < states; state++) {
            t->density[state] = exp(-costs[frame * states + state]);
        }
        total -= log(step_forward(t, frame));
    }
    total -= log(t->node[(frames + 1) * graph->nodes - 1]);
    if (!isfinite(total)) {
        return INFINITY;
    }
    t->through[graph->nodes - 1] = 1;
    for (size_t frame = frames; frame-- > 0;) {
        step_back(t, frame, occupancy + frame * states, visits);
    }
    return total;
}

double lxh_forward_backward(const lxh_graph *graph, const float *costs, size_t frames,
                            size_t states, float *occupancy, float *visits)
{
    trellis t = {.graph = graph, .slots = (size_t)graph->first_slot[graph->arcs]};
    const struct {
        double **array;
        size_t length;
    } parts[] = {{&t.stay, states},
                 {&t.leave, states},
                 {&t.density, states},
                 {&t.arc_chance, graph->arcs},
                 {&t.forward, frames * t.slots},
                 {&t.entered, frames * t.slots},
                 {&t.node, (frames + 1) * graph->nodes},
                 {&t.later, t.slots},
                 {&t.now, t.slots},
                 {&t.through, graph->nodes}};
    size_t length = 0;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        length += parts[i].length;
    }
    double *memory = calloc(length, sizeof *memory);
    if (!memory) {
        return NAN;
    }
    for (size_t i = 0, used = 0; i < sizeof parts / sizeof *parts; used += parts[i++].length) {
        *parts[i].array = memory + used;
    }
    const double total = run(&t, costs, frames, states, occupancy, visits);
    free(memory);
    return total;
}
