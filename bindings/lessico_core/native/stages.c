#include <string.h>

#include "host.h"

lxh_shape lxh_shape_of(const lx_recognizer *r)
{
    const lx_hmm_header *hmm = r->model.hmm.header;
    return (lxh_shape){hmm->states, hmm->frames_per_step, r->model.network.observation_size};
}

void lxh_score(lx_recognizer *r, const int16_t *log_mel_q8, size_t frames, uint8_t *observations,
               uint16_t *costs)
{
    const lxh_shape shape = lxh_shape_of(r);
    lx_scorer_reset(&r->scorer);
    for (size_t frame = 0, step = 0; step < frames / shape.frames_per_step; frame++) {
        const uint8_t *seen =
            frame < frames ? lx_scorer_observe_frame(&r->scorer, log_mel_q8 + frame * LX_BANDS)
                           : lx_scorer_flush(&r->scorer);
        if (seen) {
            memcpy(observations + step * shape.observation_size, seen, shape.observation_size);
            lx_scorer_costs(&r->scorer, seen, costs + step++ * shape.states);
        }
    }
    r->phase = LX_STREAM_OVER;
}

int lxh_feed_frames(lx_recognizer *r, const int16_t *log_mel_q8, size_t frames)
{
    lx_recognizer_open_stream(r);
    for (size_t frame = 0; frame < frames; frame++) {
        const uint8_t *seen = lx_scorer_observe_frame(&r->scorer, log_mel_q8 + frame * LX_BANDS);
        if (seen && !lx_recognizer_step(r, seen)) {
            return LX_ERR_TOO_LONG;
        }
    }
    return 0;
}

size_t lxh_search(lx_recognizer *r, const uint16_t *costs, size_t steps, lx_match *matches,
                  size_t capacity)
{
    lx_viterbi_start(&r->search, r->model.tree);
    for (size_t step = 0; step < steps && step < LX_MAX_STEPS; step++) {
        lx_viterbi_step(&r->search, costs + step * r->model.hmm.header->states);
    }
    r->phase = LX_STREAM_OVER;
    return lx_viterbi_nbest(&r->search, 0, matches, capacity);
}

void lxh_confidence_terms(const lx_recognizer *r, int32_t *terms_q8)
{
    lx_confidence_terms(&r->fit, terms_q8);
}

uint32_t lxh_operations(const lx_recognizer *r)
{
    return r->search.operations;
}
