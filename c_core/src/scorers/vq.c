#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_vq.h"

/* In c0, 512 is 3 dB. For each frame the peak may sink, and the floor rise, by 0.06 dB. */
#define DRIFT_PER_FRAME 10

bool lx_vq_load(lx_vq_model *model, lx_reader section)
{
    const lx_vq_header *header = model->header = lx_read(&section, 1, sizeof *header);
    if (!header || header->cepstra == 0 || header->cepstra > LX_MAX_CEPSTRA ||
        header->delay > LX_MAX_DELAY || header->dimensions > LX_MAX_DIMENSIONS ||
        header->streams == 0 || header->streams > LX_MAX_STREAMS || header->states % 4 ||
        header->shift > 30) {
        return false;
    }
    model->projection = lx_read(&section, header->dimensions, lx_vq_inputs(header) * 2);
    model->centre = lx_read(&section, header->dimensions, sizeof *model->centre);
    model->streams = lx_read(&section, header->streams, sizeof *model->streams);
    size_t codes = 0, components = 0;
    for (size_t i = 0; model->streams && i < header->streams; i++) {
        const lx_vq_stream stream = model->streams[i];
        if (stream.codes == 0 || stream.codes > 256 || stream.dimensions == 0 ||
            stream.first + stream.dimensions > header->dimensions) {
            return false;
        }
        codes += stream.codes;
        components += (size_t)stream.codes * stream.dimensions;
    }
    model->codebooks = lx_read(&section, components, 1);
    model->costs = lx_read(&section, codes, header->states);
    return lx_read_exactly(&section);
}

/* Weights this small cannot overflow a sum, whatever the cepstra. */
bool lx_vq_valid(const lx_vq_model *model)
{
    const int16_t *weight = model->projection;
    for (size_t row = 0; row < model->header->dimensions; row++) {
        int32_t total = 0;
        for (size_t i = 0; i < lx_vq_inputs(model->header); i++, weight++) {
            total += *weight < 0 ? -*weight : *weight;
        }
        if (total > 65000) {
            return false;
        }
    }
    return true;
}

void lx_vq_init(lx_vq *vq, const lx_vq_model *model, lx_arena *arena)
{
    vq->model = model;
    vq->inputs = lx_take(arena, lx_vq_inputs(model->header), sizeof *vq->inputs);
    vq->vector = lx_take(arena, model->header->dimensions, sizeof *vq->vector);
    vq->codes = lx_take(arena, model->header->streams, sizeof *vq->codes);
    lx_vq_reset(vq);
}

static void take_frames(lx_vq *vq, const int16_t *log_mel_q8, size_t frames)
{
    const size_t cepstra = vq->model->header->cepstra;
    int16_t *newest = vq->inputs + 2u * vq->model->header->delay * cepstra;
    int16_t *peak = newest + cepstra, *noise_floor = peak + 1;
    if (vq->started) {
        memmove(vq->inputs, vq->inputs + cepstra, (size_t)(newest - vq->inputs) * sizeof *newest);
    }
    if (frames == 0) {
        return;
    }
    lx_cepstra(log_mel_q8, newest, cepstra);
    if (!vq->started) {
        for (int16_t *step = vq->inputs; step < newest; step += cepstra) {
            memcpy(step, newest, cepstra * sizeof *newest);
        }
        *peak = *noise_floor = *newest;
        vq->started = true;
    }
    const int32_t drift = DRIFT_PER_FRAME * (int32_t)frames;
    *peak = (int16_t)lx_max(*peak - drift, *newest);
    *noise_floor = (int16_t)lx_min(*noise_floor + drift, *newest);
}

/* In pairs, since a Cortex-M0 spends as much on a loop's turn as on a product. */
static int32_t dot_product(const int16_t *a, const int16_t *b, size_t count)
{
    int32_t sum = count % 2 ? a[0] * b[0] : 0;
    for (size_t i = count % 2; i < count; i += 2) {
        sum += a[i] * b[i] + a[i + 1] * b[i + 1];
    }
    return sum;
}

static void project(lx_vq *vq)
{
    const lx_vq_header *header = vq->model->header;
    const size_t inputs = lx_vq_inputs(header);
    const int16_t *weights = vq->model->projection;
    for (size_t row = 0; row < header->dimensions; row++, weights += inputs) {
        const int32_t sum = dot_product(weights, vq->inputs, inputs);
        vq->vector[row] =
            (int8_t)lx_clamp((sum >> header->shift) - vq->model->centre[row], -127, 127);
    }
}

static int32_t square(int32_t value)
{
    return value * value;
}

static uint8_t nearest(const int8_t *vector, const int8_t *codebook, lx_vq_stream stream)
{
    const int32_t first = vector[0];
    int32_t least = INT32_MAX;
    size_t found = 0;
    for (size_t code = 0; code < stream.codes; code++, codebook += stream.dimensions) {
        int32_t distance = square(first - codebook[0]); /* enough to rule most codes out */
        for (size_t i = 1; distance < least && i < stream.dimensions; i++) {
            distance += square(vector[i] - codebook[i]);
        }
        if (distance < least) {
            least = distance;
            found = code;
        }
    }
    return (uint8_t)found;
}

const uint8_t *lx_vq_observe(lx_vq *vq, const int16_t *log_mel_q8, size_t frames)
{
    take_frames(vq, log_mel_q8, frames);
    project(vq);
    const int8_t *codebook = vq->model->codebooks;
    for (size_t i = 0; i < vq->model->header->streams; i++) {
        const lx_vq_stream stream = vq->model->streams[i];
        vq->codes[i] = nearest(vq->vector + stream.first, codebook, stream);
        codebook += (size_t)stream.codes * stream.dimensions;
    }
    return vq->codes;
}

uint8_t lx_vq_loudness(const lx_vq *vq)
{
    const lx_vq_header *header = vq->model->header;
    const int32_t level = vq->inputs[(size_t)header->delay * header->cepstra];
    return (uint8_t)lx_clamp((level - vq->inputs[lx_vq_inputs(header) - 1]) >> 6, 0, UINT8_MAX);
}

void lx_vq_costs(const lx_vq *vq, const uint8_t *observation, lx_cost *costs, size_t states)
{
    const lx_vq_header *header = vq->model->header;
    const size_t words = header->states / 4u;
    const uint32_t *rows[LX_MAX_STREAMS], *table = vq->model->costs;
    for (size_t i = 0; i < header->streams; i++) {
        rows[i] = table + observation[i] * words;
        table += vq->model->streams[i].codes * words;
    }
    /* Four states at a time, in the halves of two words. What the even ones add up to is what is
     * left of the whole sum without the odd ones. */
    for (size_t word = 0; 4 * word < states; word++) {
        uint32_t all = 0, odd = 0;
        for (const uint32_t *const *row = rows; row < rows + header->streams; row++) {
            const uint32_t four_costs = (*row)[word];
            all += four_costs;
            odd += four_costs >> 8 & 0x00FF00FF;
        }
        const uint32_t even = all - (odd << 8);
        lx_cost *four = costs + 4 * word;
        four[0] = (lx_cost)even;
        four[1] = (lx_cost)odd;
        four[2] = (lx_cost)(even >> 16);
        four[3] = (lx_cost)(odd >> 16);
    }
}
