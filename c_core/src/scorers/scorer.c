#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_scorer.h"

static size_t frames_per_step(const lx_scorer *scorer)
{
    return scorer->model->hmm.header->frames_per_step;
}

void lx_scorer_init(lx_scorer *scorer, const lx_model *model, lx_arena *arena)
{
    scorer->model = model;
    scorer->levels = NULL;
    scorer->frontend = lx_take(arena, 1, sizeof(lx_frontend));
    scorer->scratch = lx_take(arena, 1, sizeof(lx_fft_scratch));
    scorer->frames_q8 = lx_take(arena, frames_per_step(scorer) * LX_BANDS, sizeof(int16_t));
    if (lx_is_neural(model)) {
        lx_neural_init(&scorer->as.neural, &model->network, scorer->scratch, arena);
    } else {
        lx_vq_init(&scorer->as.vq, &model->vq, arena);
    }
}

lx_cost *lx_take_costs(const lx_model *model, lx_arena *arena)
{
    return lx_take(arena, (model->hmm.header->states + 3u) / 4, sizeof(lx_cost[4]));
}

void lx_scorer_reset(lx_scorer *scorer)
{
    lx_frontend_reset(scorer->frontend);
    scorer->gathered = 0;
    lx_scorer_forget(scorer);
}

void lx_scorer_forget(lx_scorer *scorer)
{
    if (lx_is_neural(scorer->model)) {
        lx_neural_reset(&scorer->as.neural);
    } else {
        lx_vq_reset(&scorer->as.vq);
    }
    scorer->pending = scorer->flushed = 0;
    scorer->next_level = scorer->voice = 0;
}

static uint8_t level_of_step(const lx_scorer *scorer)
{
    const size_t frames = lx_frames_analysed(scorer->model);
    int32_t loudest_q8 = 0;
    for (size_t i = 0; i < frames * LX_BANDS; i++) {
        loudest_q8 = lx_max(loudest_q8, scorer->frames_q8[i]);
    }
    return lx_level(loudest_q8);
}

/* Null while the look-ahead is still filling. */
static const uint8_t *take_step(lx_scorer *scorer)
{
    const lx_model *model = scorer->model;
    const size_t frames = scorer->flushed ? 0 : frames_per_step(scorer);
    if (scorer->levels) {
        scorer->levels[scorer->next_level++] = level_of_step(scorer);
    }
    const uint8_t *observation =
        lx_is_neural(model)
            ? lx_neural_observe(&scorer->as.neural, scorer->frames_q8, scorer->voice)
            : lx_vq_observe(&scorer->as.vq, scorer->frames_q8, frames);
    if (scorer->pending + scorer->flushed <= lx_look_ahead(model)) {
        return NULL;
    }
    scorer->pending--;
    return observation;
}

static int16_t *next_frame(const lx_scorer *scorer)
{
    return scorer->frames_q8 + scorer->gathered * LX_BANDS;
}

/* True if that completes a step. */
static bool count_frame(lx_scorer *scorer)
{
    scorer->gathered = scorer->gathered + 1 < frames_per_step(scorer) ? scorer->gathered + 1 : 0;
    return scorer->gathered == 0;
}

const uint8_t *lx_scorer_take_step(lx_scorer *scorer)
{
    scorer->pending++;
    return take_step(scorer);
}

const uint8_t *lx_scorer_observe_frame(lx_scorer *scorer, const int16_t log_mel_q8[LX_BANDS])
{
    memcpy(next_frame(scorer), log_mel_q8, sizeof(int16_t[LX_BANDS]));
    return count_frame(scorer) ? lx_scorer_take_step(scorer) : NULL;
}

bool lx_scorer_gather(lx_scorer *scorer, const int16_t **samples, size_t *count)
{
    while (*count > 0) {
        const size_t taken = lx_frontend_take(scorer->frontend, *samples, *count);
        *samples += taken;
        *count -= taken;
        if (lx_frontend_full(scorer->frontend)) {
            if (scorer->gathered < lx_frames_analysed(scorer->model)) {
                lx_frontend_analyse(scorer->frontend, scorer->scratch, next_frame(scorer));
            }
            lx_frontend_advance(scorer->frontend);
            if (count_frame(scorer)) {
                return true;
            }
        }
    }
    return false;
}

const uint8_t *lx_scorer_observe(lx_scorer *scorer, const int16_t **samples, size_t *count)
{
    const uint8_t *observation = NULL;
    while (!observation && lx_scorer_gather(scorer, samples, count)) {
        observation = lx_scorer_take_step(scorer);
    }
    return observation;
}

const uint8_t *lx_scorer_flush(lx_scorer *scorer)
{
    const uint8_t *observation = NULL;
    memset(scorer->frames_q8, 0, frames_per_step(scorer) * sizeof(int16_t[LX_BANDS]));
    while (!observation && scorer->pending > 0) {
        scorer->flushed++;
        observation = take_step(scorer);
    }
    return observation;
}

void lx_scorer_costs(const lx_scorer *scorer, const uint8_t *observation, lx_cost *costs)
{
    const size_t states = scorer->model->hmm.header->states;
    const int32_t ceiling = scorer->model->hmm.header->cost_ceiling;
    if (lx_is_neural(scorer->model)) {
        lx_neural_costs(&scorer->as.neural, observation, costs, states);
    } else {
        lx_vq_costs(&scorer->as.vq, observation, costs, states);
    }
    int32_t lowest = UINT16_MAX;
    for (size_t state = 0; state < states; state++) {
        lowest = lx_min(lowest, costs[state]);
    }
    for (size_t state = 0; state < states; state++) {
        costs[state] = (lx_cost)lx_min(costs[state] - lowest, ceiling);
    }
}

void lx_scorer_estimate(const lx_scorer *scorer, const lx_cost *costs, lx_estimates *estimates)
{
    const lx_model *model = scorer->model;
    if (lx_is_neural(model)) {
        lx_estimate_from_costs(&model->classes, costs, model->hmm.header->states, estimates);
        estimates->loudness = 0;
    } else {
        lx_estimate_from_vector(&model->classes, scorer->as.vq.vector, estimates);
        estimates->loudness = lx_vq_loudness(&scorer->as.vq);
    }
}
