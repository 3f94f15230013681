#include <string.h>

#include "scorers/lx_vq.h"
#include "training.h"

bool lxh_vq_encode(const uint32_t *section, size_t words, const int16_t *log_mel_q8, size_t steps,
                   size_t frames_per_step, int16_t *inputs, size_t input_size, int8_t *vectors,
                   size_t vector_size, uint8_t *codes, size_t code_size)
{
    lx_vq_model model;
    if (!lx_vq_load(&model, (lx_reader){(const uint8_t *)section, 4 * words}) ||
        !lx_vq_valid(&model) || input_size != lx_vq_inputs(model.header) ||
        vector_size != model.header->dimensions || code_size != model.header->streams) {
        return false;
    }
    int16_t context[(2 * LX_MAX_DELAY + 1) * LX_MAX_CEPSTRA + 2];
    int8_t vector[LX_MAX_DIMENSIONS];
    uint8_t observation[LX_MAX_STREAMS];
    lx_vq vq = {&model, context, vector, observation, false};
    const size_t delay = model.header->delay;
    for (size_t step = 0; steps > 0 && step < steps + delay; step++) {
        const int16_t *frames =
            step < steps ? log_mel_q8 + step * frames_per_step * LX_BANDS : NULL;
        lx_vq_observe(&vq, frames, frames ? frames_per_step : 0);
        if (step >= delay) {
            memcpy(inputs + (step - delay) * input_size, context, input_size * sizeof *context);
            memcpy(vectors + (step - delay) * vector_size, vector, vector_size);
            memcpy(codes + (step - delay) * code_size, observation, code_size);
        }
    }
    return true;
}
