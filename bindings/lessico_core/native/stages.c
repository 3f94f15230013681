#include <stdlib.h>
#include <string.h>

#include "host.h"

lxh_shape lxh_shape_of(const lx_recognizer *r)
{
    const lx_hmm_header *hmm = r->model.hmm.header;
    return (lxh_shape){hmm->phones, hmm->states, hmm->frames_per_step,
                       (uint32_t)lx_observation_size(&r->model), r->model.tree.count};
}

void lxh_score(lx_recognizer *r, const int16_t *log_mel_q8, size_t frames, const uint8_t *voice,
               uint8_t *observations, uint16_t *costs, uint8_t *estimates)
{
    const lxh_shape shape = lxh_shape_of(r);
    lx_scorer_reset(&r->acoustics.scorer);
    for (size_t frame = 0, step = 0; step < frames / shape.frames_per_step; frame++) {
        const size_t entering = frame / shape.frames_per_step;
        r->acoustics.scorer.voice = entering < frames / shape.frames_per_step ? voice[entering] : 0;
        const uint8_t *seen =
            frame < frames
                ? lx_scorer_observe_frame(&r->acoustics.scorer, log_mel_q8 + frame * LX_BANDS)
                : lx_scorer_flush(&r->acoustics.scorer);
        if (seen) {
            memcpy(observations + step * shape.observation_size, seen, shape.observation_size);
            lx_scorer_costs(&r->acoustics.scorer, seen, r->acoustics.costs);
            memcpy(costs + step * shape.states, r->acoustics.costs, shape.states * sizeof *costs);
            if (estimates && r->model.classes.header) {
                lx_scorer_estimate(&r->acoustics.scorer, r->acoustics.costs,
                                   (lx_estimates *)estimates + step);
            }
            step++;
        }
    }
    lx_close_stream(r);
}

size_t lxh_stream_costs(lx_recognizer *r, const int16_t *samples, size_t count, uint16_t *costs,
                        size_t capacity)
{
    const size_t states = r->model.hmm.header->states;
    const bool is_over = count == 0;
    lx_open_stream(r);
    size_t step = 0;
    for (; step < capacity; step++) {
        const uint8_t *seen = is_over ? lx_scorer_flush(&r->acoustics.scorer)
                                      : lx_scorer_observe(&r->acoustics.scorer, &samples, &count);
        if (!seen) {
            break;
        }
        lx_scorer_costs(&r->acoustics.scorer, seen, r->acoustics.costs);
        memcpy(costs + step * states, r->acoustics.costs, states * sizeof *costs);
    }
    if (is_over) {
        lx_close_stream(r);
    }
    return step;
}

int lxh_feed_frames(lx_recognizer *r, const int16_t *log_mel_q8, size_t frames)
{
    lx_open_stream(r);
    const size_t each = r->model.hmm.header->frames_per_step;
    for (size_t frame = 0; frame + each <= frames; frame += each) {
        memcpy(r->acoustics.scorer.frames_q8, log_mel_q8 + frame * LX_BANDS,
               each * sizeof(int16_t[LX_BANDS]));
        const uint8_t *seen = lx_acoustics_take_frames(&r->acoustics, false);
        if (seen && lx_take_step(r, seen) == LX_STEP_REFUSED) {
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
    lx_close_stream(r);
    return lx_viterbi_nbest(&r->search, 0, matches, capacity);
}

const lx_sentence *lxh_search_sentences(lx_recognizer *r, const uint16_t *costs, size_t steps,
                                        int32_t *cost)
{
    lx_sentences *sentences = lx_sentences_of(r);
    if (!sentences) {
        return NULL;
    }
    lx_viterbi_start(&r->search, r->model.tree);
    for (size_t step = 0; step < steps && step < LX_MAX_STEPS; step++) {
        lx_sentences_link(sentences, &r->search);
        lx_viterbi_step(&r->search, costs + step * r->model.hmm.header->states);
    }
    lx_best_sentence winner;
    sentences->is_holding = false;
    lx_close_stream(r);
    *cost =
        lx_sentences_winner(sentences, &r->search, &r->image, 0, &winner) ? winner.path.cost : 0;
    return lx_nearest_sentence(r);
}

uint8_t lxh_voice(const lx_recognizer *r)
{
    return r->acoustics.scorer.voice;
}

const int16_t *lxh_features(const lx_recognizer *r)
{
    return r->features.q8;
}

lxh_rival lxh_rival_of(const lx_recognizer *r)
{
    if (!r->rivals) {
        return (lxh_rival){0};
    }
    const lx_challenge *own = &r->challenge;
    return (lxh_rival){own->start, own->end, own->lead, own->is_opposite};
}

void lxh_operations(const lx_recognizer *r, uint32_t *first_pass, uint32_t *viterbi)
{
    *first_pass = r->first_pass_operations;
    *viterbi = r->search.operations;
}

size_t lxh_candidates(const lx_recognizer *r, uint32_t *words, size_t capacity)
{
    size_t count = 0;
    for (; r->kind != LX_SEARCH_DIRECT && count < r->rescore.count && count < capacity; count++) {
        words[count] = lx_leaf_word(r->model.tree.nodes[r->rescore.leaves[count]]);
    }
    return count;
}

size_t lxh_matched_estimates(const lx_recognizer *r, uint8_t *estimates, size_t capacity)
{
    if (r->kind != LX_SEARCH_TWO_PASS) {
        return 0;
    }
    const lx_span span = lx_two_pass_span(&r->rescore, &r->model);
    const size_t steps = span.end - span.first < capacity ? span.end - span.first : capacity;
    memcpy(estimates, r->rescore.estimates + span.first, steps * sizeof(lx_estimates));
    return steps;
}

size_t lxh_micro_segments(const lx_recognizer *r, const uint8_t *estimates, size_t steps,
                          uint16_t *micro_segments)
{
    size_t count = 0;
    for (size_t step = 0; r->model.classes.header && step < steps && steps <= LX_MAX_STEPS;) {
        const lx_micro_segment s =
            lx_micro_segment_at(&r->model.classes, (const lx_estimates *)estimates, steps, step);
        const uint16_t row[] = {s.start,          s.length,         s.label[0], s.label[1],
                                s.reliability[0], s.reliability[1], s.loudness};
        memcpy(micro_segments + 7 * count++, row, sizeof row);
        step += s.length;
    }
    return count;
}

size_t lxh_preselect(lx_recognizer *r, const uint16_t *micro_segments, size_t count,
                     uint32_t *words, int32_t *costs, size_t capacity)
{
    if (r->kind != LX_SEARCH_TWO_PASS) {
        return 0;
    }
    lx_preselect_start(&r->preselect);
    for (const uint16_t *s = micro_segments; s < micro_segments + 7 * count; s += 7) {
        const lx_micro_segment micro_segment = {
            s[0], s[1], {s[4], s[5]}, {(uint8_t)s[2], (uint8_t)s[3]}, (uint8_t)s[6]};
        lx_preselect_step(&r->preselect, &micro_segment);
    }
    const size_t found =
        lx_preselect_candidates(&r->preselect, &r->model.tree, r->search.enabled, words, costs,
                                capacity < r->rescore.capacity ? capacity : r->rescore.capacity);
    r->first_pass_operations = r->preselect.operations;
    for (size_t i = 0; i < found; i++) {
        words[i] = lx_leaf_word(r->model.tree.nodes[words[i]]);
    }
    return found;
}
