/* Confusion groups (Laface, Fissore and Ravera): for each word, the pronunciations that tend to be
 * heard as it. They bring back a word that a narrow first pass has lost to its neighbours. */
#ifndef LX_GROUPS_H
#define LX_GROUPS_H

#include "../search/lx_viterbi.h"

#define LX_MAX_HEADS 64

typedef struct {
    uint16_t narrowing;  /* the first pass has this many times fewer active states */
    uint16_t heads;      /* how many of its best words bring their groups */
    uint16_t candidates; /* the most that there may be in all */
    uint16_t reserved;
} lx_groups_header;

typedef struct {
    const lx_groups_header *header;
    const uint32_t *starts; /* word w's group is leaves[starts[w]] up to leaves[starts[w + 1]] */
    const uint32_t *leaves; /* the likeliest first */
} lx_groups;

bool lx_groups_load(lx_groups *groups, lx_reader section, uint32_t words);
bool lx_groups_valid(const lx_groups *groups, const lx_tree *tree, uint32_t words);

/* Writes the leaves of the first pass's best words and of their groups, and returns how many. */
uint32_t lx_groups_widen(const lx_groups *groups, const lx_viterbi *first_pass, uint32_t *leaves);

#endif
