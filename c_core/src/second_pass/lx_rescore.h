/* A second look at an utterance: its observations are kept, and searched again over a few words. */
#ifndef LX_RESCORE_H
#define LX_RESCORE_H

#include "../scorers/lx_scorer.h"
#include "../search/lx_viterbi.h"

typedef struct {
    uint8_t *observations;
    uint32_t steps, max_steps;
    int32_t overflow_cost; /* of the steps that found no room, taken as silence */
    uint32_t *leaves;      /* the candidates, which the first pass fills in */
    uint32_t count, capacity;
    lx_node *nodes;
    uint32_t max_nodes;
} lx_rescore;

void lx_rescore_init(lx_rescore *rescore, const lx_model *model, uint32_t candidates,
                     lx_arena *arena);

static inline void lx_rescore_start(lx_rescore *rescore)
{
    rescore->steps = rescore->count = 0;
    rescore->overflow_cost = 0;
}

/* Keeps an observation, whose costs these are. False once there is no more room. */
bool lx_rescore_keep(lx_rescore *rescore, const lx_model *model, const uint8_t *observation,
                     const lx_cost *costs);

/* Leaves `search` as a direct search over the candidates would, or over the whole list if there
 * are none or their paths do not fit. `costs` is working memory. */
void lx_rescore_run(lx_rescore *rescore, const lx_scorer *scorer, lx_viterbi *search,
                    lx_cost *costs);

#endif
