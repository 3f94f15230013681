/* One step of the search merges two sorted streams into a new list: the tokens that stay or move
 * within their node, and those that enter a child. Paths that meet are therefore adjacent, and
 * nothing needs a hash table or a byte of memory for each node. */
#include "../base/lx_fixed.h"
#include "lx_viterbi.h"

typedef struct {
    lx_viterbi *search;
    const uint16_t *links;
    const lx_transition *transitions;
    const lx_cost *costs;
    const lx_token *pending, *end; /* old tokens not yet carried over */
    lx_token *first, *next, *full; /* the new list */
    int32_t rebase;                /* the old best cost, taken off all costs to keep them small */
    int32_t lowest, limit;         /* the best new cost so far, and the worst that is let in */
    const lx_entrance *entrance, *last_entrance; /* those not yet let in */
    uint32_t carried, stamp; /* what a path that moves keeps of its mark, and what it gets */
} merge;

void lx_viterbi_init(lx_viterbi *search, const lx_hmm *hmm, uint32_t capacity, int32_t beam,
                     lx_arena *arena)
{
    LX_ASSERT(beam > 0 && beam <= LX_MAX_BEAM);
    *search = (lx_viterbi){.hmm = hmm, .capacity = capacity, .full_beam = beam};
    search->tokens = lx_take(arena, capacity, sizeof(lx_token));
    search->spare = lx_take(arena, capacity, sizeof(lx_token));
}

void lx_viterbi_start(lx_viterbi *search, lx_tree tree)
{
    search->tree = tree;
    if (LX_HAS_MORE_THAN_LISTS && search->added) {
        lx_added_set_toll(search->added, tree.full_toll);
    }
    search->tokens[0] = search->best = (lx_token){0};
    search->count = 1;
    search->beam = search->full_beam;
    search->offset = -tree.full_toll;
    search->steps = 0;
    search->operations = 0;
    search->carries_marks = false;
    search->restart_cost = 0;
}

/* Narrows the beam until an eighth of the list is free. */
static void make_room(merge *m)
{
    lx_token *const wanted = m->full - m->search->capacity / 8;
    while (m->next > wanted && m->search->beam > 0) {
        m->search->beam -= m->search->beam / 16 + 1;
        m->limit = m->lowest + m->search->beam;
        lx_token *kept = m->first;
        for (const lx_token *token = m->first; token < m->next; token++) {
            if (token->cost <= m->limit) {
                *kept++ = *token;
            }
        }
        m->next = kept;
    }
    if (m->next > wanted) { /* all that are left tie, so any of them is the best */
        m->next = wanted;
        m->search->best = *m->first;
    }
}

/* Two paths of a grammar go on as one. Returns the history of the one that stays. */
static uint32_t after_meeting(const merge *m, int32_t first_cost, uint32_t first_history,
                              int32_t cost, uint32_t history)
{
    const lx_copies *copies = m->search->copies;
    const bool first_stays = first_cost <= cost;
    const uint32_t winner = first_stays ? first_history : history;
    const uint32_t loser = first_stays ? history : first_history;
    /* With the same words, only a closer call, which is in the high bits, is news to the winner. */
    if (((winner ^ loser) & LX_RECORD_MASK) == 0 && loser <= winner) {
        return winner;
    }
    const int32_t lost_at = lx_max(first_cost, cost);
    return copies->meet(copies->records, winner, loser, lost_at - lx_min(first_cost, cost),
                        lost_at - m->lowest);
}

static inline void offer(merge *m, uint32_t key, uint32_t link, int32_t cost, uint32_t history,
                         uint32_t mark)
{
    LX_ASSERT(m->next == m->first || m->next[-1].key <= key);
    LX_ASSERT(cost >= 0 && cost <= UINT16_MAX);
    if (m->next > m->first && m->next[-1].key == key) {
        if (lx_has_copies(m->search) && key != 0) {
            history = after_meeting(m, m->next[-1].cost, m->next[-1].history, cost, history);
            m->next[-1].history = (uint16_t)history;
        }
        if (cost >= m->next[-1].cost) {
            return;
        }
        m->next--;
    } else if (m->next == m->full) {
        make_room(m);
    }
    *m->next++ = (lx_token){key, (uint16_t)link, (uint16_t)cost, (uint16_t)history, (uint16_t)mark};
    if (cost <= m->lowest) {
        m->lowest = cost;
        m->limit = cost + m->search->beam;
        m->search->best = m->next[-1];
    }
}

