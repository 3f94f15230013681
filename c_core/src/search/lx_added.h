/* Entries that the firmware adds: a small tree in its memory, searched with the image's own. Its
 * nodes are numbered on from that tree's, and its words from the image's. */
#ifndef LX_ADDED_H
#define LX_ADDED_H

#include "../lessico.h"
#include "lx_tree.h"

#define LX_MAX_ADDED_NODES (1u << 16)

typedef struct {
    lx_tree tree;
    lx_node *nodes; /* the same, to write tolls into */
    const lx_entry *entries;
    uint32_t count; /* of different spellings */
} lx_added;

/* As lx_added_memory_size. */
size_t lx_added_size(const lx_entry *entries, size_t count);

/* `memory` has that size. Null if an entry has no phones, or one that the image lacks. */
lx_added *lx_added_build(const lx_image *image, uint32_t phones, const lx_entry *entries,
                         size_t count, void *memory);

/* Every word's tolls must add up to those of the tree beside it. */
void lx_added_set_toll(lx_added *added, int32_t full_toll);

#endif
