#include "../lessico.h"
#include "lx_grammar.h"

#define MOST_DECIMALS 6u

bool lx_grammar_load(lx_grammar *grammar, lx_reader section)
{
    const lx_grammar_header *header = grammar->header = lx_read(&section, 1, sizeof *header);
    if (!header || header->states >= UINT16_MAX || header->calls >= LX_NO_CALL) {
        return false;
    }
    grammar->states = lx_read(&section, header->states + 1, sizeof(lx_state));
    grammar->arcs = lx_read(&section, header->arcs, sizeof(lx_arc));
    grammar->amounts = lx_read(&section, header->amounts, sizeof(int32_t));
    grammar->calls = lx_read(&section, header->calls, sizeof(lx_call));
    grammar->meanings = lx_read(&section, header->meanings, sizeof(lx_meaning));
    grammar->slots = lx_read(&section, header->slots, sizeof(lx_stored_slot));
    grammar->spellings = lx_read(&section, header->words, sizeof(uint32_t));
    grammar->text = lx_read(&section, header->text_bytes, 1);
    return lx_read_exactly(&section) && header->start < header->states && header->text_bytes > 0 &&
           grammar->text[header->text_bytes - 1] == '\0';
}

static bool state_valid(const lx_grammar *grammar, uint32_t index, const lx_tree *tree)
{
    const lx_grammar_header *header = grammar->header;
    const lx_state *state = &grammar->states[index], *next = state + 1;
    if (state->first_arc > next->first_arc || next->first_arc > header->arcs ||
        state->first_call > next->first_call || next->first_call > header->calls ||
        state->meaning >= header->meanings || state->tree >= tree->count ||
        lx_is_leaf(tree, state->tree)) {
        return false;
    }
    for (uint32_t i = state->first_arc; i < next->first_arc; i++) {
        const lx_arc *arc = &grammar->arcs[i];
        if (arc->word >= header->words || arc->target >= header->states ||
            (i > state->first_arc && arc->word < arc[-1].word)) {
            return false;
        }
    }
    return true;
}

static bool tables_valid(const lx_grammar *grammar, uint32_t intents)
{
    const lx_grammar_header *header = grammar->header;
    bool is_valid = true;
    for (const lx_call *call = grammar->calls; call < grammar->calls + header->calls; call++) {
        is_valid &= call->name < header->text_bytes && call->start < header->states &&
                    call->target < header->states && call->decimals <= MOST_DECIMALS;
    }
    for (uint32_t i = 0; i < header->meanings; i++) {
        const lx_meaning *meaning = &grammar->meanings[i];
        is_valid &= meaning->intent < intents && meaning->first_slot <= header->slots &&
                    meaning->slots <= header->slots - meaning->first_slot;
    }
    for (uint32_t i = 0; i < header->slots; i++) {
        const lx_stored_slot *slot = &grammar->slots[i];
        is_valid &= slot->name < header->text_bytes && slot->text < header->text_bytes &&
                    slot->kind <= LX_SLOT_JSON;
    }
    for (uint32_t i = 0; i < header->words; i++) {
        is_valid &= grammar->spellings[i] < header->text_bytes;
    }
    return is_valid;
}

bool lx_grammar_valid(const lx_grammar *grammar, const lx_tree *tree, const lx_hmm *hmm,
                      uint32_t intents)
{
    /* A token's key has one byte for the phone before a word and the place in that chain. */
    bool is_valid = hmm->header->phones * hmm->header->chain_width <= 256 &&
                    tree->count <= LX_MAX_GRAMMAR_NODES && tree->full_toll == 0 &&
                    lx_tree_valid(tree, hmm->header->phones, grammar->header->words);
    for (uint32_t i = 0; is_valid && i < tree->count; i++) {
        is_valid = !(tree->nodes[i] & LX_NODE_AFTER_PAUSE);
    }
    for (uint32_t i = 0; is_valid && i < grammar->header->states; i++) {
        is_valid = state_valid(grammar, i, tree);
    }
    return is_valid && tables_valid(grammar, intents);
}

uint32_t lx_find_arc(const lx_grammar *grammar, const lx_state *state, uint32_t word)
{
    uint32_t low = state->first_arc, high = state[1].first_arc;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (grammar->arcs[middle].word < word) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
