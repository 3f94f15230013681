#include <string.h>

#include "lx_two_pass.h"

#define LONGEST_UTTERANCE_FRAMES 400
#define CELLS_PER_ACTIVE_STATE   12
#define NODES_PER_CANDIDATE      8

static uint32_t at_most(uint32_t wanted, uint32_t useful)
{
    return wanted < useful ? wanted : useful;
}

/* One setting sizes everything: the other lists are in proportion to the active states. */
void lx_two_pass_init(lx_two_pass *passes, const lx_model *model, uint32_t max_active,
                      lx_arena *arena)
{
    *passes =
        (lx_two_pass){.max_steps = LONGEST_UTTERANCE_FRAMES / model->hmm.header->frames_per_step,
                      .max_candidates = at_most(max_active, model->class_tree.count),
                      .max_nodes = at_most(NODES_PER_CANDIDATE * max_active, model->tree.count)};
    lx_preselect_init(&passes->preselect, &model->classes, model->class_tree,
                      at_most(CELLS_PER_ACTIVE_STATE * max_active, model->class_tree.count), arena);
    passes->observations = lx_take(arena, passes->max_steps, lx_observation_size(model));
    passes->estimates = lx_take(arena, passes->max_steps, sizeof(lx_estimates));
    passes->leaves = lx_take(arena, passes->max_candidates, sizeof(uint32_t));
    passes->nodes = lx_take(arena, passes->max_nodes, sizeof(lx_node));
}

void lx_two_pass_keep(lx_two_pass *passes, const lx_scorer *scorer, const uint8_t *observation,
                      const lx_cost *costs)
{
    if (passes->steps == passes->max_steps) {
        passes->overflow_cost +=
            costs[LX_SILENCE_STATE] + scorer->model->hmm.transitions[LX_SILENCE_STATE].stay;
        return;
    }
    const size_t size = lx_observation_size(scorer->model);
    memcpy(passes->observations + passes->steps * size, observation, size);
    lx_scorer_estimate(scorer, costs, &passes->estimates[passes->steps++]);
}

/* The whole tree, if preselection finds nothing or more than there is room for. */
static lx_tree preselect(lx_two_pass *passes, const lx_model *model, const uint8_t *enabled)
{
    lx_preselect_start(&passes->preselect);
    for (size_t step = 0; step < passes->steps;) {
        const lx_segment segment =
            lx_segment_at(&model->classes, passes->estimates, passes->steps, step);
        lx_preselect_step(&passes->preselect, &segment);
        step += segment.length;
    }
    passes->candidates = (uint32_t)lx_preselect_candidates(
        &passes->preselect, &model->tree, enabled, passes->leaves, NULL, passes->max_candidates);
    lx_tree tree = model->tree;
    (void)lx_subtree(&model->tree, passes->leaves, passes->candidates, passes->nodes,
                     passes->max_nodes, &tree);
    return tree;
}

void lx_two_pass_run(lx_two_pass *passes, const lx_scorer *scorer, lx_viterbi *search,
                     lx_cost *costs)
{
    const size_t size = lx_observation_size(scorer->model);
    lx_viterbi_start(search, preselect(passes, scorer->model, search->enabled));
    for (size_t step = 0; step < passes->steps; step++) {
        lx_scorer_costs(scorer, passes->observations + step * size, costs);
        lx_viterbi_step(search, costs);
    }
    search->offset += passes->overflow_cost;
}
