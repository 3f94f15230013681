/* What the search's tokens say about the sentences. */
#include "../base/lx_fixed.h"
#include "lx_sentences.h"

/* What a token can be, by all the arcs that its word is on. */
typedef struct {
    uint32_t meaning; /* of the sentence that it ends, or 0 */
    lx_move last;     /* by which it does */
    bool may_go_on;
} outlook;

/* A decoy is on every menu. */
static bool is_enabled(const lx_sentences *s, const uint8_t *enabled, uint32_t meaning)
{
    return lx_word_enabled(enabled, s->grammar.meanings[meaning].intent) ||
           lx_guard_threshold(&s->guards, meaning) == LX_DECOY;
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
        if (word != LX_HESITATION && state->meaning &&
            (!found.meaning || state->meaning < found.meaning) &&
            is_enabled(s, search->enabled, state->meaning)) {
            found.meaning = state->meaning;
            found.last = move;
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

/* A whole sentence, and how far it is behind the best. */
typedef struct {
    lx_trace trace;
    uint16_t sense;
    int32_t behind;
} candidate;

typedef struct {
    candidate best[LX_MOST_MEANINGS];
    uint32_t count;
} ranking;

/* Keeps the best few, each meaning once. */
static void rank(ranking *r, candidate own)
{
    uint32_t place = 0;
    while (place < r->count && (r->best[place].trace.meaning != own.trace.meaning ||
                                r->best[place].sense != own.sense)) {
        place++;
    }
    place -= place == LX_MOST_MEANINGS;
    if (place < r->count && own.behind >= r->best[place].behind) {
        return;
    }
    r->count += place == r->count;
    for (; place > 0 && own.behind < r->best[place - 1].behind; place--) {
        r->best[place] = r->best[place - 1];
    }
    r->best[place] = own;
}

static candidate candidate_of(const lx_sentences *s, const lx_token *token, const outlook *own)
{
    const lx_word_record last = lx_record_of(s, &own->last, token->history);
    return (candidate){{last, own->meaning, LX_NO_RECORD}, last.sense, 0};
}

/* The meanings that lost to the winner on its way. Returns the number of its words. */
static uint32_t rank_close_calls(const lx_sentences *s, const candidate *winner, ranking *r)
{
    const lx_word_record *records = s->history.records;
    uint32_t words = 0;
    for (const lx_word_record *word = &winner->trace.last; word->arc != LX_NO_ARC; words++) {
        const lx_word_record *before = &records[word->previous];
        if (word->closeness > 0 && before->rival != LX_NO_RECORD) {
            candidate other = *winner;
            other.trace.contested = word->previous;
            other.sense = (uint16_t)(other.sense - before->sense + records[before->rival].sense);
            other.behind = lx_margin_of(word->closeness);
            rank(r, other);
        }
        word = before;
    }
    return words;
}

/* Of two meanings that tie, the one that comes first in the file. */
static const lx_token *best_token(const lx_sentences *s, const lx_viterbi *search, outlook *won)
{
    const lx_token *best = NULL;
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        const outlook own = outlook_of(s, search, token);
        if (own.meaning && (!best || token->cost < best->cost ||
                            (token->cost == best->cost && own.meaning < won->meaning))) {
            best = token;
            *won = own;
        }
    }
    return best;
}

/* The meanings that have got to the end beside the winner, and do not sound the same. */
static void rank_survivors(const lx_sentences *s, const lx_viterbi *search, const lx_token *best,
                           ranking *r)
{
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        const outlook own = outlook_of(s, search, token);
        if (own.meaning && token->cost > best->cost) {
            candidate other = candidate_of(s, token, &own);
            other.behind = token->cost - best->cost;
            if (other.trace.last.wording != r->best[0].trace.last.wording) {
                rank(r, other);
            }
        }
    }
}

bool lx_sentences_winner(lx_sentences *s, const lx_viterbi *search, const lx_image *image,
                         int32_t baseline, lx_best_sentence *winner)
{
    outlook won = {0};
    const lx_token *best = best_token(s, search, &won);
    const int32_t cost = best ? search->offset + best->cost : 0;
    if (!best || (s->is_holding && baseline - cost <= s->readings[0].match.score)) {
        s->reading_count = s->is_holding ? s->reading_count : 0;
        return false;
    }
    const candidate first = candidate_of(s, best, &won);
    ranking r = {{first}, 1};
    winner->words = rank_close_calls(s, &first, &r);
    rank_survivors(s, search, best, &r);
    winner->margin = r.count > 1 ? lx_min(r.best[1].behind, LX_CLEAR_MARGIN) : LX_CLEAR_MARGIN;
    winner->path = (lx_path){.cost = cost,
                             .start = lx_token_start(search, best),
                             .end = search->steps,
                             .mark = best->mark};
    for (s->reading_count = 0; s->reading_count < r.count; s->reading_count++) {
        const candidate *own = &r.best[s->reading_count];
        lx_reading *reading = &s->readings[s->reading_count];
        lx_sentences_explain(s, &own->trace, reading);
        reading->meaning = own->trace.meaning;
        reading->match =
            (lx_match){s->grammar.meanings[reading->meaning].intent, baseline - cost - own->behind};
        reading->sentence.intent = lx_word(image, reading->match.index);
    }
    return true;
}
