#include "../base/lx_fixed.h"
#include "lx_doubt.h"

/* A mark is the doubt in its high byte, and the present debt in its low one. */
void lx_doubt_step(lx_viterbi *search, const lx_cost *costs, int32_t silence_cost, int32_t allowed)
{
    LX_ASSERT(search->carries_marks);
    const uint16_t *links = search->hmm->links;
    const int32_t free_cost = allowed - LX_DOUBT_UNIT / 2; /* so as to round to the nearest */
    lx_token *token = search->tokens, *const end = token + search->count;
    /* What goes before an entry is judged by whose voice it is, and not here. */
    for (token += token < end && token->key == 0; token < end; token++) {
        const uint32_t state = lx_link_state(links[token->link]);
        const int32_t excess =
            (state == LX_SILENCE_STATE ? silence_cost : costs[state]) - free_cost;
        const int32_t debt = lx_clamp((token->mark & 0xFF) + (excess >> 3), 0, UINT8_MAX);
        token->mark = (uint16_t)(lx_max(token->mark >> 8, debt) << 8 | debt);
    }
}
typedef char unit_is_a_shift_of_3[LX_DOUBT_UNIT == 1 << 3 ? 1 : -1];

lx_unfinished lx_unfinished_paths(const lx_viterbi *search, int32_t most_doubt)
{
    lx_unfinished best = {LX_NO_PATH, LX_NO_PATH};
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        const int32_t cost = search->offset + token->cost;
        if (lx_node_phone(*lx_node_at(search, lx_token_node(token))) == LX_SILENCE_PHONE) {
            continue; /* the root, or a leaf */
        }
        best.cost = lx_min(best.cost, cost);
        if (token->key & LX_LANE_PAUSING && lx_doubt_of(token->mark) <= most_doubt) {
            best.pausing_cost = lx_min(best.pausing_cost, cost);
        }
    }
    return best;
}
