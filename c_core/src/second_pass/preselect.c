/* A cell is reached in three ways: from its parent's old cell, by substituting the micro-segment
 * for its symbol; from its own old cell, by inserting the micro-segment; and from its parent's new
 * cell, by deleting its symbol. Each way is a stream in the order of the nodes, and a step merges
 * them. */
#include "../base/lx_fixed.h"
#include "lx_preselect.h"

#define NO_NODE     UINT32_MAX
#define NO_LABEL    0xFF
#define FORBIDDEN   0x20000
#define MOST_COSTLY 30000

enum {
    TAKEN_AS_RIGHT,
    TAKEN_AS_WRONG,
    TAKEN_AS_INSERTED
};

typedef struct {
    const lx_cell *parent; /* the next cell whose children have not all been visited */
    uint32_t child;        /* 0 before the first of them */
} family_cursor;

bool lx_class_tree_valid(const lx_tree *class_tree, const lx_classes *classes, const lx_tree *words)
{
    if (!lx_tree_valid(class_tree, classes->header->symbols + 1u, UINT32_MAX)) {
        return false;
    }
    for (uint32_t index = 0; index < class_tree->count; index++) {
        const uint32_t target = lx_class_leaf_target(class_tree->nodes[index]);
        if (lx_is_leaf(class_tree, index) &&
            !(target < words->count && lx_is_leaf(words, target))) {
            return false;
        }
    }
    return true;
}

void lx_preselect_init(lx_preselect *match, const lx_classes *classes, lx_tree tree,
                       uint32_t capacity, lx_arena *arena)
{
    *match = (lx_preselect){.classes = classes, .tree = tree, .capacity = capacity};
    match->prices = lx_take(arena, classes->header->symbols, sizeof(lx_prices));
    match->cells = lx_take(arena, capacity, sizeof(lx_cell));
    match->spare = lx_take(arena, capacity, sizeof(lx_cell));
}

/* Two bins to the octave. */
static size_t reliability_bin(uint32_t reliability_q4)
{
    const uint32_t quarters = (reliability_q4 >> 2) + 1;
    return (size_t)lx_min(lx_bit_length(quarters * quarters) - 1, LX_RELIABILITY_BINS - 1);
}

static lx_prices price(const lx_classes_header *header, const lx_symbol *symbol,
                       const lx_micro_segment *micro_segment)
{
    const bool contradicted =
        micro_segment->reliability[0] > header->certain[micro_segment->label[0]] &&
        micro_segment->label[0] != symbol->own_class;
    const bool too_loud =
        symbol->own_class == LX_CLASS_PLOSIVE && micro_segment->loudness > header->too_loud;
    lx_prices found;
    for (size_t level = 0; level < 2; level++) {
        const size_t label = micro_segment->label[level],
                     bin = reliability_bin(micro_segment->reliability[level]);
        const lx_edit_cost substitution = symbol->substitution[label];
        const lx_edit_cost insertion = symbol->insertion[label];
        const size_t taken_as = label == symbol->own_class ? TAKEN_AS_RIGHT : TAKEN_AS_WRONG;
        const int32_t standing_for = substitution.each_step * micro_segment->length +
                                     header->reliability_costs[taken_as][bin];
        const int32_t inserted = insertion.once + insertion.each_step * micro_segment->length +
                                 header->reliability_costs[TAKEN_AS_INSERTED][bin];
        const bool barred = contradicted || too_loud;
        found.substitution[level] = barred ? FORBIDDEN : substitution.once + standing_for;
        found.continuation[level] = barred ? FORBIDDEN : standing_for;
        found.insertion[level] = contradicted ? FORBIDDEN : inserted;
    }
    return found;
}

/* The next child, leaves aside, of the cells before `end`. */
static uint32_t peek_child(const lx_tree *tree, family_cursor *cursor, const lx_cell *end)
{
    for (; cursor->parent < end; cursor->parent++, cursor->child = 0) {
        if (cursor->child == 0) {
            cursor->child = lx_first_child(tree, cursor->parent->node);
        }
        while (lx_is_leaf(tree, cursor->child) &&
               !(tree->nodes[cursor->child] & LX_NODE_LAST_SIBLING)) {
            cursor->child++;
        }
        if (!lx_is_leaf(tree, cursor->child)) {
            return cursor->child;
        }
    }
    return NO_NODE;
}

