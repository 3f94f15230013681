/* Every part of every path, checked against the phone loop in two bytes for each token.
 *
 * A path runs up a debt at steps that it explains worse than the loop does, and pays it off at
 * others, but is never in credit. Its doubt is the most that it has ever owed: the misfit of its
 * worst stretch, however long that was and however good the rest. This is Page's cumulative sum. */
#ifndef LX_DOUBT_H
#define LX_DOUBT_H

#include "lx_viterbi.h"

#define LX_DOUBT_UNIT (LX_COST_PER_NAT / 2)

/* Call it after each step of a search that carries marks. A step may cost `allowed` for free.
 * `silence_cost` stands in for the silent state's, so that a distant voice raises no doubt. */
void lx_doubt_step(lx_viterbi *search, const lx_cost *costs, int32_t silence_cost, int32_t allowed);

static inline int32_t lx_doubt_of(uint32_t mark)
{
    return (int32_t)(mark >> 8) * LX_DOUBT_UNIT;
}

/* Of the best paths that have begun an entry and not finished it; LX_NO_PATH where there is none.
 */
typedef struct {
    int32_t cost;
    int32_t pausing_cost; /* between two words, and with no more doubt than was asked */
} lx_unfinished;

#define LX_NO_PATH (INT32_MAX / 2)

lx_unfinished lx_unfinished_paths(const lx_viterbi *search, int32_t most_doubt);

#endif
