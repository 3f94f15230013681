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

/* A logistic model of a hit, fitted on speakers whom training held out. */
typedef struct {
    int16_t bias_q8;
    int16_t lead_q8;   /* for each nat by which the word beats the phone loop */
    int16_t length_q8; /* for each doubling of its length */
} lx_odds;

static inline int32_t lx_log_odds_q8(lx_odds odds, int32_t lead, uint32_t steps)
{
    return odds.bias_q8 + lx_clamp(lead, -30000, 30000) * odds.lead_q8 / LX_COST_PER_NAT +
           lx_log2_q8((uint64_t)steps + 1) * odds.length_q8 / 256;
}

/* The step at which a word is over, given the step that brought it to this junction. */
static inline uint32_t lx_word_boundary(uint32_t step, uint32_t phone)
{
    return phone == LX_SILENCE_PHONE ? step : step + LX_HALF_PHONE;
}

#endif
