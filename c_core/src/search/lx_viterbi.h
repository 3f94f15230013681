/* Beam-search Viterbi over a lexical tree, in a fixed amount of memory. */
#ifndef LX_VITERBI_H
#define LX_VITERBI_H

#include "../base/lx_parts.h"
#include "../lessico.h"
#include "lx_added.h"
#include "lx_hmm.h"
#include "lx_tree.h"

#define LX_MIN_ACTIVE 16
#define LX_MAX_BEAM   30000

/* The best path that is in one state of one node. A path out of the root takes the step as its
 * history; one that lx_running_step lets in takes its junction's. */
typedef struct {
    uint32_t key;     /* node, lane and place in the chain; the list is sorted by it */
    uint16_t link;    /* index into the model's links */
    uint16_t cost;    /* less the search's `offset` */
    uint16_t history; /* how the path began; copied along it, and never looked into */
    uint16_t mark;    /* the step at which it came into this state, unless marks are carried */
} lx_token;

/* In a grammar. */
typedef struct {
    uint16_t state, call;
} lx_place;

/* A path that has got to the middle of `phone`, and goes on into the children of `node`. */
typedef struct {
    uint32_t node;
    lx_place place;               /* the caller's own */
    uint16_t cost, history, mark; /* as a token's of the step before */
    uint16_t phone;
} lx_entrance;

/* In copies, only these bits of a history name a record. */
#define LX_RECORD_MASK 0x7FFu

typedef struct lx_history lx_history;

/* For a search of several copies of a tree, whose numbers are the high bits of a token's node.
 * Paths then come in only by the entrances, and a history is the caller's own. */
typedef struct {
    lx_entrance *entrances; /* for the next step, in the order of their nodes and then phones */
    const uint16_t *starts; /* the step at which each history began */
    uint32_t count, node_mask;
    /* Called where paths with different records meet, the loser `behind` the winner and `lag`
     * behind the best of all. It gives the history that the winner goes on with. */
    uint16_t (*meet)(lx_history *records, uint32_t winner, uint32_t loser, int32_t behind,
                     int32_t lag);
    lx_history *records;
} lx_copies;

typedef struct {
    const lx_hmm *hmm;
    const lx_copies *copies; /* at most one of these two is not null */
    lx_added *added;
    lx_tree tree;
    const uint8_t *enabled;
    lx_token *tokens, *spare;
    uint32_t count, capacity;
    int32_t full_beam, beam; /* the beam narrows while the list is full */
    lx_token best;
    int32_t offset;
    uint32_t steps;
    uint32_t operations;   /* paths extended and compared, as Fissore et al. count them */
    bool carries_marks;    /* along each path, for the caller to keep what it likes in them */
    uint16_t restart_cost; /* unless 0, a step starts a new path this far behind the best */
} lx_viterbi;

/* A word's path from the first step to the latest. */
typedef struct {
    uint32_t leaf;
    int32_t cost;
    uint32_t start, end; /* steps; the end is known only where marks are not carried */
    uint32_t mark;
} lx_path;

void lx_viterbi_init(lx_viterbi *search, const lx_hmm *hmm, uint32_t capacity, int32_t beam,
                     lx_arena *arena);
void lx_viterbi_start(lx_viterbi *search, lx_tree tree);

/* `costs` has one for each state. At most 65,535 steps may follow a start. */
void lx_viterbi_step(lx_viterbi *search, const lx_cost *costs);

/* The best word. Where the beam has left none, the best path is completed at a price for each
 * phone that it lacks. False only if no word is enabled. */
bool lx_viterbi_winner(const lx_viterbi *search, lx_path *winner);

/* How far the best word that does not sound the same is behind, up to the full beam. */
int32_t lx_viterbi_margin(const lx_viterbi *search, const lx_path *winner);

/* The best words, each once, best first. A score is `baseline` less the cost. */
size_t lx_viterbi_nbest(const lx_viterbi *search, int32_t baseline, lx_match *matches,
                        size_t capacity);

/* A node has three lanes. Its diphone is said straight through, or else as one into silence and
 * then one out of it. */
#define LX_LANE_STRAIGHT 0x00u
#define LX_LANE_PAUSING  0x40u
#define LX_LANE_RESUMING 0x80u

static inline uint32_t lx_token_node(const lx_token *token)
{
    return token->key >> 8;
}

static inline bool lx_has_copies(const lx_viterbi *search)
{
    return LX_HAS_MORE_THAN_LISTS && search->copies;
}

static inline bool lx_is_added(const lx_viterbi *search, uint32_t node)
{
    return LX_HAS_MORE_THAN_LISTS && node >= search->tree.count && search->added;
}

static inline const lx_node *lx_node_at(const lx_viterbi *search, uint32_t node)
{
    if (!LX_HAS_MORE_THAN_LISTS || node < search->tree.count) {
        return &search->tree.nodes[node];
    }
    return search->added ? &search->added->tree.nodes[node - search->tree.count]
                         : &search->tree.nodes[node & search->copies->node_mask];
}

/* In copies, the lanes' bits say which phone came before a word instead. */
static inline bool lx_is_pausing(const lx_viterbi *search, const lx_token *token)
{
    return token->key & LX_LANE_PAUSING && !lx_has_copies(search);
}

/* Whether the search may end in this leaf. */
static inline bool lx_leaf_enabled(const lx_viterbi *search, uint32_t index, lx_node leaf)
{
    return !search->enabled || lx_has_copies(search) || lx_is_added(search, index) ||
           lx_word_enabled(search->enabled, lx_leaf_word(leaf));
}

static inline uint32_t lx_token_start(const lx_viterbi *search, const lx_token *token)
{
    const bool has_record = lx_has_copies(search) && token->key != 0;
    return has_record ? search->copies->starts[token->history & LX_RECORD_MASK] : token->history;
}

#endif
