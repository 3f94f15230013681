/* The neural scorer: temporal convolutions with weights of 8 or 4 bits, and uint8 activations.
 *
 * Each layer keeps its latest inputs, so a step computes one new output for each and nothing twice.
 * The last hidden layer's output is the step's observation; the output layer turns it into costs.
 *
 * The first layer may also be told how far each quarter of each frame lies below the voice that is
 * being followed. It has learnt that speech far below that voice is someone else's, and silence.
 */
#ifndef LX_NEURAL_H
#define LX_NEURAL_H

#include "../base/lx_fixed.h"
#include "../frontend/lx_frontend.h"
#include "../search/lx_hmm.h"
#include "kernels/lx_nibbles.h"

#define LX_MAX_LAYERS 32

typedef struct {
    uint16_t layers;
    uint16_t any_nibbles; /* for the tools, which then give the file format 2 */
} lx_network_header;

typedef struct {
    uint16_t outputs; /* a multiple of 8 */
    uint8_t taps, dilation;
    uint8_t ahead; /* how many of the taps lie in the future */
    uint8_t shift;
    uint16_t has_nibbles; /* 1 if the weights take four bits, and else 0 */
} lx_layer_header;

/* One output: ((sum + bias) * gain / 2^16 + skip * the present input) >> shift, clamped. */
typedef struct {
    int32_t bias;
    int16_t gain_q16;
    int16_t skip;
} lx_neuron;

typedef struct {
    lx_reader layers; /* the hidden ones, and after them the output layer */
    lx_reader output_layer;
    const int8_t *depth_weights; /* the first layer's, for the depths below the voice; or null */
    uint16_t hidden_layers, observation_size;
    uint32_t inputs;
    uint32_t delay;  /* steps of look-ahead */
    uint32_t widest; /* the most bytes that any layer takes in or gives out at once */
    uint32_t history_size, hidden_weight_bytes;
} lx_network;

typedef struct {
    const lx_network *network;
    lx_matvec *matvec;
    uint8_t *history;    /* for each layer, a ring of its latest inputs */
    uint8_t *newest;     /* for each layer, its place in that ring */
    uint8_t *gathered;   /* what a layer's matrix is applied to */
    uint8_t *signal;     /* the step's frames, and then each layer's output in turn */
    uint8_t *depths;     /* a ring like the first layer's, and then what is gathered from it */
    lx_term *terms;      /* in the FFT's memory, which is idle meanwhile */
    const int8_t *cache; /* a copy of the first `cached_bytes` of the layers' weights */
    uint32_t cached_bytes;
} lx_neural;

#define LX_LEVEL_SHIFT 5

static inline uint8_t lx_level(int32_t log_energy_q8)
{
    return (uint8_t)lx_clamp((log_energy_q8 + (1 << LX_LEVEL_SHIFT) / 2) >> LX_LEVEL_SHIFT, 0,
                             UINT8_MAX);
}

bool lx_network_load(lx_network *network, lx_reader section, lx_reader voice, const lx_hmm *hmm);
bool lx_network_valid(const lx_network *network);

void lx_neural_init(lx_neural *neural, const lx_network *network, lx_fft_scratch *scratch,
                    lx_arena *arena);

/* As lx_cache_weights. */
size_t lx_neural_cache(lx_neural *neural, void *memory, size_t size);

/* Forgets all audio, as if there had only ever been digital silence. */
void lx_neural_reset(lx_neural *neural);

/* Takes a step's frames, and returns the observation of `delay` steps before. `voice` is a
 * level, or 0 for any voice. */
const uint8_t *lx_neural_observe(lx_neural *neural, const int16_t *log_mel_q8, uint8_t voice);

/* A cost for each of `states`, all with the same unknown offset. */
void lx_neural_costs(const lx_neural *neural, const uint8_t *observation, lx_cost *costs,
                     size_t states);

#endif
