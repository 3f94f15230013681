#include "../base/lx_fixed.h"
#include "lx_menu_tree.h"

/* In units of toll, as the host's build_tree has them: a list owes 1.5 for each nat of choice. */
#define TOLL_PER_DOUBLING_Q14 17035
#define HIGHEST_FULL_TOLL     12
#define HIGHEST_TOLL          15

typedef struct {
    uint16_t paths;         /* through the node */
    uint8_t paid_in_whole;  /* up to and with the node */
    uint8_t paid_by_parent; /* in the menu */
} tally;

/* How many there are; 0 if they are all the tree's, or more than `capacity`. */
static size_t find_leaves(const lx_tree *tree, const uint8_t *enabled, uint32_t *leaves,
                          size_t capacity)
{
    size_t count = 0;
    bool leaves_some_out = false;
    for (uint32_t index = 1; index < tree->count; index++) {
        if (!lx_is_leaf(tree, index)) {
            continue;
        }
        if (!lx_word_enabled(enabled, lx_leaf_word(tree->nodes[index]))) {
            leaves_some_out = true;
        } else if (count == capacity) {
            return 0;
        } else {
            leaves[count++] = index;
        }
    }
    return leaves_some_out ? count : 0;
}

/* A leaf's children are an empty run. */
static uint32_t children_end(const lx_tree *tree, uint32_t index)
{
    return lx_is_leaf(tree, index) ? 0 : lx_siblings_end(tree, lx_first_child(tree, index));
}

static void count_paths(const lx_tree *tree, tally *tallies)
{
    for (uint32_t index = tree->count; index-- > 0;) {
        uint32_t paths = lx_is_leaf(tree, index);
        for (uint32_t child = lx_first_child(tree, index), end = children_end(tree, index);
             child < end; child++) {
            paths += tallies[child].paths;
        }
        tallies[index] = (tally){(uint16_t)paths, 0, 0};
    }
}

/* Returns the least that any path has paid: what another pays beyond that is its penalty. */
static int32_t add_up_tolls(const lx_tree *tree, tally *tallies)
{
    int32_t least = UINT8_MAX;
    for (uint32_t index = 0; index < tree->count; index++) {
        const int32_t paid = tallies[index].paid_in_whole;
        least = lx_is_leaf(tree, index) ? lx_min(least, paid) : least;
        for (uint32_t child = lx_first_child(tree, index), end = children_end(tree, index);
             child < end; child++) {
            tallies[child].paid_in_whole =
                (uint8_t)(paid + lx_node_toll(tree->nodes[child]) / LX_TOLL_UNIT);
        }
    }
    return least;
}

/* Tolls follow from the length of the list, and between connected words they decide how readily
 * one more is heard. `nodes` are the tree's own. */
static void set_tolls(lx_tree *tree, lx_node *nodes, tally *tallies)
{
    count_paths(tree, tallies);
    const int32_t least = add_up_tolls(tree, tallies);
    const int32_t choice_q8 = lx_log2_q8(tallies[0].paths), whole_q8 = lx_max(choice_q8, 256);
    const int32_t full =
        lx_min((choice_q8 * TOLL_PER_DOUBLING_Q14 + (1 << 21)) >> 22, HIGHEST_FULL_TOLL);
    for (uint32_t index = 0; index < tree->count; index++) {
        const tally own = tallies[index];
        const int32_t narrowed_q8 = choice_q8 - lx_log2_q8(own.paths);
        const int32_t due = lx_is_leaf(tree, index)
                                ? full + own.paid_in_whole - least
                                : (full * narrowed_q8 + whole_q8 / 2) / whole_q8;
        const int32_t toll = lx_clamp(due - own.paid_by_parent, 0, HIGHEST_TOLL);
        nodes[index] &= ~((lx_node)HIGHEST_TOLL << LX_NODE_TOLL_SHIFT);
        nodes[index] |= (lx_node)toll << LX_NODE_TOLL_SHIFT;
        for (uint32_t child = lx_first_child(tree, index), end = children_end(tree, index);
             child < end; child++) {
            tallies[child].paid_by_parent = (uint8_t)(own.paid_by_parent + toll);
        }
    }
    tree->full_toll = full * LX_TOLL_UNIT;
}

bool lx_menu_tree(const lx_tree *whole, const uint8_t *enabled, void *memory, size_t size,
                  lx_tree *menu)
{
    /* The first half holds the leaves, and then a tally for each node. */
    const size_t half = size / 2 / sizeof(lx_node), most = half < UINT16_MAX ? half : UINT16_MAX;
    lx_node *const end = (lx_node *)memory + size / sizeof(lx_node);
    const size_t count = find_leaves(whole, enabled, memory, most);
    if (!lx_subtree(whole, memory, count, end - most, most, menu)) {
        return false;
    }
    set_tolls(menu, end - menu->count, memory);
    return true;
}