static const lx_cell *take_child(const lx_tree *tree, family_cursor *cursor)
{
    const lx_cell *parent = cursor->parent;
    if (tree->nodes[cursor->child++] & LX_NODE_LAST_SIBLING) {
        *cursor = (family_cursor){parent + 1, 0};
    }
    return parent;
}

/* Extends one path, if there is one, and keeps it if it is the best so far. */
static void extend(lx_preselect *match, int32_t *best, uint16_t from, int32_t cost)
{
    if (from != LX_NO_MATCH && cost < LX_NO_MATCH) {
        *best = lx_min(*best, from + cost);
        match->operations++;
    }
}

typedef struct {
    const lx_micro_segment *micro_segment; /* null for the deletions before the first */
    size_t levels;
    int32_t beam;
} step;

static void reach(lx_preselect *match, const step *s, uint32_t symbol, const lx_cell *sources[3],
                  int32_t costs[2])
{
    const lx_cell *old_parent = sources[0], *own = sources[1], *new_parent = sources[2];
    const lx_prices *p = &match->prices[symbol];
    for (size_t level = 0; level < s->levels; level++) {
        if (old_parent) { /* both its paths would pay the same, so only the better one goes on */
            extend(match, &costs[level], (uint16_t)lx_min(old_parent->cost[0], old_parent->cost[1]),
                   p->substitution[level] - match->lowest);
        }
        for (size_t before = 0; own && before < 2; before++) {
            /* A label that goes on from the micro-segment before is no insertion. */
            const bool goes_on = s->micro_segment->label[level] == match->labels[before];
            extend(match, &costs[level], own->cost[before],
                   (goes_on ? p->continuation : p->insertion)[level] - match->lowest);
        }
        if (new_parent) {
            extend(match, &costs[level], new_parent->cost[level],
                   match->classes->symbols[symbol].deletion);
        }
    }
    if (match->classes->header->matcher == LX_MATCH_SUBOPTIMAL) {
        costs[costs[0] <= costs[1]] = INT32_MAX;
    }
}

/* Fills the spare list, and returns its length. More than the capacity means that it overflowed. */
static uint32_t fill(lx_preselect *match, const step *s, int32_t *lowest)
{
    const lx_tree *tree = &match->tree;
    const lx_cell *own = match->cells, *const old_end = own + match->count;
    lx_cell *next = match->spare;
    family_cursor old = {own, 0}, fresh = {next, 0};
    if (!s->micro_segment) {
        *next++ = (lx_cell){0, {0, LX_NO_MATCH}};
    }
    /* The root has no symbol, so nothing is inserted there. */
    own += own < old_end && own->node == 0;
    for (;;) {
        const uint32_t nodes[3] = {peek_child(tree, &old, old_end),
                                   own < old_end ? own->node : NO_NODE,
                                   peek_child(tree, &fresh, next)};
        uint32_t node = nodes[0] < nodes[1] ? nodes[0] : nodes[1];
        node = nodes[2] < node ? nodes[2] : node;
        if (node == NO_NODE) {
            return (uint32_t)(next - match->spare);
        }
        const lx_cell *sources[3] = {nodes[0] == node ? take_child(tree, &old) : NULL,
                                     nodes[1] == node ? own++ : NULL,
                                     nodes[2] == node ? take_child(tree, &fresh) : NULL};
        int32_t costs[2] = {INT32_MAX, INT32_MAX};
        reach(match, s, lx_node_phone(tree->nodes[node]) - 1, sources, costs);
        *lowest = lx_min(*lowest, lx_min(costs[0], costs[1]));
        const int32_t limit = *lowest + s->beam;
        if (costs[0] <= limit || costs[1] <= limit) {
            if (next == match->spare + match->capacity) {
                return match->capacity + 1;
            }
            LX_ASSERT(next == match->spare || next[-1].node < node);
            *next++ = (lx_cell){node,
                                {costs[0] <= limit ? (uint16_t)costs[0] : LX_NO_MATCH,
                                 costs[1] <= limit ? (uint16_t)costs[1] : LX_NO_MATCH}};
        }
    }
}

