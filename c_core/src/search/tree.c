#include "lx_tree.h"

bool lx_tree_load(lx_tree *tree, lx_reader section)
{
    tree->count = (uint32_t)(section.left / sizeof(lx_node));
    tree->nodes = lx_read(&section, tree->count, sizeof(lx_node));
    if (tree->count < 2 || tree->count >= LX_MAX_NODES) {
        return false;
    }
    tree->full_toll = lx_node_toll(tree->nodes[0]); /* no path enters the root, so it has room */
    return true;
}

uint32_t lx_siblings_end(const lx_tree *tree, uint32_t index)
{
    while (!(tree->nodes[index] & LX_NODE_LAST_SIBLING)) {
        index++;
    }
    return index + 1;
}

bool lx_tree_valid(const lx_tree *tree, uint32_t phones, uint32_t words)
{
    if (lx_node_phone(tree->nodes[0]) != LX_SILENCE_PHONE ||
        !(tree->nodes[0] & tree->nodes[tree->count - 1] & LX_NODE_LAST_SIBLING)) {
        return false;
    }
    /* Each parent must claim the next run of siblings: then every node has one, earlier, parent. */
    uint32_t unclaimed = 1;
    for (uint32_t index = 0; index < tree->count; index++) {
        const lx_node node = tree->nodes[index];
        if (index >= unclaimed || lx_node_phone(node) >= phones) {
            return false;
        }
        if (lx_is_leaf(tree, index)) {
            if (lx_leaf_word(node) >= words || node & LX_NODE_AFTER_PAUSE) {
                return false;
            }
        } else if (lx_first_child(tree, index) == unclaimed && unclaimed < tree->count) {
            unclaimed = lx_siblings_end(tree, unclaimed);
        } else {
            return false;
        }
    }
    return true;
}

uint32_t lx_nearest_leaf(const lx_tree *tree, uint32_t index, const uint8_t *enabled,
                         uint32_t *depth)
{
    /* At each level, a node's descendants are one run. */
    uint32_t begin = index, end = index + 1;
    for (*depth = 0;; ++*depth) {
        uint32_t first_child = 0, last_family = 0;
        for (uint32_t i = begin; i < end; i++) {
            if (!lx_is_leaf(tree, i)) {
                last_family = lx_first_child(tree, i);
                first_child = first_child ? first_child : last_family;
            } else if (lx_word_enabled(enabled, lx_leaf_word(tree->nodes[i]))) {
                return i;
            }
        }
        if (!first_child) {
            return 0;
        }
        begin = first_child;
        end = lx_siblings_end(tree, last_family);
    }
}

/* Later parents have later children, so a parent is found by bisection. */
uint32_t lx_parent_of(const lx_tree *tree, uint32_t index)
{
    uint32_t found = 0, end = index;
    for (uint32_t begin = 1; begin < end;) {
        const uint32_t middle = begin + (end - begin) / 2;
        uint32_t probe = middle;
        while (probe < end && lx_is_leaf(tree, probe)) {
            probe++;
        }
        if (probe < end && lx_first_child(tree, probe) <= index) {
            found = probe;
            begin = probe + 1;
        } else {
            end = middle;
        }
    }
    return found;
}

lx_length lx_length_of(const lx_tree *tree, uint32_t index)
{
    lx_length length = {0, 1};
    for (; index != 0; index = lx_parent_of(tree, index)) {
        length.phones += !lx_is_leaf(tree, index);
        length.words += (tree->nodes[index] & LX_NODE_AFTER_PAUSE) != 0;
    }
    return length;
}
