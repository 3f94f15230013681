/* The first pass of Fissore et al.: words are preselected by their broad classes. */
#ifndef LX_TWO_PASS_H
#define LX_TWO_PASS_H

#include "lx_preselect.h"
#include "lx_rescore.h"

typedef struct {
    lx_preselect preselect;
    lx_estimates *estimates; /* for each step that the second pass keeps */
} lx_two_pass;

/* Sets up both passes. */
void lx_two_pass_init(lx_two_pass *first, lx_rescore *second, const lx_model *model,
                      uint32_t max_active, lx_arena *arena);

/* Gives the second pass its candidates. */
void lx_two_pass_propose(lx_two_pass *first, lx_rescore *second, const lx_model *model,
                         const uint8_t *enabled);

#endif
