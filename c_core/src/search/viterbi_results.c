/* What the search's tokens say about the words. */
#include "../base/lx_fixed.h"
#include "lx_viterbi.h"

#define MISSING_PHONE_COST (8 * LX_COST_PER_NAT)

static bool ends_enabled_word(const lx_viterbi *search, const lx_token *token)
{
    const uint32_t index = lx_token_node(token);
    const lx_node node = *lx_node_at(search, index);
    return index > 0 && lx_node_phone(node) == LX_SILENCE_PHONE &&
           lx_leaf_enabled(search, index, node);
}

static uint32_t word_of(const lx_viterbi *search, const lx_token *token)
{
    return lx_leaf_word(*lx_node_at(search, lx_token_node(token)));
}

static lx_path path_of(const lx_viterbi *search, const lx_token *token)
{
    const bool silent = lx_link_state(search->hmm->links[token->link]) == LX_SILENCE_STATE;
    const lx_path path = {lx_token_node(token), search->offset + token->cost, token->history,
                          silent ? token->mark : search->steps, token->mark};
    return path;
}

static uint32_t nearest_leaf(const lx_viterbi *search, uint32_t node, uint32_t *missing)
{
    const uint32_t listed = search->tree.count;
    if (lx_is_added(search, node)) {
        return listed + lx_nearest_leaf(&search->added->tree, node - listed, NULL, missing);
    }
    return lx_nearest_leaf(&search->tree, node, search->enabled, missing);
}

static bool complete_best_path(const lx_viterbi *search, lx_path *path)
{
    uint32_t missing;
    *path = path_of(search, &search->best);
    path->leaf = nearest_leaf(search, path->leaf, &missing);
    if (!path->leaf) {
        path->leaf = nearest_leaf(search, 0, &missing);
    }
    /* A word that the beam dropped was at least this far behind. */
    path->cost += lx_max((int32_t)missing * MISSING_PHONE_COST, search->beam);
    path->cost += search->tree.full_toll;
    return path->leaf != 0;
}

bool lx_viterbi_winner(const lx_viterbi *search, lx_path *winner)
{
    const lx_token *best = NULL;
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        if (ends_enabled_word(search, token) &&
            (!best || token->cost < best->cost ||
             (token->cost == best->cost && word_of(search, token) < word_of(search, best)))) {
            best = token;
        }
    }
    if (!best) {
        return complete_best_path(search, winner);
    }
    *winner = path_of(search, best);
    return true;
}

/* Leaves of one parent do. An added entry has other parents, but then ties exactly. */
static bool sounds_the_same(const lx_viterbi *search, uint32_t leaf, uint32_t other, int32_t behind)
{
    if (lx_is_added(search, leaf) || lx_is_added(search, other)) {
        return behind == 0;
    }
    return lx_siblings_end(&search->tree, leaf) == lx_siblings_end(&search->tree, other);
}

int32_t lx_viterbi_margin(const lx_viterbi *search, const lx_path *winner)
{
    const uint32_t word = lx_leaf_word(*lx_node_at(search, winner->leaf));
    int32_t margin = search->full_beam;
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        const int32_t behind = search->offset + token->cost - winner->cost;
        if (behind < margin && ends_enabled_word(search, token) && word_of(search, token) != word &&
            !sounds_the_same(search, winner->leaf, lx_token_node(token), behind)) {
            margin = behind;
        }
    }
    return margin;
}

static bool outranks(lx_match a, lx_match b)
{
    return a.score > b.score || (a.score == b.score && a.index < b.index);
}

/* Puts a match into a sorted list that holds each word once, and returns the new count. */
static size_t rank(lx_match match, lx_match *matches, size_t count, size_t capacity)
{
    size_t place = 0;
    while (place < count && matches[place].index != match.index) {
        place++;
    }
    if (place == capacity) {
        place--;
    }
    if (place < count && !outranks(match, matches[place])) {
        return count;
    }
    count += place == count;
    for (; place > 0 && outranks(match, matches[place - 1]); place--) {
        matches[place] = matches[place - 1];
    }
    matches[place] = match;
    return count;
}

size_t lx_viterbi_nbest(const lx_viterbi *search, int32_t baseline, lx_match *matches,
                        size_t capacity)
{
    lx_path winner;
    if (capacity == 0 || !lx_viterbi_winner(search, &winner)) {
        return 0;
    }
    matches[0] = (lx_match){lx_leaf_word(*lx_node_at(search, winner.leaf)), baseline - winner.cost};
    size_t count = 1;
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        if (ends_enabled_word(search, token)) {
            const lx_match match = {word_of(search, token),
                                    baseline - search->offset - token->cost};
            count = rank(match, matches, count, capacity);
        }
    }
    return count;
}
