/* A small tree of the candidates alone, for the search that verifies them. */
#include "lx_tree.h"

static void sort(uint32_t *values, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        const uint32_t value = values[i];
        size_t place = i;
        for (; place > 0 && values[place - 1] > value; place--) {
            values[place] = values[place - 1];
        }
        values[place] = value;
    }
}

/* Writes the indices of the leaves and all their ancestors, in order, up against `end`. It goes
 * backwards, merging the leaves with the parents of what it has already written. */
static uint32_t *list_nodes(const lx_tree *tree, const uint32_t *leaves, size_t count,
                            const uint32_t *begin, uint32_t *end)
{
    uint32_t *first = end, *orphan = end; /* those from `orphan` on have their parent listed */
    uint32_t parent = 0;                  /* of the node just before `orphan` */
    while (first == end || *first != 0) {
        const uint32_t next = count > 0 && leaves[count - 1] > parent ? leaves[--count] : parent;
        if (first < end && next == *first) { /* a leaf that was named twice */
            continue;
        }
        if (first == begin) {
            return NULL;
        }
        LX_ASSERT(first == end || next < *first);
        *--first = next;
        if (orphan == first + 1) {
            parent = lx_parent_of(tree, next);
        }
        while (next != 0 && parent == next) {
            orphan--;
            parent = lx_parent_of(tree, orphan[-1]);
        }
    }
    return first;
}

bool lx_subtree(const lx_tree *tree, uint32_t *leaves, size_t count, lx_node *nodes,
                size_t capacity, lx_tree *subtree)
{
    sort(leaves, count);
    uint32_t *list = count ? list_nodes(tree, leaves, count, nodes, nodes + capacity) : NULL;
    if (!list) {
        return false;
    }
    /* Each index becomes a node in place. Its children lie further on, and are indices still. */
    const uint32_t total = (uint32_t)(nodes + capacity - list), is_last = 1u << 31;
    uint32_t child = 1;
    list[0] |= is_last;
    for (uint32_t i = 0; i < total; i++) {
        const uint32_t index = list[i] & ~is_last;
        lx_node node = tree->nodes[index] & ~LX_NODE_LAST_SIBLING;
        node |= list[i] & is_last ? LX_NODE_LAST_SIBLING : 0;
        if (!lx_is_leaf(tree, index)) {
            node = (node & ((1u << LX_NODE_VALUE_SHIFT) - 1)) | (child - i) << LX_NODE_VALUE_SHIFT;
            const uint32_t end = lx_siblings_end(tree, lx_first_child(tree, index));
            while (child < total && list[child] < end) {
                child++;
            }
            list[child - 1] |= is_last;
        }
        list[i] = node;
    }
    *subtree = (lx_tree){list, total, tree->full_toll};
    return true;
}
