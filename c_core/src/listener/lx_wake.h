/* Wake phrases: a search for keywords that runs beside the vocabulary's, on the same costs.
 *
 * Transitions are free, so a short word such as "hey" can be squeezed into noise or into the start
 * of the next word. The tree therefore also has each phrase with one word left out: its parts. A
 * word was heard only as far as the whole phrase does better than the part that lacks it. */
#ifndef LX_WAKE_H
#define LX_WAKE_H

#include "../spotting/lx_keywords.h"

typedef struct {
    uint16_t threshold; /* in thousandths */
    uint16_t window;    /* steps within which an entry must begin */
    uint16_t max_active, beam;
    uint32_t nodes;
} lx_wake_header;

typedef struct {
    uint16_t phrase;
    uint16_t missing_phones;
} lx_wake_part;

typedef struct {
    const lx_wake_header *header;
    lx_tree tree; /* its words are the phrases, and then the parts */
    lx_reader spellings;
    const lx_wake_part *parts;
    uint32_t phrase_count, part_count;
} lx_wake_phrases;

bool lx_wake_load(lx_wake_phrases *phrases, const lx_image *image);
bool lx_wake_valid(const lx_wake_phrases *phrases, const lx_hmm *hmm);

/* A part's best recent hit. */
typedef struct {
    uint32_t start, end;
    int32_t lead;
} lx_part_hit;

typedef struct {
    lx_wake_phrases phrases;
    lx_viterbi search;
    lx_judge judge;
    lx_part_hit *part_hits;
    lx_hit hit;         /* the latest phrase that was taken */
    int32_t lead;       /* its lead over the phone loop */
    int32_t base_lead;  /* the lead at which the vocabulary's search last began */
    uint32_t rested_at; /* the search's step at which the last entry was taken */
} lx_wake_search;

/* The structure's own size depends on that of a pointer; the memory that it asks for must not. */
#define LX_WAKE_BYTES 240

/* `wake` may be a stand-in while the arena only counts. */
void lx_wake_init(lx_wake_search *wake, const lx_wake_phrases *phrases,
                  const lx_acoustics *acoustics, lx_arena *arena);
void lx_wake_start(lx_wake_search *wake);

/* An entry was taken. A phrase that was part of it must not wake the device again. */
static inline void lx_wake_rest(lx_wake_search *wake)
{
    wake->rested_at = wake->search.steps;
}

/* Call it when the acoustic stage has taken the step. True if a phrase ends here, and `hit` is set.
 * If it `is_woken`, the phrase that did so goes on to its end, whatever its confidence there. */
bool lx_wake_step(lx_wake_search *wake, bool is_woken);

/* For one of the search's ends. False if it is a part, or beyond hope. */
bool lx_wake_features(const lx_wake_search *wake, const lx_word_end *end, lx_features *features);

#endif
