#include "lx_groups.h"

bool lx_groups_load(lx_groups *groups, lx_reader section, uint32_t words)
{
    const lx_groups_header *header = groups->header = lx_read(&section, 1, sizeof *header);
    groups->starts = lx_read(&section, words + 1, sizeof(uint32_t));
    if (!groups->starts || header->narrowing == 0 || header->heads == 0 ||
        header->heads > LX_MAX_HEADS || header->candidates < header->heads ||
        header->candidates > 4096) {
        return false;
    }
    groups->leaves = lx_read(&section, groups->starts[words], sizeof(uint32_t));
    return lx_read_exactly(&section);
}

bool lx_groups_valid(const lx_groups *groups, const lx_tree *tree, uint32_t words)
{
    for (uint32_t word = 0; word < words; word++) {
        if (groups->starts[word] > groups->starts[word + 1]) {
            return false;
        }
    }
    for (uint32_t i = 0; i < groups->starts[words]; i++) {
        if (groups->leaves[i] >= tree->count || !lx_is_leaf(tree, groups->leaves[i])) {
            return false;
        }
    }
    return true;
}

static bool has(const uint32_t *leaves, uint32_t count, uint32_t leaf)
{
    while (count > 0 && leaves[count - 1] != leaf) {
        count--;
    }
    return count > 0;
}

static uint32_t take_heads(const lx_viterbi *search, uint32_t *leaves, uint32_t wanted)
{
    lx_path winner;
    if (!lx_viterbi_winner(search, &winner)) {
        return 0;
    }
    leaves[0] = winner.leaf;
    for (uint32_t count = 1; count < wanted; count++) {
        const lx_token *best = NULL;
        for (const lx_token *token = search->tokens; token < search->tokens + search->count;
             token++) {
            const uint32_t node = lx_token_node(token);
            if ((!best || token->cost < best->cost) && lx_is_leaf(&search->tree, node) &&
                !has(leaves, count, node)) {
                best = token;
            }
        }
        if (!best) {
            return count;
        }
        leaves[count] = lx_token_node(best);
    }
    return wanted;
}

uint32_t lx_groups_widen(const lx_groups *groups, const lx_viterbi *first_pass, uint32_t *leaves)
{
    const uint32_t heads = take_heads(first_pass, leaves, groups->header->heads);
    uint32_t count = heads;
    for (uint32_t head = 0; head < heads; head++) {
        const uint32_t *start = &groups->starts[lx_leaf_word(first_pass->tree.nodes[leaves[head]])];
        for (uint32_t i = start[0]; i < start[1] && count < groups->header->candidates; i++) {
            if (!has(leaves, count, groups->leaves[i])) {
                leaves[count++] = groups->leaves[i];
            }
        }
    }
    return count;
}
