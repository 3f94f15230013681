/* The search of a grammar. The Viterbi step is the one that searches a list: this only tells it,
 * before each step, which words have ended and which trees they lead into.
 *
 * Paths in the same tree may be at different places in the grammar, so each place that has paths
 * gets a numbered copy of its tree. A copy is only high bits in the keys of its tokens. */
#ifndef LX_SENTENCES_H
#define LX_SENTENCES_H

#include "../search/lx_doubt.h"
#include "lx_grammar.h"
#include "lx_history.h"

typedef struct {
    lx_grammar grammar;
    lx_history history;
    lx_copies copies;
    lx_place *places; /* of each copy */
    uint32_t copy_count, copy_shift, entrance_capacity;
    lx_sentence nearest; /* `words` is null if the latest result had none */
    uint32_t intent, meaning;
    int32_t score;   /* as in lx_match */
    lx_result held;  /* in a clip, that of the strongest sentence so far */
    bool is_holding; /* and then no weaker one takes its place */
    char *text;
    lx_slot *slots;
} lx_sentences;

/* Structures' own sizes depend on that of a pointer; the memory that they ask for must not. */
#define LX_SENTENCES_BYTES 256
#define LX_SLOT_BYTES      32

/* `sentences` may be a stand-in while the arena only counts. */
void lx_sentences_init(lx_sentences *sentences, const lx_grammar *grammar, const lx_tree *tree,
                       uint32_t max_active, lx_arena *arena);

/* Call it before each step of the search. */
void lx_sentences_link(lx_sentences *sentences, lx_viterbi *search);

/* Where a word leads from a place: one move after another, since it may be on several arcs. */
typedef struct {
    uint32_t arc; /* LX_NO_ARC for a hesitation */
    lx_place to;
    uint32_t next, end;
} lx_move;

lx_move lx_moves_from(const lx_grammar *grammar, lx_place place, uint32_t word);
bool lx_next_move(const lx_grammar *grammar, uint32_t word, lx_move *move);

static inline lx_place lx_place_of(const lx_sentences *sentences, const lx_token *token)
{
    return sentences->places[lx_token_node(token) >> sentences->copy_shift];
}

/* sentence_results.c */

/* As lx_unfinished_paths. */
lx_unfinished lx_unfinished_sentences(const lx_sentences *sentences, const lx_viterbi *search,
                                      int32_t most_doubt);

/* The best whole sentence whose intent is enabled, and its lead over those of other intents. Sets
 * `nearest` and what goes with it. False if there is none. A score is `baseline` less the cost. */
bool lx_sentences_winner(lx_sentences *sentences, const lx_viterbi *search, const lx_image *image,
                         int32_t baseline, lx_path *winner, int32_t *margin);

/* meaning.c */

/* Sets `nearest` from the path whose last word is `last`. */
void lx_sentences_explain(lx_sentences *sentences, lx_record last, const lx_meaning *meaning);

#endif
