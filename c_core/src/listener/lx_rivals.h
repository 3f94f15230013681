/* Rival words: a search for any string of common words and the vocabulary's own, beside the search
 * of the vocabulary.
 *
 * The phone loop beats an entry wherever the speaker or the room is unusual, so its lead says
 * little in noise. A string of real words leads by much only where other words were said. The
 * vocabulary's own words are cheaper than the rest, so the best string departs from the entry only
 * there.
 *
 * Some rival beats part of most real utterances, so a small lead is no sign of a trap, unless the
 * rival is "off" where the entry has "on". The search therefore notes which opposites it passes. */
#ifndef LX_RIVALS_H
#define LX_RIVALS_H

#include "../confidence/lx_confidence.h"
#include "../spotting/lx_running.h"

typedef struct {
    uint16_t max_active, beam;
    uint16_t sides;    /* so many of the first words are pairs of opposites, as "on" and "off" */
    uint16_t own_cost; /* the tolls of each of the vocabulary's words */
    uint32_t nodes;
} lx_rivals_header;

typedef struct {
    const lx_rivals_header *header;
    lx_tree tree;
    lx_reader spellings;
} lx_rival_words;

bool lx_rivals_load(lx_rival_words *words, lx_reader section);
bool lx_rivals_valid(const lx_rival_words *words, const lx_hmm *hmm);

#define LX_RIVAL_JUNCTIONS 4u
#define LX_GAP_RING        256u
#define LX_MOST_SIDES      16u

typedef struct {
    lx_rival_words words;
    lx_viterbi search; /* a history has a bit for each side of a pair that its path has passed */
    lx_junction junctions[1 + LX_RIVAL_JUNCTIONS]; /* silence, and then ends of words */
    uint32_t junction_count;
    /* The gap is how far the vocabulary's best path is behind the best rival, in half nats. The
     * ring has what it grew by at each of the utterance's steps. */
    int32_t gap;
    int8_t gains[LX_GAP_RING];
    bool borrows; /* its spare tokens, from the vocabulary's search */
} lx_rivals;

/* The structure's own size depends on that of a pointer; the memory that it asks for must not. */
#define LX_RIVALS_BYTES 480

/* `rivals` may be a stand-in while the arena only counts. The vocabulary's search will always have
 * at least `lent` spare tokens. */
void lx_rivals_init(lx_rivals *rivals, const lx_rival_words *words, const lx_hmm *hmm,
                    uint32_t lent, lx_arena *arena);
void lx_rivals_start(lx_rivals *rivals);

/* Call it when the vocabulary's search has taken the step. */
void lx_rivals_step(lx_rivals *rivals, const lx_viterbi *vocabulary, const lx_cost *costs);

/* Where in an utterance the rivals gained most, and how much. */
typedef struct {
    uint32_t start, end;
    int32_t lead;
    bool is_opposite; /* as lx_rivals_heard_opposite says of the winner */
} lx_challenge;

/* Sets the rivals' features for a path. `handicap` is added to their lead over all of it: what the
 * path lies behind the vocabulary's best, and what its words would have cost the rivals. The
 * challenge's times are steps of the utterance. */
lx_challenge lx_rivals_judge(const lx_rivals *rivals, const lx_path *path, int32_t handicap,
                             lx_features *features);

/* Whether the best string of rivals lacks a word of `text`, and has its opposite instead. */
bool lx_rivals_heard_opposite(const lx_rivals *rivals, const char *text);

#endif
