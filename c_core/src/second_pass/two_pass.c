#include "../base/lx_fixed.h"
#include "lx_two_pass.h"

#define CELLS_PER_ACTIVE_STATE 12

/* One setting sizes everything: the other lists are in proportion to the active states. */
void lx_two_pass_init(lx_preselect *first, lx_rescore *second, const lx_model *model,
                      uint32_t max_active, lx_arena *arena)
{
    const lx_tree tree = model->class_tree;
    lx_rescore_init(second, model, lx_at_most(max_active, tree.count), arena);
    lx_preselect_init(first, &model->classes, tree,
                      lx_at_most(CELLS_PER_ACTIVE_STATE * max_active, tree.count), arena);
    second->estimates = lx_take(arena, second->max_steps, sizeof(lx_estimates));
    second->presence = lx_take(arena, second->max_steps, sizeof(lx_presence));
}

void lx_two_pass_note(lx_rescore *second, const lx_scorer *scorer, const lx_cost *costs,
                      uint8_t level)
{
    const size_t step = second->steps - 1u;
    lx_scorer_estimate(scorer, costs, &second->estimates[step]);
    /* vq follows no voice, so all that it hears counts as equally near. */
    level = lx_is_neural(scorer->model) ? level : 0;
    second->presence[step] =
        (lx_presence){(uint8_t)lx_min(costs[LX_SILENCE_STATE], UINT8_MAX), level};
}

lx_span lx_two_pass_span(const lx_rescore *second, const lx_model *model)
{
    const uint32_t each = lx_steps_of_a_stretch(model);
    return lx_span_of_speech(second->presence, second->steps, second->stretches, each);
}

void lx_two_pass_propose(lx_preselect *first, lx_rescore *second, const lx_model *model,
                         const uint8_t *enabled)
{
    const lx_span span = lx_two_pass_span(second, model);
    const lx_estimates *estimates = second->estimates + span.first;
    const size_t steps = span.end - span.first;
    lx_preselect_start(first);
    for (size_t step = 0; step < steps;) {
        const lx_micro_segment micro_segment =
            lx_micro_segment_at(&model->classes, estimates, steps, step);
        lx_preselect_step(first, &micro_segment);
        step += micro_segment.length;
    }
    second->count = (uint32_t)lx_preselect_candidates(first, &model->tree, enabled, second->leaves,
                                                      NULL, second->capacity);
}