/* Drops the cells that were let in before the best was known. */
static uint32_t prune(lx_cell *cells, uint32_t count, int32_t limit)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (lx_min(cells[i].cost[0], cells[i].cost[1]) <= limit) {
            cells[kept++] = cells[i];
        }
    }
    return kept;
}

static void advance(lx_preselect *match, step *s)
{
    int32_t lowest = s->micro_segment ? MOST_COSTLY : 0;
    uint32_t count;
    s->beam = match->classes->header->beam;
    while ((count = fill(match, s, &lowest)) > match->capacity && s->beam > 0) {
        s->beam -= s->beam / 4 + 1;
    }
    if (count == 0) { /* the heuristics have barred every path: pass over this micro-segment */
        return;
    }
    lx_cell *filled = match->spare;
    match->spare = match->cells;
    match->cells = filled;
    match->count =
        prune(filled, count < match->capacity ? count : match->capacity, lowest + s->beam);
    match->offset += match->lowest;
    match->lowest = lowest;
    for (size_t level = 0; level < 2; level++) {
        match->labels[level] = s->micro_segment ? s->micro_segment->label[level] : NO_LABEL;
    }
}

void lx_preselect_start(lx_preselect *match)
{
    step s = {.levels = 1};
    match->count = match->operations = 0;
    match->lowest = match->offset = 0;
    advance(match, &s);
}

void lx_preselect_step(lx_preselect *match, const lx_micro_segment *micro_segment)
{
    LX_ASSERT(micro_segment->label[0] < LX_CLASSES && micro_segment->label[1] < LX_CLASSES);
    const lx_classes_header *header = match->classes->header;
    const bool two = micro_segment->label[0] != micro_segment->label[1] &&
                     header->matcher != LX_MATCH_FIRST_ONLY;
    step s = {.micro_segment = micro_segment, .levels = two ? 2 : 1};
    for (size_t symbol = 0; symbol < header->symbols; symbol++) {
        match->prices[symbol] = price(header, &match->classes->symbols[symbol], micro_segment);
    }
    advance(match, &s);
}

/* Takes out the best cell that ends any word. Null if none is left. */
static lx_cell *best_final_cell(const lx_preselect *match, int32_t *cost)
{
    lx_cell *best = NULL;
    *cost = LX_NO_MATCH;
    for (lx_cell *cell = match->cells; cell < match->cells + match->count; cell++) {
        const int32_t own = lx_min(cell->cost[0], cell->cost[1]);
        if (own < *cost && lx_is_leaf(&match->tree, lx_first_child(&match->tree, cell->node))) {
            best = cell;
            *cost = own;
        }
    }
    if (best) {
        best->cost[0] = best->cost[1] = LX_NO_MATCH;
    }
    return best;
}

size_t lx_preselect_candidates(lx_preselect *match, const lx_tree *words, const uint8_t *enabled,
                               uint32_t *leaves, int32_t *costs, size_t capacity)
{
    const lx_classes_header *header = match->classes->header;
    size_t count = 0;
    int32_t cost, limit = INT32_MAX;
    const lx_cell *cell;
    for (size_t taken = 0; taken < header->final_nodes && count < capacity &&
                           (cell = best_final_cell(match, &cost)) != NULL && cost <= limit;
         taken++) {
        const uint32_t first = lx_first_child(&match->tree, cell->node);
        const uint32_t end = lx_siblings_end(&match->tree, first);
        for (uint32_t i = first; i < end && count < capacity && lx_is_leaf(&match->tree, i); i++) {
            const uint32_t leaf = lx_class_leaf_target(match->tree.nodes[i]);
            if (lx_word_enabled(enabled, lx_leaf_word(words->nodes[leaf]))) {
                limit = lx_min(limit, cost + header->final_beam);
                if (costs) {
                    costs[count] = match->offset + cost;
                }
                leaves[count++] = leaf;
            }
        }
    }
    return count;
}
