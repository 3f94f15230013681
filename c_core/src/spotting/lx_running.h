/* The tree Viterbi in running speech, where a word may begin and end at any step.
 *
 * Words meet as diphones do, in the middle of a phone. So a word's first sound is scored after the
 * last sound of whatever came before it, and the image needs no second tree.
 *
 * Costs here are a token's plus the search's `offset`, which the caller keeps near 0. */
#ifndef LX_RUNNING_H
#define LX_RUNNING_H

#include "../search/lx_viterbi.h"

#define LX_CLOSED (INT32_MAX / 2) /* the cost where there is no path */

/* From the middle of a word's last phone to its end, in steps. */
#define LX_HALF_PHONE 2u

/* A path that has got to the middle of `phone`, and may go on into any word. */
typedef struct {
    int32_t cost;
    uint16_t history; /* the caller's own, which tokens carry along */
    uint16_t phone;
} lx_junction;

/* A word that has reached the middle of its last phone, or else the silence after that. */
typedef struct {
    lx_junction junction; /* the cost includes every toll */
    uint32_t word;
    uint32_t token, child; /* where to look for the next; both 0 at first */
} lx_word_end;

/* Tokens that a list needs: its capacity, and two newcomers for each first phone. */
static inline uint32_t lx_running_room(const lx_tree *tree, uint32_t capacity)
{
    return capacity + 2 * (lx_siblings_end(tree, 1) - 1);
}

void lx_running_init(lx_viterbi *search, const lx_hmm *hmm, lx_tree tree, uint32_t capacity,
                     int32_t beam, lx_arena *arena);
void lx_running_start(lx_viterbi *search);

/* Moves every path on by a step, and starts new ones from junctions of the step before. */
void lx_running_step(lx_viterbi *search, const lx_cost *costs, const lx_junction *junctions,
                     size_t count);

/* Finds the next enabled word that ends at the latest step. */
bool lx_running_next_end(const lx_viterbi *search, lx_word_end *end);

/* Adds to a list that holds the cheapest junctions, one for each phone. Returns the place that
 * the junction took, or `capacity` if it took none. */
size_t lx_keep_best_junction(lx_junction *junctions, size_t *count, size_t capacity,
                             lx_junction junction);

/* The token is gone from the next step on. */
static inline void lx_running_drop(lx_token *token)
{
    token->cost = UINT16_MAX;
}

#endif
