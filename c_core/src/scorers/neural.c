#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_neural.h"

/* With these limits no sum can overflow. */
#define MAX_COLUMNS 4096
#define MAX_BIAS    (1 << 30)
#define MAX_SPAN    255

#define ROWS_AT_ONCE 32
#define NOT_CACHED   (SIZE_MAX / 2)
#define MAX_TERMS    (sizeof(lx_fft_scratch) / sizeof(lx_term))
typedef char terms_fit[LX_NIBBLE_TERMS(LX_MAX_NIBBLE_COLUMNS) <= MAX_TERMS ? 1 : -1];

#define BANDS_FOR_A_DEPTH 8
#define DEEPEST           128 /* levels: 48 dB */

typedef struct {
    const lx_layer_header *header;
    size_t inputs, columns;
    size_t span; /* steps from the first tap to the last */
    const int8_t *weights;
    size_t row_bytes;
    size_t place_in_cache; /* the bytes of the earlier layers' weights */
    const lx_neuron *neurons;
} layer;

static size_t weight_bytes(const layer *l)
{
    return l->header->outputs * l->row_bytes;
}

static bool read_layer(layer *l, lx_reader *reader, size_t inputs)
{
    const lx_layer_header *header = lx_read(reader, 1, sizeof *header);
    if (!header || header->ahead >= header->taps || header->dilation == 0 ||
        header->has_nibbles > 1) {
        return false;
    }
    *l = (layer){.header = header,
                 .inputs = inputs,
                 .columns = inputs * header->taps,
                 .row_bytes = inputs * header->taps >> header->has_nibbles,
                 .span = (header->taps - 1u) * header->dilation + 1u};
    l->weights = lx_read(reader, header->outputs, l->row_bytes);
    l->neurons = lx_read(reader, header->outputs, sizeof(lx_neuron));
    return l->neurons != NULL;
}

static bool shape_valid(const layer *l)
{
    const lx_layer_header *header = l->header;
    return header->outputs > 0 && header->outputs % LX_TILE_ROWS == 0 &&
           l->columns <= (header->has_nibbles ? LX_MAX_NIBBLE_COLUMNS : MAX_COLUMNS) &&
           l->span <= MAX_SPAN && header->shift < 31;
}

/* The part of the first layer that takes the depths, as if it were a layer of its own. Its weights
 * are always bytes. */
static layer depth_layer(const lx_network *network)
{
    lx_reader reader = network->layers;
    layer l = {0};
    read_layer(&l, &reader, network->inputs);
    l.inputs /= BANDS_FOR_A_DEPTH;
    l.columns /= BANDS_FOR_A_DEPTH;
    l.row_bytes = l.columns;
    l.weights = network->depth_weights;
    l.place_in_cache = NOT_CACHED;
    return l;
}

static bool load_depth_weights(lx_network *network, lx_reader section)
{
    const layer l = depth_layer(network);
    network->depth_weights = lx_read(&section, l.header->outputs, l.columns);
    return l.columns % 8 == 0 && lx_read_exactly(&section);
}

bool lx_network_load(lx_network *network, lx_reader section, lx_reader voice, const lx_hmm *hmm)
{
    const lx_network_header *header = lx_read(&section, 1, sizeof *header);
    if (!header || header->layers < 2 || header->layers > LX_MAX_LAYERS ||
        header->any_nibbles > 1) {
        return false;
    }
    const uint32_t inputs = (uint32_t)hmm->header->frames_per_step * LX_BANDS;
    *network = (lx_network){.layers = section,
                            .hidden_layers = (uint16_t)(header->layers - 1),
                            .inputs = inputs,
                            .widest = inputs};
    layer l;
    uint32_t width = inputs;
    for (uint32_t i = 0; i < network->hidden_layers; i++) {
        if (!read_layer(&l, &section, width) || !shape_valid(&l)) {
            return false;
        }
        network->history_size += (uint32_t)l.span * width;
        network->hidden_weight_bytes += (uint32_t)weight_bytes(&l);
        network->delay += (uint32_t)l.header->ahead * l.header->dilation;
        width = l.header->outputs;
        network->widest =
            (uint32_t)lx_max((int32_t)network->widest, lx_max((int32_t)l.columns, (int32_t)width));
    }
    network->observation_size = (uint16_t)width;
    network->output_layer = section;
    return read_layer(&l, &section, width) && shape_valid(&l) && l.span == 1 &&
           l.header->outputs >= hmm->header->states && lx_read_exactly(&section) &&
           (!voice.at || load_depth_weights(network, voice));
}

