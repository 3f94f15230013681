#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_rescore.h"

#define LONGEST_UTTERANCE_FRAMES 400u
#define NODES_PER_CANDIDATE      8

void lx_rescore_init(lx_rescore *rescore, const lx_model *model, uint32_t candidates,
                     lx_arena *arena)
{
    *rescore =
        (lx_rescore){.max_steps = LONGEST_UTTERANCE_FRAMES / model->hmm.header->frames_per_step,
                     .capacity = candidates,
                     .max_nodes = lx_at_most(NODES_PER_CANDIDATE * candidates, model->tree.count)};
    rescore->observations = lx_take(arena, rescore->max_steps, lx_observation_size(model));
    rescore->leaves = lx_take(arena, candidates, sizeof(uint32_t));
    rescore->nodes = lx_take(arena, rescore->max_nodes, sizeof(lx_node));
}

bool lx_rescore_keep(lx_rescore *rescore, const lx_model *model, const uint8_t *observation,
                     const lx_cost *costs)
{
    if (rescore->steps == rescore->max_steps) {
        rescore->overflow_cost +=
            costs[LX_SILENCE_STATE] + model->hmm.transitions[LX_SILENCE_STATE].stay;
        return false;
    }
    const size_t size = lx_observation_size(model);
    memcpy(rescore->observations + rescore->steps++ * size, observation, size);
    return true;
}

void lx_rescore_run(lx_rescore *rescore, const lx_scorer *scorer, lx_viterbi *search,
                    lx_cost *costs)
{
    LX_ASSERT(rescore->count <= rescore->capacity && rescore->steps <= rescore->max_steps);
    const size_t size = lx_observation_size(scorer->model);
    lx_tree tree = scorer->model->tree;
    (void)lx_subtree(&scorer->model->tree, rescore->leaves, rescore->count, rescore->nodes,
                     rescore->max_nodes, &tree);
    lx_viterbi_start(search, tree);
    for (size_t step = 0; step < rescore->steps; step++) {
        lx_scorer_costs(scorer, rescore->observations + step * size, costs);
        lx_viterbi_step(search, costs);
    }
    search->offset += rescore->overflow_cost;
}
