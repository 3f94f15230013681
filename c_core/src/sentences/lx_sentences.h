/* The search of a grammar. The Viterbi step is the one that searches a list: this only tells it,
 * before each step, which words have ended and which trees they lead into.
 *
 * Paths in the same tree may be at different places in the grammar, so each place that has paths
 * gets a numbered copy of its tree. A copy is only high bits in the keys of its tokens. */
#ifndef LX_SENTENCES_H
#define LX_SENTENCES_H

#include "../image/lx_model.h"
#include "../search/lx_doubt.h"
#include "lx_grammar.h"
#include "lx_history.h"

#define LX_MOST_MEANINGS 4u

/* A sentence that was found. */
typedef struct {
    lx_sentence sentence;
    lx_match match;   /* its intent and its score */
    uint32_t meaning; /* its row */
    char *text;       /* the memory of the sentence's words and slots */
    lx_slot *slots;
} lx_reading;

typedef struct {
    lx_grammar grammar;
    lx_guards guards;
    lx_history history;
    lx_copies copies;
    lx_place *places; /* of each copy */
    uint32_t copy_count, copy_shift, entrance_capacity;
    lx_reading readings[LX_MOST_MEANINGS]; /* of the latest result, best first */
    uint32_t reading_count;
    lx_result held;  /* in a clip, that of the strongest sentence so far */
    bool is_holding; /* and then no weaker one takes its place */
} lx_sentences;

/* Structures' own sizes depend on that of a pointer; the memory that they ask for must not. */
#define LX_SENTENCES_BYTES 496
#define LX_SLOT_BYTES      32

/* `sentences` may be a stand-in while the arena only counts. */
void lx_sentences_init(lx_sentences *sentences, const lx_grammar *grammar, const lx_model *model,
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

/* The record of a word that ends by this move, on a path with this history. */
lx_word_record lx_record_of(const lx_sentences *sentences, const lx_move *move, uint32_t history);

static inline lx_place lx_place_of(const lx_sentences *sentences, const lx_token *token)
{
    return sentences->places[lx_token_node(token) >> sentences->copy_shift];
}

/* sentence_results.c */

/* As lx_unfinished_paths. */
lx_unfinished lx_unfinished_sentences(const lx_sentences *sentences, const lx_viterbi *search,
                                      int32_t most_doubt);

typedef struct {
    lx_path path;
    int32_t margin; /* to the nearest other meaning, up to LX_CLEAR_MARGIN */
    uint32_t words;
} lx_best_sentence;

/* Finds the best whole sentence that is enabled, and sets the readings. False if there is none. A
 * score is `baseline` less the cost. */
bool lx_sentences_winner(lx_sentences *sentences, const lx_viterbi *search, const lx_image *image,
                         int32_t baseline, lx_best_sentence *winner);

/* meaning.c */

/* A way back through the records, from a sentence's last word. */
typedef struct {
    lx_word_record last;
    uint32_t meaning;
    uint16_t contested; /* a record whose rival is followed in its place, or LX_NO_RECORD */
} lx_trace;

/* Sets a reading's sentence, but for the name of its intent. */
void lx_sentences_explain(const lx_sentences *sentences, const lx_trace *trace,
                          lx_reading *reading);

#endif
