/* Three-dimensional DP (Fissore et al.): a lattice of classes against a tree of classes.
 *
 * The dimensions are the tree's nodes, the micro-segments, and each micro-segment's two labels. A
 * class tree is laid out as a lexical one. Its phones are symbols, and its leaves name the lexical
 * tree's. */
#ifndef LX_PRESELECT_H
#define LX_PRESELECT_H

#include "../search/lx_tree.h"
#include "lx_classes.h"

#define LX_NO_MATCH 0xFFFF

typedef struct {
    uint32_t node;
    uint16_t cost[2]; /* of the best path that took each label of the latest micro-segment */
} lx_cell;

/* What a micro-segment costs against one symbol, for each of its labels. */
typedef struct {
    int32_t substitution[2], insertion[2], continuation[2];
} lx_prices;

typedef struct {
    const lx_classes *classes;
    lx_tree tree;
    lx_prices *prices;
    lx_cell *cells, *spare;
    uint32_t count, capacity;
    uint8_t labels[2]; /* of the latest micro-segment */
    int32_t lowest;    /* among the cells */
    int32_t offset;    /* that has been taken off all costs */
    uint32_t operations;
} lx_preselect;

static inline uint32_t lx_class_leaf_target(lx_node leaf)
{
    return leaf >> LX_NODE_TOLL_SHIFT;
}

bool lx_class_tree_valid(const lx_tree *class_tree, const lx_classes *classes,
                         const lx_tree *words);

void lx_preselect_init(lx_preselect *match, const lx_classes *classes, lx_tree tree,
                       uint32_t capacity, lx_arena *arena);
void lx_preselect_start(lx_preselect *match);
void lx_preselect_step(lx_preselect *match, const lx_micro_segment *micro_segment);

/* Leaves of the lexical tree whose words are enabled, the best matched first. `costs` may be null.
 * This uses up the cells. */
size_t lx_preselect_candidates(lx_preselect *match, const lx_tree *words, const uint8_t *enabled,
                               uint32_t *leaves, int32_t *costs, size_t capacity);

#endif