static bool neurons_valid(const lx_neuron *neurons, size_t count, bool may_skip)
{
    for (size_t i = 0; i < count; i++) {
        if (neurons[i].bias < -MAX_BIAS || neurons[i].bias > MAX_BIAS ||
            (neurons[i].skip && !may_skip)) {
            return false;
        }
    }
    return true;
}

bool lx_network_valid(const lx_network *network)
{
    lx_reader reader = network->layers;
    layer l;
    for (size_t width = network->inputs; read_layer(&l, &reader, width);
         width = l.header->outputs) {
        const bool may_skip = l.header->outputs == width && reader.left > 0;
        if (!neurons_valid(l.neurons, l.header->outputs, may_skip)) {
            return false;
        }
    }
    return true;
}

void lx_neural_init(lx_neural *neural, const lx_network *network, lx_fft_scratch *scratch,
                    lx_arena *arena)
{
    neural->network = network;
    neural->terms = (lx_term *)scratch;
    neural->cached_bytes = 0;
    neural->matvec = lx_matvec_kernel(0);
    neural->history = lx_take(arena, network->history_size, 1);
    neural->newest = lx_take(arena, network->hidden_layers, 1);
    neural->gathered = lx_take(arena, network->widest, 1);
    neural->signal = lx_take(arena, network->widest, 1);
    neural->depths = NULL;
    if (network->depth_weights) {
        const layer l = depth_layer(network);
        neural->depths = lx_take(arena, l.span * l.inputs + l.columns, 1);
    }
}

size_t lx_neural_cache(lx_neural *neural, void *memory, size_t size)
{
    const size_t padding = (0 - (uintptr_t)memory) % sizeof(uint32_t);
    neural->cached_bytes = 0;
    if (!memory || size <= padding) {
        return 0;
    }
    int8_t *const cache = (int8_t *)memory + padding;
    lx_reader reader = neural->network->layers;
    layer l;
    for (size_t width = neural->network->inputs; read_layer(&l, &reader, width);
         width = l.header->outputs) {
        const size_t room = size - padding - neural->cached_bytes;
        const size_t bytes = room < weight_bytes(&l) ? room : weight_bytes(&l);
        memcpy(cache + neural->cached_bytes, l.weights, bytes);
        neural->cached_bytes += (uint32_t)bytes;
    }
    neural->cache = cache;
    return neural->cached_bytes;
}

static inline int32_t scaled(const lx_neuron *neuron, int32_t sum)
{
    return lx_mul_q16(sum + neuron->bias, neuron->gain_q16);
}

/* Clamping at 0 is the rectifier. A signed output has 128 in its bias instead. */
static inline uint8_t to_byte(int32_t value)
{
    return (uint8_t)lx_clamp(value, 0, UINT8_MAX);
}

static const uint8_t *tap_input(const layer *l, const uint8_t *ring, size_t newest, size_t tap)
{
    LX_ASSERT(newest < l->span && tap < l->header->taps);
    const size_t slot = newest + 1 + tap * l->header->dilation;
    return ring + (slot < l->span ? slot : slot - l->span) * l->inputs;
}

/* What a layer's matrix is applied to, in the form that is fastest for it. The others are null. */
typedef struct {
    const uint8_t *values;
    const lx_term *terms;
    lx_nibble_input for_nibbles;
} operand;

