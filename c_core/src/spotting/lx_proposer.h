/* The first pass of LX_SPOT_SEGMENTS. It holds the observations back for two seconds, so that the
 * search comes to each word knowing whether the matcher has proposed it. */
#ifndef LX_PROPOSER_H
#define LX_PROPOSER_H

#include "../image/lx_model.h"
#include "lx_lithan.h"

typedef struct {
    lx_phone_string string;
    lx_lithan matcher;
    uint8_t *held; /* a ring of observations */
    uint32_t observation_size, oldest, count;
    uint8_t *steps_left; /* for which each word stays proposed */
    uint8_t *enabled;    /* the same, as in lx_set_enabled */
    uint32_t words, proposed;
} lx_proposer;

/* Returns 0 or an error. */
int lx_proposer_init(lx_proposer *proposer, const lx_image *image, const lx_model *model,
                     bool sequential, lx_arena *arena);
void lx_proposer_start(lx_proposer *proposer);

/* From the next segment on, the matcher has only these entries, unless they are nearly all. */
void lx_proposer_set_menu(lx_proposer *proposer, const lx_image *image, const lx_model *model,
                          const uint8_t *menu);

/* Takes a step, and gives the observation that is now due, if any. After the last step, both
 * `observation` and `costs` are null, and it gives those that are left. `menu` is as in
 * lx_set_enabled. */
const uint8_t *lx_proposer_step(lx_proposer *proposer, const uint8_t *observation,
                                const lx_cost *costs, const uint8_t *menu);

#endif
