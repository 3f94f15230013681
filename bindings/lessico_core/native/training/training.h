/* Training's inner loops. They need no recogniser, and may use floats and the heap. */
#ifndef LX_TRAINING_H
#define LX_TRAINING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* sequence.c */

typedef struct {
    size_t states;
    const int32_t *first; /* state s has the arcs [first[s], first[s + 1]) */
    const int32_t *next;
    const float *chance;
} lxh_state_loop;

/* Each state's chance at each step on any path through the loop, less its chance on those that
 * follow `aligned` to within `slack` steps. Both arrays of floats are steps x states. */
bool lxh_sequence_gradient(const lxh_state_loop *loop, const float *likelihood,
                           const int32_t *aligned, size_t steps, size_t slack, float *gradient);

/* encode.c */

/* The inputs, vector and codes of each step of a clip, for a VQHM section on its own.
 * The sizes are those of the caller's rows. False if the section is not valid or they differ. */
bool lxh_vq_encode(const uint32_t *section, size_t words, const int16_t *log_mel_q8, size_t steps,
                   size_t frames_per_step, int16_t *inputs, size_t input_size, int8_t *vectors,
                   size_t vector_size, uint8_t *codes, size_t code_size);

/* align.c and forward_backward.c */

/* All the ways to say a transcript. Each arc is a chain of states; node 0 starts, and the last
 * node ends. */
typedef struct {
    size_t nodes, arcs;
    const int32_t *source, *target; /* of each arc */
    const int32_t *first_slot;      /* arc a owns slots [first_slot[a], first_slot[a + 1]) */
    const int32_t *state;           /* of each slot */
    const float *arc_cost;
    const float *stay_cost, *leave_cost; /* of each state */
} lxh_graph;

/* The cheapest path, as a slot for each frame. `costs` is frames x states. Returns the path's
 * cost: infinite where there is none, and NaN where memory ran out. */
double lxh_align(const lxh_graph *graph, const float *costs, size_t frames, size_t states,
                 int32_t *path);

/* The sum over all paths. Adds to `occupancy` (frames x states) the chance of each state at each
 * frame, and to `visits` how often each state is expected to be entered. Returns as lxh_align. */
double lxh_forward_backward(const lxh_graph *graph, const float *costs, size_t frames,
                            size_t states, float *occupancy, float *visits);

#endif
