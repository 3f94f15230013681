/* Listed words among any others. The phone loop stands for the others: words branch off its best
 * paths, and count as found if they end about as well as it does. */
#ifndef LX_KEYWORDS_H
#define LX_KEYWORDS_H

#include "lx_judge.h"

#define LX_WAITING_HITS 8

typedef struct {
    lx_hit waiting[LX_WAITING_HITS]; /* for a better one that overlaps; in order of time */
    uint32_t count;
    uint32_t reported_end;
    lx_judge judge;
} lx_keywords;

/* Takes the search through a step that the acoustic stage has just taken. */
void lx_keywords_advance(lx_judge *judge, lx_viterbi *search);

/* Advances, and keeps the hits whose confidence reaches `threshold`. */
void lx_keywords_step(lx_keywords *keywords, lx_viterbi *search, uint16_t threshold);

/* The earliest hit, once nothing can replace it. Call it after every step, until it is false. */
bool lx_keywords_take(lx_keywords *keywords, const lx_viterbi *search, lx_hit *hit);

#endif