static operand operand_of(const lx_neural *neural, const layer *l, const uint8_t *values)
{
    if (l->header->has_nibbles) {
        return (operand){.for_nibbles = lx_nibble_terms(values, l->columns, neural->terms)};
    }
    const bool is_sparse =
        LX_SPARSE_EIGHTHS > 0 && l->columns + LX_TERM_GROUP <= MAX_TERMS &&
        8 * lx_list_terms(values, l->columns, neural->terms) <= LX_SPARSE_EIGHTHS * l->columns;
    return (operand){.values = is_sparse ? NULL : values,
                     .terms = is_sparse ? neural->terms : NULL};
}

static const int8_t *weights_of(const lx_neural *neural, const layer *l, size_t first, size_t rows)
{
    const bool is_cached =
        l->place_in_cache + (first + rows) * l->row_bytes <= neural->cached_bytes;
    return (is_cached ? neural->cache + l->place_in_cache : l->weights) + first * l->row_bytes;
}

static size_t multiply_some(const lx_neural *neural, const layer *l, const operand *input,
                            size_t first, int32_t sums[ROWS_AT_ONCE])
{
    const size_t rows = (size_t)lx_min(l->header->outputs - (int32_t)first, ROWS_AT_ONCE);
    LX_ASSERT(rows > 0 && rows % LX_TILE_ROWS == 0 && l->columns % 8 == 0);
    const int8_t *weights = weights_of(neural, l, first, rows);
    if (input->values) {
        neural->matvec(weights, input->values, rows, l->columns, sums);
        return rows;
    }
    for (size_t row = 0; row < rows; row += LX_TILE_ROWS) {
        if (LX_SPARSE_EIGHTHS > 0 && input->terms) {
            LX_SPARSE_ROWS(weights + row * l->row_bytes, input->terms, sums + row);
        } else {
            lx_nibble_rows(weights + row * l->row_bytes, &input->for_nibbles, sums + row);
        }
    }
    return rows;
}

static void gather(const layer *l, const uint8_t *ring, size_t newest, uint8_t *gathered)
{
    for (size_t tap = 0; tap < l->header->taps; tap++) {
        memcpy(gathered + tap * l->inputs, tap_input(l, ring, newest, tap), l->inputs);
    }
}

static uint8_t *gathered_depths(const lx_neural *neural, const layer *depths)
{
    return neural->depths + depths->span * depths->inputs;
}

static void add_depths(const lx_neural *neural, const layer *depths, size_t first,
                       int32_t sums[ROWS_AT_ONCE])
{
    int32_t more[ROWS_AT_ONCE];
    const operand input = {.values = gathered_depths(neural, depths)};
    const size_t rows = multiply_some(neural, depths, &input, first, more);
    for (size_t i = 0; i < rows; i++) {
        sums[i] += more[i];
    }
}

/* `depths` is null but for the first layer. */
static void run_layer(const lx_neural *neural, const layer *l, const layer *depths,
                      const uint8_t *ring, size_t newest)
{
    const lx_layer_header *header = l->header;
    gather(l, ring, newest, neural->gathered);
    if (depths) {
        gather(depths, neural->depths, newest, gathered_depths(neural, depths));
    }
    const uint8_t *present = tap_input(l, ring, newest, header->taps - 1u - header->ahead);
    const bool has_skips = header->outputs == l->inputs; /* or else outputs have no own input */
    const int32_t shift = header->shift;
    const operand input = operand_of(neural, l, neural->gathered);
    for (size_t first = 0; first < header->outputs; first += ROWS_AT_ONCE) {
        int32_t sums[ROWS_AT_ONCE];
        const size_t rows = multiply_some(neural, l, &input, first, sums);
        if (depths) {
            add_depths(neural, depths, first, sums);
        }
        const lx_neuron *neurons = l->neurons + first;
        uint8_t *LX_RESTRICT out = neural->signal + first;
        /* Two loops, so that the choice is not made again for every output. */
        if (has_skips) {
            for (size_t i = 0; i < rows; i++) {
                const int32_t skipped = neurons[i].skip * present[first + i];
                out[i] = to_byte((scaled(&neurons[i], sums[i]) + skipped) >> shift);
            }
        } else {
            for (size_t i = 0; i < rows; i++) {
                out[i] = to_byte(scaled(&neurons[i], sums[i]) >> shift);
            }
        }
    }
}

