/* A grammar: a graph whose arcs are words, or calls of a list.
 *
 * A list of values or a range of numbers is a graph of its own, and is there once, however many
 * sentences call it. The words that leave a state are a lexical tree below the image's root, which
 * all states with the same words share. */
#ifndef LX_GRAMMAR_H
#define LX_GRAMMAR_H

#include "../search/lx_tree.h"

#define LX_MAX_GRAMMAR_NODES (1u << 18)
#define LX_HESITATION        0u /* a word that is in every tree, and leads nowhere */
#define LX_NO_CALL           UINT16_MAX

typedef struct {
    uint32_t states, arcs, calls, meanings, slots, words, text_bytes;
    uint32_t amounts;      /* the first so many arcs add to a number */
    uint16_t start;        /* the state */
    uint16_t longest_text; /* of a sentence, in bytes */
    uint16_t most_words;   /* in a sentence */
    uint16_t most_slots;   /* the same */
    uint16_t word_cost;    /* so that a noise is not taken for one more word */
    uint16_t hesitation_cost;
    uint16_t murmur; /* taken off the cost of silence, so that babble does not pass for words */
    uint16_t above_murmur; /* in levels: a sound this far above the room is none. 0 if any may be */
} lx_grammar_header;

/* Its arcs and calls end where the next state's begin. */
typedef struct {
    uint32_t tree; /* the node whose children begin its words; 0 if it has none */
    uint32_t first_arc;
    uint16_t first_call;
    uint16_t meaning; /* 0 unless a sentence or a value may end here */
} lx_state;

/* A state's are in the order of their words. */
typedef struct {
    uint16_t word, target;
} lx_arc;

/* Texts are offsets into the grammar's own. */
typedef struct {
    uint32_t name; /* of the slot; empty if the value is not wanted */
    int32_t unit;  /* 0 for a list. A number is its amounts times this, over 10^decimals */
    uint16_t start, target;
    uint32_t decimals;
} lx_call;

/* A sentence's intent and fixed slots; or a list's value, and then the slots that come with it. */
typedef struct {
    uint32_t first_slot;
    uint16_t slots, intent;
} lx_meaning;

typedef struct {
    uint32_t name, kind, text;
    int32_t number, millionths;
} lx_stored_slot;

typedef struct {
    const lx_grammar_header *header;
    const lx_state *states; /* and one more, for the ends of the last */
    const lx_arc *arcs;
    const int32_t *amounts;
    const lx_call *calls;
    const lx_meaning *meanings;
    const lx_stored_slot *slots;
    const uint32_t *spellings; /* each with the space after it, if it has one */
    const char *text;
} lx_grammar;

bool lx_grammar_load(lx_grammar *grammar, lx_reader section);
bool lx_grammar_valid(const lx_grammar *grammar, const lx_tree *tree, const lx_hmm *hmm,
                      uint32_t intents);

static inline bool lx_state_goes_on(const lx_state *state)
{
    return state[1].first_arc > state->first_arc || state[1].first_call > state->first_call;
}

/* The first of a state's arcs whose word is not before this one. */
uint32_t lx_find_arc(const lx_grammar *grammar, const lx_state *state, uint32_t word);

#endif
