/* The first pass of Fissore et al.: words are preselected by their broad classes. */
#ifndef LX_TWO_PASS_H
#define LX_TWO_PASS_H

#include "lx_preselect.h"
#include "lx_rescore.h"

/* Sets up both passes. */
void lx_two_pass_init(lx_preselect *first, lx_rescore *second, const lx_model *model,
                      uint32_t max_active, lx_arena *arena);

/* Call it for each step that the second pass has kept. */
void lx_two_pass_note(lx_rescore *second, const lx_scorer *scorer, const lx_cost *costs,
                      uint8_t level);

/* Of the kept steps, those that 3DP matches. It would take any other sound for more phones. */
lx_span lx_two_pass_span(const lx_rescore *second, const lx_model *model);

/* Gives the second pass its candidates. */
void lx_two_pass_propose(lx_preselect *first, lx_rescore *second, const lx_model *model,
                         const uint8_t *enabled);

#endif
