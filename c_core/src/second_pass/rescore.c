#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_rescore.h"

#define NODES_PER_CANDIDATE 8

static uint32_t bit_of(uint32_t step, uint32_t steps_each)
{
    return UINT32_C(1) << step % steps_each * 32 / steps_each;
}

void lx_rescore_init(lx_rescore *rescore, const lx_model *model, uint32_t candidates,
                     lx_arena *arena)
{
    /* The list of stretches takes its room from the last one's steps. */
    const size_t size = lx_observation_size(model), listing = sizeof(lx_stretch[LX_STRETCHES]);
    const size_t all_steps = LX_STRETCHES * lx_steps_of_a_stretch(model);
    *rescore =
        (lx_rescore){.max_steps = (uint16_t)(all_steps - (listing + size - 1) / size),
                     .capacity = (uint16_t)candidates,
                     .max_nodes = lx_at_most(NODES_PER_CANDIDATE * candidates, model->tree.count)};
    rescore->stretches = lx_take(arena, LX_STRETCHES, sizeof(lx_stretch));
    rescore->observations = lx_take(arena, rescore->max_steps, size);
    rescore->leaves = lx_take(arena, candidates, sizeof(uint32_t));
    rescore->nodes = lx_take(arena, rescore->max_nodes, sizeof(lx_node));
}

/* Takes `dropped` items out of `count`, from `first` on. */
static void close_up(void *items, size_t size, size_t count, size_t first, size_t dropped)
{
    uint8_t *gap = (uint8_t *)items + first * size;
    memmove(gap, gap + dropped * size, (count - first - dropped) * size);
}

static bool make_room(lx_rescore *rescore, const lx_model *model)
{
    const uint32_t each = lx_steps_of_a_stretch(model),
                   stay = model->hmm.transitions[LX_SILENCE_STATE].stay;
    const size_t stretches = (rescore->steps + each - 1) / each;
    const size_t spared = lx_quietest_stretch(rescore->stretches, stretches, each);
    if (spared == stretches) {
        return false;
    }
    rescore->dropped_cost += (int32_t)(rescore->stretches[spared].silence_cost + each * stay);
    close_up(rescore->stretches, sizeof(lx_stretch), stretches, spared, 1);
    close_up(rescore->observations, lx_observation_size(model), rescore->steps, spared * each,
             each);
    if (rescore->estimates) {
        close_up(rescore->estimates, sizeof(lx_estimates), rescore->steps, spared * each, each);
        close_up(rescore->presence, sizeof(lx_presence), rescore->steps, spared * each, each);
    }
    rescore->steps = (uint16_t)(rescore->steps - each);
    return true;
}

bool lx_rescore_keep(lx_rescore *rescore, const lx_model *model, const uint8_t *observation,
                     const lx_cost *costs, bool may_restart)
{
    const uint16_t now = rescore->heard++;
    if (rescore->steps == rescore->max_steps && !make_room(rescore, model)) {
        rescore->dropped_cost +=
            costs[LX_SILENCE_STATE] + model->hmm.transitions[LX_SILENCE_STATE].stay;
        return false;
    }
    const uint32_t each = lx_steps_of_a_stretch(model);
    lx_stretch *newest = &rescore->stretches[rescore->steps / each];
    if (rescore->steps % each == 0) {
        *newest = (lx_stretch){now, 0, 0};
    }
    newest->restarts |= may_restart ? bit_of(rescore->steps, each) : 0;
    LX_ASSERT(newest->silence_cost + costs[LX_SILENCE_STATE] <= UINT16_MAX);
    newest->silence_cost = (uint16_t)(newest->silence_cost + costs[LX_SILENCE_STATE]);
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
    const uint32_t each = lx_steps_of_a_stretch(scorer->model);
    for (uint32_t step = 0; step < rescore->steps; step++) {
        const lx_stretch *stretch = &rescore->stretches[step / each];
        const bool may_restart = stretch->restarts & bit_of(step, each);
        search->restart_cost = may_restart ? scorer->model->listening->restart_cost : 0;
        /* So that a word's times count the steps that were dropped. */
        search->steps = stretch->first_step + step % each;
        lx_scorer_costs(scorer, rescore->observations + step * size, costs);
        lx_viterbi_step(search, costs);
    }
    search->offset += rescore->dropped_cost;
}