static size_t next_slot(const layer *l, size_t newest)
{
    return newest + 1 == l->span ? 0 : newest + 1;
}

/* With `for_ever`, each layer takes its input to have always been what it is now. */
static void run_hidden_layers(lx_neural *neural, const layer *depths, bool for_ever)
{
    lx_reader reader = neural->network->layers;
    uint8_t *ring = neural->history;
    size_t width = neural->network->inputs, place_in_cache = 0;
    layer l;
    for (size_t i = 0; i < neural->network->hidden_layers && read_layer(&l, &reader, width); i++) {
        const size_t newest = for_ever ? 0 : next_slot(&l, neural->newest[i]);
        for (size_t slot = newest; slot < (for_ever ? l.span : newest + 1); slot++) {
            memcpy(ring + slot * width, neural->signal, width);
        }
        neural->newest[i] = (uint8_t)newest;
        l.place_in_cache = place_in_cache;
        place_in_cache += weight_bytes(&l);
        run_layer(neural, &l, i == 0 ? depths : NULL, ring, newest);
        ring += l.span * width;
        width = l.header->outputs;
    }
}

void lx_neural_reset(lx_neural *neural)
{
    if (neural->depths) {
        const layer depths = depth_layer(neural->network);
        memset(neural->depths, 0, depths.span * depths.inputs);
    }
    memset(neural->signal, 0, neural->network->inputs);
    run_hidden_layers(neural, NULL, true);
}

static void measure_depths(const lx_neural *neural, const layer *depths, uint8_t voice)
{
    uint8_t *slot = neural->depths + next_slot(depths, neural->newest[0]) * depths->inputs;
    for (size_t part = 0; part < depths->inputs; part++) {
        int32_t loudest = 0;
        for (size_t band = 0; band < BANDS_FOR_A_DEPTH; band++) {
            loudest = lx_max(loudest, neural->signal[part * BANDS_FOR_A_DEPTH + band]);
        }
        slot[part] = (uint8_t)lx_clamp(voice - loudest, 0, DEEPEST);
    }
}

const uint8_t *lx_neural_observe(lx_neural *neural, const int16_t *log_mel_q8, uint8_t voice)
{
    for (size_t i = 0; i < neural->network->inputs; i++) {
        neural->signal[i] = lx_level(log_mel_q8[i]);
    }
    const layer depths = depth_layer(neural->network);
    if (neural->depths) {
        measure_depths(neural, &depths, voice);
    }
    run_hidden_layers(neural, neural->depths ? &depths : NULL, false);
    return neural->signal;
}

void lx_neural_costs(const lx_neural *neural, const uint8_t *observation, lx_cost *costs,
                     size_t states)
{
    lx_reader reader = neural->network->output_layer;
    layer l;
    if (!read_layer(&l, &reader, neural->network->observation_size)) {
        return;
    }
    l.place_in_cache = neural->network->hidden_weight_bytes;
    const int32_t shift = l.header->shift;
    const operand input = operand_of(neural, &l, observation);
    for (size_t first = 0; first < states; first += ROWS_AT_ONCE) {
        int32_t sums[ROWS_AT_ONCE];
        const size_t rows = multiply_some(neural, &l, &input, first, sums);
        for (size_t i = 0; i < rows && first + i < states; i++) {
            const int32_t cost = scaled(&l.neurons[first + i], sums[i]) >> shift;
            costs[first + i] = (lx_cost)lx_clamp(cost, 0, UINT16_MAX);
        }
    }
}
