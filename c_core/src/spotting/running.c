#include "../base/lx_fixed.h"
#include "lx_running.h"

/* Steps in one state, such as a pause inside a phrase. */
#define LONGEST_STAY 50u

void lx_running_init(lx_viterbi *search, const lx_hmm *hmm, lx_tree tree, uint32_t capacity,
                     int32_t beam, lx_arena *arena)
{
    lx_viterbi_init(search, hmm, lx_running_room(&tree, capacity), beam, arena);
    search->capacity = capacity;
    search->tree = tree;
}

void lx_running_start(lx_viterbi *search)
{
    search->count = search->steps = 0;
    search->offset = 0;
}

static bool leaves_node(const lx_viterbi *search, const lx_token *token)
{
    return search->hmm->links[token->link] & LX_LAST_LINK && !(token->key & LX_LANE_PAUSING);
}

/* Clears out the tokens that were dropped, have stalled, or have finished their word. */
static void tidy(lx_viterbi *search)
{
    lx_token *kept = search->tokens;
    for (const lx_token *token = kept; token < search->tokens + search->count; token++) {
        const bool has_stalled =
            !search->carries_marks && (uint16_t)(search->steps - token->mark) > LONGEST_STAY;
        if (token->cost == UINT16_MAX || has_stalled ||
            (leaves_node(search, token) && lx_is_leaf(&search->tree, lx_token_node(token)))) {
            continue;
        }
        if (kept == search->tokens || token->cost < search->best.cost) {
            search->best = *token;
        }
        *kept++ = *token;
    }
    search->count = (uint32_t)(kept - search->tokens);
}

typedef struct {
    lx_viterbi *search;
    const lx_token *pending, *end; /* old tokens not yet carried over */
    lx_token *next;                /* the new list */
    int32_t lowest;                /* no path costs less; the new list's offset */
} merge;

static void offer(merge *m, lx_token token, int32_t cost)
{
    lx_viterbi *search = m->search;
    LX_ASSERT(m->next == search->spare || m->next[-1].key <= token.key);
    LX_ASSERT(cost >= m->lowest);
    if (cost - m->lowest > search->beam) {
        return;
    }
    token.cost = (uint16_t)(cost - m->lowest);
    const bool is_first = m->next == search->spare;
    if (!is_first && m->next[-1].key == token.key) {
        if (token.cost >= m->next[-1].cost) {
            return;
        }
        m->next--;
    }
    if (is_first || token.cost < search->best.cost) {
        search->best = token;
    }
    *m->next++ = token;
}

static void carry_until(merge *m, uint32_t key)
{
    for (; m->pending < m->end && m->pending->key < key; m->pending++) {
        offer(m, *m->pending, m->search->offset + m->pending->cost);
    }
}

/* Paths out of silence have a lane to themselves, since their chains are a link shorter. */
static void admit(merge *m, uint32_t node, uint32_t lane, const lx_cost *costs,
                  const lx_junction *junctions, size_t count)
{
    const lx_viterbi *search = m->search;
    const lx_node own = search->tree.nodes[node];
    carry_until(m, node << 8 | lane);
    for (const lx_junction *from = junctions; from < junctions + count; from++) {
        if ((from->phone == LX_SILENCE_PHONE) == (lane == LX_LANE_RESUMING) &&
            from->cost < LX_CLOSED) {
            const uint32_t link = lx_chain(search->hmm, from->phone, lx_node_phone(own));
            const lx_token token = {node << 8 | lane, (uint16_t)link, 0, from->history,
                                    (uint16_t)(search->carries_marks ? 0 : search->steps - 1)};
            offer(m, token,
                  from->cost + lx_node_toll(own) + costs[lx_link_state(search->hmm->links[link])]);
        }
    }
}

void lx_running_step(lx_viterbi *search, const lx_cost *costs, const lx_junction *junctions,
                     size_t count)
{
    int32_t lowest = LX_CLOSED;
    tidy(search);
    if (search->count > 0) {
        lx_viterbi_step(search, costs);
        lowest = search->offset + search->best.cost;
    } else {
        search->beam = search->full_beam;
        search->steps++;
    }
    for (size_t i = 0; i < count; i++) {
        lowest = lx_min(lowest, junctions[i].cost);
    }

    merge m = {search, search->tokens, search->tokens + search->count, search->spare, lowest};
    for (uint32_t node = 1, end = lx_siblings_end(&search->tree, 1); node < end; node++) {
        if (!lx_is_leaf(&search->tree, node)) {
            admit(&m, node, LX_LANE_STRAIGHT, costs, junctions, count);
            admit(&m, node, LX_LANE_RESUMING, costs, junctions, count);
        }
    }
    carry_until(&m, UINT32_MAX);

    lx_token *const merged = search->spare;
    search->spare = search->tokens;
    search->tokens = merged;
    search->count = (uint32_t)(m.next - merged);
    search->offset = search->count > 0 ? lowest : 0;
}

bool lx_running_next_end(const lx_viterbi *search, lx_word_end *end)
{
    const lx_tree *tree = &search->tree;
    for (; end->token < search->count; end->token++, end->child = 0) {
        const lx_token *token = &search->tokens[end->token];
        if (!leaves_node(search, token)) {
            continue;
        }
        /* The word is the node's own, or else one for each of its first children. */
        const uint32_t node = lx_token_node(token);
        const bool is_leaf = lx_is_leaf(tree, node);
        const uint32_t first = is_leaf ? node : lx_first_child(tree, node);
        for (uint32_t leaf = first + end->child;; leaf++) {
            const bool is_past =
                leaf > first && (is_leaf || tree->nodes[leaf - 1] & LX_NODE_LAST_SIBLING);
            if (is_past || !lx_is_leaf(tree, leaf)) {
                break;
            }
            end->word = lx_leaf_word(tree->nodes[leaf]);
            if (lx_word_enabled(search->enabled, end->word)) {
                const uint32_t state = lx_link_state(search->hmm->links[token->link]);
                const int32_t owed =
                    lx_node_toll(tree->nodes[leaf]) + search->hmm->transitions[state].leave;
                end->junction =
                    (lx_junction){search->offset + token->cost + (is_leaf ? 0 : owed),
                                  token->history, (uint16_t)lx_node_phone(tree->nodes[node])};
                end->child = leaf + 1 - first;
                return true;
            }
        }
    }
    return false;
}

size_t lx_keep_best_junction(lx_junction *junctions, size_t *count, size_t capacity,
                             lx_junction junction)
{
    size_t place = 0, dearest = 0;
    for (; place < *count && junctions[place].phone != junction.phone; place++) {
        dearest = junctions[place].cost > junctions[dearest].cost ? place : dearest;
    }
    place = place == capacity ? dearest : place;
    if (place < *count && junction.cost >= junctions[place].cost) {
        return capacity;
    }
    *count += place == *count;
    junctions[place] = junction;
    return place;
}
