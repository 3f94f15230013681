/* How likely a keyword's hit is to be right, from how each part of it fits and what lies around. */
#ifndef LX_JUDGE_H
#define LX_JUDGE_H

#include "../acoustics/lx_acoustics.h"
#include "lx_hit.h"

/* A history is the low bits of the step at which the word starts, and this flag. */
#define LX_AFTER_PAUSE 0x8000u

#define LX_HOPELESS_Q8 (-(1 << 24)) /* the log odds of what is no hit at all */

typedef struct {
    const lx_acoustics *acoustics;
    int32_t clarity_q4; /* a running mean of the cost of silence */
    int32_t murmur_q4;  /* a running mean of the phone loop's cost */
} lx_judge;

/* Or else a hit is judged as a whole. */
static inline bool lx_judge_checks_parts(const lx_judge *judge)
{
    return LX_HAS_NEURAL && judge->acoustics->scorer.model->checks_keyword_parts;
}

static inline uint32_t lx_keyword_start(const lx_viterbi *search, uint16_t history)
{
    const uint32_t latest = search->steps + LX_HALF_PHONE;
    return latest - (latest - history) % LX_AFTER_PAUSE;
}

/* Over the phone loop. The loop pays for each diphone by its rarity, so a phrase that is unlike
 * common speech can lead by more. */
static inline int32_t lx_lead_of(const lx_viterbi *search, const lx_word_end *end)
{
    return search->tree.full_toll - end->junction.cost;
}

void lx_judge_step(lx_judge *judge);

/* Its log odds are LX_HOPELESS_Q8 until it is judged. */
lx_hit lx_hit_of(const lx_viterbi *search, const lx_word_end *end);

/* False if the hit is beyond hope, and then the features are not set. */
bool lx_keyword_features(const lx_judge *judge, const lx_viterbi *search, const lx_word_end *end,
                         lx_features *features);

#endif
