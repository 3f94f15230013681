/* A second look at an utterance: its observations are kept, and searched again over a few words. */
#ifndef LX_RESCORE_H
#define LX_RESCORE_H

#include "../scorers/lx_scorer.h"
#include "../search/lx_viterbi.h"
#include "lx_window.h"

typedef struct {
    lx_stretch *stretches;
    uint8_t *observations;
    lx_estimates *estimates; /* null, or the first pass's for each step: they move with it */
    lx_presence *presence;   /* likewise */
    uint32_t *leaves;        /* the candidates, which the first pass fills in */
    lx_node *nodes;
    uint32_t count, max_nodes;
    int32_t dropped_cost; /* of the steps that are not kept, taken as silence */
    uint16_t capacity;    /* of `leaves` */
    uint16_t heard;       /* steps since the start, kept or not */
    uint16_t steps, max_steps;
} lx_rescore;

static inline uint32_t lx_steps_of_a_stretch(const lx_model *model)
{
    return LX_STRETCH_FRAMES / model->hmm.header->frames_per_step;
}

void lx_rescore_init(lx_rescore *rescore, const lx_model *model, uint32_t candidates,
                     lx_arena *arena);

static inline void lx_rescore_start(lx_rescore *rescore)
{
    rescore->count = rescore->steps = rescore->heard = 0;
    rescore->dropped_cost = 0;
}

/* Keeps an observation, whose costs these are. `may_restart` if the direct search would offer a new
 * start at it. False once the window holds nothing but speech. */
bool lx_rescore_keep(lx_rescore *rescore, const lx_model *model, const uint8_t *observation,
                     const lx_cost *costs, bool may_restart);

/* Leaves `search` as a direct search over the candidates would, or over the whole list if there
 * are none or their paths do not fit. `costs` is working memory. */
void lx_rescore_run(lx_rescore *rescore, const lx_scorer *scorer, lx_viterbi *search,
                    lx_cost *costs);

#endif
