/* A word that was found in running speech. */
#ifndef LX_HIT_H
#define LX_HIT_H

#include "../base/lx_fixed.h"
#include "lx_running.h"

typedef struct {
    uint32_t word;
    uint32_t start, end; /* steps since the stream began; they wrap */
    int32_t log_odds_q8; /* that it is right */
} lx_hit;

/* The step at which a word is over, given the step that brought it to its junction. Unless a pause
 * follows, that is in the middle of its last phone. */
static inline uint32_t lx_word_boundary(uint32_t step, bool is_paused)
{
    return is_paused ? step : step + LX_HALF_PHONE;
}

#endif