static inline uint32_t mark_on_moving(const merge *m, const lx_token *token)
{
    return (token->mark & m->carried) | m->stamp;
}

static inline int32_t emission(const merge *m, uint32_t link)
{
    return m->costs[lx_link_state(m->links[link])];
}

/* Carries over the old tokens below `key`: each may stay, and may move on within its node. */
static void carry_until(merge *m, uint32_t key)
{
    const lx_viterbi *search = m->search;
    uint32_t operations = 0;
    const lx_token *token = m->pending;
    for (; token < m->end && token->key < key; token++) {
        const uint32_t link = m->links[token->link], state = lx_link_state(link);
        const int32_t before = token->cost - m->rebase;
        const int32_t staying = before + m->transitions[state].stay + m->costs[state];
        if (staying <= m->limit) {
            offer(m, token->key, token->link, staying, token->history, token->mark);
        }
        operations++;

        uint32_t next_key = token->key + 1, next_link = token->link + 1u;
        if (link & LX_LAST_LINK) {
            if (!lx_is_pausing(search, token)) {
                continue;
            }
            const uint32_t node = lx_token_node(token);
            next_key = node << 8 | LX_LANE_RESUMING;
            next_link =
                lx_chain(search->hmm, LX_SILENCE_PHONE, lx_node_phone(*lx_node_at(search, node)));
        }
        const int32_t moving = before + m->transitions[state].leave + emission(m, next_link);
        if (moving <= m->limit) {
            offer(m, next_key, next_link, moving, token->history, mark_on_moving(m, token));
        }
        operations++;
    }
    m->pending = token;
    m->search->operations += operations;
}

static inline void enter(merge *m, uint32_t key, uint32_t link, int32_t before, uint32_t history,
                         uint32_t mark)
{
    const int32_t cost = before + emission(m, link);
    if (cost <= m->limit) {
        carry_until(m, key);
        offer(m, key, link, cost, history, mark);
    }
}

/* `index` is the parent's node, or else the added entries' root in place of the tree's. */
static void enter_children(merge *m, const lx_token *parent, uint32_t history, uint32_t index,
                           int32_t before)
{
    lx_viterbi *search = m->search;
    const lx_node *next = lx_node_at(search, index);
    const uint32_t width = search->hmm->header->chain_width;
    const uint32_t into_silence = lx_chain(search->hmm, lx_node_phone(*next), 0);
    history = parent->key == 0 ? search->steps : history;
    const uint32_t mark = mark_on_moving(m, parent), first = index + lx_distance_to_children(*next);
    uint32_t child = first;
    lx_node node;
    next += first - index;
    do {
        node = *next++;
        const int32_t paid = before + lx_node_toll(node);
        if (lx_node_phone(node) != LX_SILENCE_PHONE) {
            enter(m, child << 8, into_silence + lx_node_phone(node) * width, paid, history, mark);
            if (node & LX_NODE_AFTER_PAUSE) {
                enter(m, child << 8 | LX_LANE_PAUSING, into_silence, paid, history, mark);
            }
        } else if (lx_leaf_enabled(search, child, node)) {
            enter(m, child << 8, into_silence, paid, history, mark);
        }
        child++;
    } while (!(node & LX_NODE_LAST_SIBLING));
    search->operations += child - first;
}

/* Lets in the entrances to one node. Each phone before has its own keys, for its own chain. */
static void admit(merge *m)
{
    const lx_hmm *hmm = m->search->hmm;
    const lx_entrance *const first = m->entrance;
    while (m->entrance < m->last_entrance && m->entrance->node == first->node) {
        m->entrance++;
    }
    const lx_node *parent = lx_node_at(m->search, first->node);
    uint32_t distance = lx_distance_to_children(*parent);
    lx_node node;
    do {
        node = parent[distance];
        const uint32_t key = (first->node + distance++) << 8, phone = lx_node_phone(node);
        for (const lx_entrance *from = first; from < m->entrance; from++) {
            enter(m, key | (uint32_t)from->phone * hmm->header->chain_width,
                  lx_chain(hmm, from->phone, phone), from->cost - m->rebase + lx_node_toll(node),
                  from->history, from->mark);
        }
    } while (!(node & LX_NODE_LAST_SIBLING));
}

