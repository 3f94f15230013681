/* Hypothesise and test: keep each step's observation, preselect words by their broad classes when
 * the utterance is over, and search only those. */
#ifndef LX_TWO_PASS_H
#define LX_TWO_PASS_H

#include "lx_preselect.h"
#include "lx_scorer.h"
#include "lx_viterbi.h"

typedef struct {
    lx_preselect preselect;
    uint8_t *observations;
    lx_estimates *estimates;
    uint32_t *leaves;
    lx_node *nodes;
    uint32_t steps, max_steps;
    uint32_t candidates, max_candidates, max_nodes;
    int32_t overflow_cost; /* of the steps that found no room, taken as silence */
} lx_two_pass;

void lx_two_pass_init(lx_two_pass *passes, const lx_model *model, uint32_t max_active,
                      lx_arena *arena);

static inline void lx_two_pass_start(lx_two_pass *passes)
{
    passes->steps = 0;
    passes->overflow_cost = 0;
}

/* Keeps the scorer's latest observation, whose costs these are. */
void lx_two_pass_keep(lx_two_pass *passes, const lx_scorer *scorer, const uint8_t *observation,
                      const lx_cost *costs);

/* Runs both passes, and leaves `search` as a direct search would. `costs` is working memory. */
void lx_two_pass_run(lx_two_pass *passes, const lx_scorer *scorer, lx_viterbi *search,
                     lx_cost *costs);

#endif
