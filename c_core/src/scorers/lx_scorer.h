/* From audio to a cost for each state at each step, whichever scorer the image has.
 *
 * In between lies the observation: a few bytes that hold all that the scorer saw in a step. A
 * search that needs a second look keeps these, and not the audio or the costs. */
#ifndef LX_SCORER_H
#define LX_SCORER_H

#include "../image/lx_model.h"

/* A level is a step's loudest band, in eighths of an octave of energy. */
#define LX_LEVEL_RING 256u

typedef struct {
    const lx_model *model;
    lx_frontend *frontend;
    lx_fft_scratch *scratch;
    int16_t *frames_q8; /* those of the step that is being gathered */
    union {
        lx_neural neural;
        lx_vq vq;
    } as;
    uint32_t gathered; /* frames */
    uint32_t pending;  /* steps that have gone in and not yet come out */
    uint32_t flushed;  /* steps of silence that have gone in after them */
    uint8_t *levels;   /* null, or a ring that gets each step's level as the step goes in */
    uint8_t next_level;
    uint8_t voice; /* the level of the voice to follow, which the caller sets; 0 for any voice */
} lx_scorer;

void lx_scorer_init(lx_scorer *scorer, const lx_model *model, lx_arena *arena);
void lx_scorer_reset(lx_scorer *scorer);

/* Drops the look-ahead and all memory of the audio, but keeps the step that is being gathered. */
void lx_scorer_forget(lx_scorer *scorer);

/* vq looks only at a step's first frame, which halves the smallest chips' work. */
static inline size_t lx_frames_analysed(const lx_model *model)
{
    return lx_is_neural(model) ? model->hmm.header->frames_per_step : 1;
}

/* Takes audio, as lx_listen does, until there is an observation. Null if the audio runs out. */
const uint8_t *lx_scorer_observe(lx_scorer *scorer, const int16_t **samples, size_t *count);

/* The same in two halves: audio until a step's frames are ready, and then those frames. */
bool lx_scorer_gather(lx_scorer *scorer, const int16_t **samples, size_t *count);
const uint8_t *lx_scorer_take_step(lx_scorer *scorer);

/* The same from one frame of the front end. */
const uint8_t *lx_scorer_observe_frame(lx_scorer *scorer, const int16_t log_mel_q8[LX_BANDS]);

/* After the last audio: the observations that the look-ahead has held back, and then null. */
const uint8_t *lx_scorer_flush(lx_scorer *scorer);

/* Memory for one step's costs. */
lx_cost *lx_take_costs(const lx_model *model, lx_arena *arena);

/* The best state costs 0, and none more than the model's ceiling. */
void lx_scorer_costs(const lx_scorer *scorer, const uint8_t *observation, lx_cost *costs);

/* The broad classes of the latest observation, whose costs these are. */
void lx_scorer_estimate(const lx_scorer *scorer, const lx_cost *costs, lx_estimates *estimates);

#endif
