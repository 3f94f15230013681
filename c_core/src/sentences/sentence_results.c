/* What the search's tokens say about the sentences. */
#include "../base/lx_fixed.h"
#include "lx_sentences.h"

/* What a token can be, by all the arcs that its word is on. */
typedef struct {
    uint32_t meaning; /* of the sentence that it ends, or 0 */
    lx_record last;   /* of that sentence's words */
    bool may_go_on;
} outlook;

static bool is_better(const lx_grammar *grammar, const uint8_t *enabled, uint32_t meaning,
                      uint32_t rival)
{
    return meaning && (!rival || meaning < rival) &&
           lx_word_enabled(enabled, grammar->meanings[meaning].intent);
}

static bool is_after_a_word(const lx_viterbi *search, const lx_token *token)
{
    const lx_node node = *lx_node_at(search, lx_token_node(token));
    return token->key != 0 && lx_node_phone(node) == LX_SILENCE_PHONE;
}

static outlook outlook_of(const lx_sentences *s, const lx_viterbi *search, const lx_token *token)
{
    const lx_grammar *grammar = &s->grammar;
    outlook found = {0};
    if (!is_after_a_word(search, token)) {
        return found;
    }
    const uint32_t word = lx_leaf_word(*lx_node_at(search, lx_token_node(token)));
    for (lx_move move = lx_moves_from(grammar, lx_place_of(s, token), word);
         lx_next_move(grammar, word, &move);) {
        const lx_state *state = &grammar->states[move.to.state];
        found.may_go_on |= lx_state_goes_on(state);
        if (move.to.call != LX_NO_CALL) {
            if (!state->meaning) {
                continue;
            }
            state = &grammar->states[grammar->calls[move.to.call].target];
            found.may_go_on |= lx_state_goes_on(state);
        }
        /* A hesitation is paid for as it is left, and so cannot come last. */
        if (word != LX_HESITATION &&
            is_better(grammar, search->enabled, state->meaning, found.meaning)) {
            found.meaning = state->meaning;
            found.last = (lx_record){move.arc, move.to.call, token->history};
        }
    }
    return found;
}

lx_unfinished lx_unfinished_sentences(const lx_sentences *s, const lx_viterbi *search,
                                      int32_t most_doubt)
{
    lx_unfinished best = {LX_NO_PATH, LX_NO_PATH};
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        const int32_t cost = search->offset + token->cost;
        const outlook own = outlook_of(s, search, token);
        if (token->key != 0 && !own.meaning) {
            best.cost = lx_min(best.cost, cost);
        }
        if (own.may_go_on && lx_doubt_of(token->mark) <= most_doubt) {
            best.pausing_cost = lx_min(best.pausing_cost, cost);
        }
    }
    return best;
}

bool lx_sentences_winner(lx_sentences *s, const lx_viterbi *search, const lx_image *image,
                         int32_t baseline, lx_path *winner, int32_t *margin)
{
    const lx_token *const end = search->tokens + search->count, *best = NULL;
    outlook won = {0};
    for (const lx_token *token = search->tokens; token < end; token++) {
        const outlook own = outlook_of(s, search, token);
        /* Of two meanings of the same words, the one that comes first in the file. */
        if (own.meaning && (!best || token->cost < best->cost ||
                            (token->cost == best->cost && own.meaning < won.meaning))) {
            best = token;
            won = own;
        }
    }
    const int32_t cost = best ? search->offset + best->cost : 0;
    if (!best || (s->is_holding && baseline - cost <= s->score)) {
        s->nearest.words = s->is_holding ? s->nearest.words : NULL;
        return false;
    }
    const lx_meaning *meanings = s->grammar.meanings;
    s->intent = meanings[won.meaning].intent;
    s->meaning = won.meaning;
    s->score = baseline - cost;
    lx_sentences_explain(s, won.last, &meanings[won.meaning]);
    s->nearest.intent = lx_word(image, s->intent);
    *winner = (lx_path){.cost = cost,
                        .start = lx_token_start(search, best),
                        .end = search->steps,
                        .mark = best->mark};
    *margin = search->full_beam;
    for (const lx_token *token = search->tokens; token < end; token++) {
        const uint32_t meaning = outlook_of(s, search, token).meaning;
        if (meaning && meanings[meaning].intent != s->intent && token->cost > best->cost) {
            *margin = lx_min(*margin, token->cost - best->cost);
        }
    }
    return true;
}
