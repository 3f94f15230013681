#include "../base/lx_fixed.h"
#include "lx_two_pass.h"

#define CELLS_PER_ACTIVE_STATE 12

/* One setting sizes everything: the other lists are in proportion to the active states. */
void lx_two_pass_init(lx_two_pass *first, lx_rescore *second, const lx_model *model,
                      uint32_t max_active, lx_arena *arena)
{
    const lx_tree tree = model->class_tree;
    lx_rescore_init(second, model, lx_at_most(max_active, tree.count), arena);
    lx_preselect_init(&first->preselect, &model->classes, tree,
                      lx_at_most(CELLS_PER_ACTIVE_STATE * max_active, tree.count), arena);
    first->estimates = second->estimates = lx_take(arena, second->max_steps, sizeof(lx_estimates));
}

void lx_two_pass_propose(lx_two_pass *first, lx_rescore *second, const lx_model *model,
                         const uint8_t *enabled)
{
    /* 3DP would take any other sound for more of the word's phones. */
    const uint32_t each = LX_STRETCH_FRAMES / model->hmm.header->frames_per_step;
    const size_t stretches = (second->steps + each - 1) / each;
    const lx_span span = model->listening ? lx_span_of_speech(second->stretches, stretches, each)
                                          : (lx_span){0, stretches};
    const size_t end = lx_at_most((uint32_t)span.end * each, second->steps);
    lx_preselect_start(&first->preselect);
    for (size_t step = span.first * each; step < end;) {
        const lx_micro_segment micro_segment =
            lx_micro_segment_at(&model->classes, first->estimates, end, step);
        lx_preselect_step(&first->preselect, &micro_segment);
        step += micro_segment.length;
    }
    second->count = (uint32_t)lx_preselect_candidates(&first->preselect, &model->tree, enabled,
                                                      second->leaves, NULL, second->capacity);
}