/* Lets the best path out of each node into its children. In a grammar, paths that came from words
 * with different last phones first meet here. */
static void leave_nodes(merge *m, const lx_token *token, const lx_token *end)
{
    const lx_viterbi *search = m->search;
    const lx_token *leaving = NULL;
    int32_t leaving_cost = 0;
    uint32_t history = 0;
    for (; token < end; token++) {
        const uint32_t link = m->links[token->link];
        if (link & LX_LAST_LINK && !lx_is_pausing(search, token)) {
            const int32_t cost =
                token->cost - m->rebase + m->transitions[lx_link_state(link)].leave;
            const bool is_best = cost <= m->limit && (!leaving || cost < leaving_cost);
            if (leaving && lx_has_copies(search)) {
                history = after_meeting(m, leaving_cost, history, cost, token->history);
            } else if (is_best) {
                history = token->history;
            }
            if (is_best) {
                leaving = token;
                leaving_cost = cost;
            }
        }
        if (leaving && (token + 1 == end || lx_token_node(token + 1) != lx_token_node(token))) {
            const uint32_t index = lx_token_node(leaving);
            if (index == 0 || lx_node_phone(*lx_node_at(search, index)) != LX_SILENCE_PHONE) {
                enter_children(m, leaving, history, index, leaving_cost);
            }
            leaving = NULL;
        }
    }
}

/* The same as far as a node, from `token` on. Returns the first token that is left. */
static const lx_token *leave_nodes_before(merge *m, const lx_token *token, uint32_t node)
{
    const lx_token *end = token;
    while (end < m->end && lx_token_node(end) < node) {
        end++;
    }
    leave_nodes(m, token, end);
    return end;
}

/* New paths must come in the order of their keys, so those from outside a tree come in turn. */
static void extend_paths(merge *m)
{
    const lx_viterbi *search = m->search;
    const lx_token *const root = search->tokens, *rest = root;
    if (lx_has_copies(search)) {
        m->entrance = search->copies->entrances;
        m->last_entrance = m->entrance + search->copies->count;
        for (rest += root->key == 0; m->entrance < m->last_entrance; admit(m)) {
            rest = leave_nodes_before(m, rest, m->entrance->node);
        }
    } else if (LX_HAS_MORE_THAN_LISTS && search->added && root->key == 0) {
        rest = leave_nodes_before(m, rest, search->tree.count);
        const int32_t cost = root->cost - m->rebase + m->transitions[LX_SILENCE_STATE].leave;
        enter_children(m, root, root->history, search->tree.count, cost);
    }
    leave_nodes(m, rest, m->end);
    carry_until(m, UINT32_MAX);
}

void lx_viterbi_step(lx_viterbi *search, const lx_cost *costs)
{
    merge m = {.search = search,
               .links = search->hmm->links,
               .transitions = search->hmm->transitions,
               .costs = costs,
               .pending = search->tokens,
               .end = search->tokens + search->count,
               .first = search->spare,
               .next = search->spare,
               .full = search->spare + search->capacity,
               .rebase = search->best.cost,
               .carried = search->carries_marks ? UINT16_MAX : 0,
               .stamp = search->carries_marks ? 0 : search->steps};
    if (search->count < search->capacity - search->capacity / 4) {
        search->beam = lx_min(search->beam + search->beam / 8 + 1, search->full_beam);
    }
    /* The old best path can always stay, which bounds the new best before any token is made. */
    const uint32_t state = lx_link_state(m.links[search->best.link]);
    m.lowest = m.transitions[state].stay + costs[state];
    m.limit = m.lowest + search->beam;

    if (search->restart_cost && search->restart_cost <= m.limit) {
        offer(&m, 0, 0, search->restart_cost, search->steps, 0);
    }
    extend_paths(&m);

    search->spare = search->tokens;
    search->tokens = m.first;
    search->count = (uint32_t)(m.next - m.first);
    LX_ASSERT(search->count > 0 && search->count <= search->capacity);
    search->offset += m.rebase;
    search->steps++;
}
