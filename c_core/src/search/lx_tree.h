/* The lexical tree: a 32-bit word for each node, in breadth-first order.
 *
 * Node 0 is the silence before a word. Every other silent node is a leaf: the silence after one.
 * In this order siblings are adjacent, and later parents have later children. The searches rely on
 * both, to keep their lists sorted without ever sorting. */
#ifndef LX_TREE_H
#define LX_TREE_H

#include "lx_hmm.h"

typedef uint32_t lx_node;

#define LX_NODE_LAST_SIBLING 0x080u
#define LX_NODE_AFTER_PAUSE  0x100u /* the speaker may pause before this phone */
#define LX_NODE_TOLL_SHIFT   9
#define LX_NODE_VALUE_SHIFT  13
#define LX_MAX_WORDS         (1u << (32 - LX_NODE_VALUE_SHIFT))
#define LX_MAX_NODES         (1u << 24)

/* A path pays a toll at each node, by how much that narrows the choice of words. The beam then
 * favours paths that still stand for many words. The tolls of every word add up to `full_toll`,
 * plus the penalty of a rare pronunciation, so they change what is pruned and nothing else. */
#define LX_TOLL_UNIT (2 * LX_COST_PER_NAT)

typedef struct {
    const lx_node *nodes;
    uint32_t count;
    int32_t full_toll;
} lx_tree;

static inline uint32_t lx_node_phone(lx_node node)
{
    return node & 0x7F;
}

static inline int32_t lx_node_toll(lx_node node)
{
    return (int32_t)(node >> LX_NODE_TOLL_SHIFT & 15) * LX_TOLL_UNIT;
}

static inline uint32_t lx_distance_to_children(lx_node node)
{
    return node >> LX_NODE_VALUE_SHIFT;
}

static inline uint32_t lx_first_child(const lx_tree *tree, uint32_t index)
{
    LX_ASSERT(index < tree->count);
    return index + lx_distance_to_children(tree->nodes[index]);
}

static inline bool lx_is_leaf(const lx_tree *tree, uint32_t index)
{
    LX_ASSERT(index < tree->count);
    return lx_node_phone(tree->nodes[index]) == LX_SILENCE_PHONE && index > 0;
}

static inline uint32_t lx_leaf_word(lx_node leaf)
{
    return leaf >> LX_NODE_VALUE_SHIFT;
}

/* `enabled` is as in lx_set_enabled. */
static inline bool lx_word_enabled(const uint8_t *enabled, uint32_t word)
{
    return !enabled || (enabled[word / 8] >> word % 8 & 1);
}

bool lx_tree_load(lx_tree *tree, lx_reader section);
bool lx_tree_valid(const lx_tree *tree, uint32_t phones, uint32_t words);

/* The index just past the last sibling of a node. */
uint32_t lx_siblings_end(const lx_tree *tree, uint32_t index);

uint32_t lx_parent_of(const lx_tree *tree, uint32_t index);

typedef struct {
    uint32_t phones, words;
} lx_length;

/* Of the path from the root to a node. */
lx_length lx_length_of(const lx_tree *tree, uint32_t index);

/* Copies the paths to some leaves into `nodes`, as a tree of their own. `leaves` is sorted in
 * place. Returns false if they need more than `capacity` nodes. */
bool lx_subtree(const lx_tree *tree, uint32_t *leaves, size_t count, lx_node *nodes,
                size_t capacity, lx_tree *subtree);

/* The enabled leaf fewest levels below a node, with that number in *depth. 0 if there is none. */
uint32_t lx_nearest_leaf(const lx_tree *tree, uint32_t index, const uint8_t *enabled,
                         uint32_t *depth);

#endif
