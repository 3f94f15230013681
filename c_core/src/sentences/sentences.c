#include "../base/lx_fixed.h"
#include "lx_sentences.h"

typedef char sentences_fit[sizeof(lx_sentences) <= LX_SENTENCES_BYTES ? 1 : -1];
typedef char slot_fits[sizeof(lx_slot) <= LX_SLOT_BYTES ? 1 : -1];

#define KEY_BITS    24u /* for a node and its copy */
#define MOST_COPIES 512u
#define NO_STATE    UINT16_MAX

void lx_sentences_init(lx_sentences *s, const lx_grammar *grammar, const lx_model *model,
                       uint32_t max_active, lx_arena *arena)
{
    const lx_grammar_header *header = grammar->header;
    *s = (lx_sentences){
        .grammar = *grammar, .guards = model->guards, .entrance_capacity = max_active / 4 + 16};
    s->copy_shift = (uint32_t)lx_bit_length(model->tree.count - 1);
    s->copy_count =
        lx_at_most(lx_at_most(s->entrance_capacity, MOST_COPIES), 1u << (KEY_BITS - s->copy_shift));
    lx_history_init(&s->history, max_active * 5 / 8 + 4u * header->most_words + 32, arena);
    s->copies.node_mask = (1u << s->copy_shift) - 1;
    s->copies.starts = s->history.starts;
    s->copies.records = &s->history;
    s->copies.meet = lx_history_meet;
    s->copies.entrances = lx_take(arena, s->entrance_capacity, sizeof(lx_entrance));
    s->places = lx_take(arena, s->copy_count, sizeof(lx_place));
    for (size_t i = 0; i < LX_MOST_MEANINGS; i++) {
        s->readings[i].text = lx_take(arena, header->longest_text + 1u, 1);
        s->readings[i].slots = lx_take(arena, header->most_slots, LX_SLOT_BYTES);
    }
}

lx_move lx_moves_from(const lx_grammar *grammar, lx_place place, uint32_t word)
{
    const lx_state *state = &grammar->states[place.state];
    if (word == LX_HESITATION) {
        return (lx_move){LX_NO_ARC, place, 0, 1};
    }
    return (lx_move){LX_NO_ARC, place, lx_find_arc(grammar, state, word), state[1].first_arc};
}

bool lx_next_move(const lx_grammar *grammar, uint32_t word, lx_move *move)
{
    if (move->next == move->end) {
        return false;
    }
    const uint32_t arc = move->next++;
    if (word == LX_HESITATION) {
        return true;
    }
    move->arc = arc;
    move->to.state = grammar->arcs[arc].target;
    return grammar->arcs[arc].word == word;
}

static uint32_t scattered(uint32_t value)
{
    return (value + 1) * 0x9E3779B1u >> 16 | 1;
}

/* What a slot adds to the sense once its path has got as far as this arc, a number's amounts apart.
 */
static uint32_t sense_of_value(const lx_grammar *grammar, uint32_t call, uint32_t arc)
{
    const uint32_t meaning = grammar->states[grammar->arcs[arc].target].meaning;
    return meaning ? scattered(grammar->calls[call].name << 16 ^ meaning) : 0;
}

lx_word_record lx_record_of(const lx_sentences *s, const lx_move *move, uint32_t history)
{
    const lx_grammar *grammar = &s->grammar;
    const lx_word_record *before = &s->history.records[history & LX_RECORD_MASK];
    const uint32_t arc = move->arc, call = move->to.call;
    uint32_t sense = before->sense;
    if (call != LX_NO_CALL && grammar->text[grammar->calls[call].name]) {
        const uint32_t amount =
            arc < grammar->header->amounts ? (uint32_t)grammar->amounts[arc] : 0;
        sense += sense_of_value(grammar, call, arc) + amount * scattered(grammar->calls[call].name);
        sense -= before->call == call ? sense_of_value(grammar, call, before->arc) : 0;
    }
    return (lx_word_record){
        .arc = arc,
        .call = (uint16_t)call,
        .previous = (uint16_t)(history & LX_RECORD_MASK),
        .sense = (uint16_t)sense,
        .wording = (uint16_t)scattered((uint32_t)before->wording << 16 | grammar->arcs[arc].word),
        .rival = LX_NO_RECORD,
        .rival_lag = UINT8_MAX,
        .closeness = (uint8_t)(history >> LX_CLOSENESS_SHIFT)};
}

static bool same_place(lx_place a, lx_place b)
{
    return a.state == b.state && a.call == b.call;
}

/* Keeps the cheapest way to each place from each phone; and if there are too many, the cheapest. */
static void offer(lx_sentences *s, const lx_viterbi *search, lx_entrance entrance, lx_place place)
{
    entrance.place = place;
    entrance.node = s->grammar.states[place.state].tree;
    if (entrance.node == 0) {
        return;
    }
    lx_entrance *rival = s->copies.entrances, *dearest = rival;
    const lx_entrance *end = rival + s->copies.count;
    for (; rival < end && !(same_place(rival->place, place) && rival->phone == entrance.phone);
         rival++) {
        dearest = rival->cost > dearest->cost ? rival : dearest;
    }
    if (rival == end && s->copies.count < s->entrance_capacity) {
        s->copies.entrances[s->copies.count++] = entrance;
        return;
    }
    const bool meets = rival < end;
    rival = meets ? rival : dearest;
    const lx_entrance loser = entrance.cost < rival->cost ? *rival : entrance;
    *rival = entrance.cost < rival->cost ? entrance : *rival;
    if (meets) {
        rival->history = lx_history_meet(&s->history, rival->history, loser.history,
                                         loser.cost - rival->cost, loser.cost - search->best.cost);
    }
}

/* A path that has come to a place may go on with its words, out of its list, or into a list. */
static void arrive(lx_sentences *s, const lx_viterbi *search, lx_entrance entrance, lx_place place)
{
    const lx_grammar *grammar = &s->grammar;
    if (place.call != LX_NO_CALL) {
        offer(s, search, entrance, place);
        if (!grammar->states[place.state].meaning) {
            return;
        }
        /* "Sixteen" is a rival of a "sixty" that ends the number, but not of one that goes on. */
        if (grammar->states[place.state].tree) {
            entrance.history = lx_history_fork(&s->history, entrance.history);
        }
        if (entrance.history == LX_NO_RECORD) {
            return;
        }
        place = (lx_place){grammar->calls[place.call].target, LX_NO_CALL};
    }
    offer(s, search, entrance, place);
    const lx_state *state = &grammar->states[place.state];
    for (uint16_t call = state->first_call; call < state[1].first_call; call++) {
        offer(s, search, entrance, (lx_place){grammar->calls[call].start, call});
    }
}

static void end_word(lx_sentences *s, const lx_viterbi *search, const lx_token *token, lx_node leaf,
                     uint32_t phone, int32_t cost)
{
    const lx_grammar *grammar = &s->grammar;
    const uint32_t word = lx_leaf_word(leaf);
    cost += word == LX_HESITATION ? grammar->header->hesitation_cost : grammar->header->word_cost;
    if (cost > search->best.cost + search->beam) {
        return;
    }
    lx_entrance entrance = {.cost = (uint16_t)cost, .mark = token->mark, .phone = (uint16_t)phone};
    for (lx_move move = lx_moves_from(grammar, lx_place_of(s, token), word);
         lx_next_move(grammar, word, &move);) {
        entrance.history =
            move.arc == LX_NO_ARC
                ? token->history
                : lx_history_add(&s->history, lx_record_of(s, &move, token->history), 0);
        if (entrance.history != LX_NO_RECORD) {
            arrive(s, search, entrance, move.to);
        }
    }
}

static void begin_sentence(lx_sentences *s, const lx_viterbi *search, int32_t cost)
{
    const lx_word_record none = {.arc = LX_NO_ARC,
                                 .call = LX_NO_CALL,
                                 .previous = LX_NO_RECORD,
                                 .rival = LX_NO_RECORD,
                                 .rival_lag = UINT8_MAX};
    const lx_entrance entrance = {.cost = (uint16_t)cost,
                                  .history = lx_history_add(&s->history, none, search->steps)};
    if (entrance.history != LX_NO_RECORD) {
        arrive(s, search, entrance, (lx_place){s->grammar.header->start, LX_NO_CALL});
    }
}

/* A word ends in the middle of its last phone, or else in the silence of its leaf. */
static void end_words(lx_sentences *s, const lx_viterbi *search, const lx_token *token)
{
    const uint32_t link = search->hmm->links[token->link];
    if (!(link & LX_LAST_LINK)) {
        return;
    }
    const lx_node *node = lx_node_at(search, lx_token_node(token));
    const int32_t cost = token->cost + search->hmm->transitions[lx_link_state(link)].leave;
    if (token->key == 0) {
        begin_sentence(s, search, cost);
    } else if (lx_node_phone(*node) == LX_SILENCE_PHONE) {
        end_word(s, search, token, *node, LX_SILENCE_PHONE, cost);
    } else {
        /* Leaves come first among their siblings. */
        const lx_node *leaf = node + lx_distance_to_children(*node);
        for (; lx_node_phone(*leaf) == LX_SILENCE_PHONE; leaf++) {
            end_word(s, search, token, *leaf, lx_node_phone(*node), cost + lx_node_toll(*leaf));
            if (*leaf & LX_NODE_LAST_SIBLING) {
                break;
            }
        }
    }
}

/* Returns how many copies are left. Tokens are in the order of theirs. */
static uint32_t free_copies(lx_sentences *s, const lx_viterbi *search)
{
    const lx_token *token = search->tokens, *const end = token + search->count;
    uint32_t left = 0;
    token += token->key == 0;
    for (uint32_t copy = 0; copy < s->copy_count; copy++) {
        if (token == end || lx_token_node(token) >> s->copy_shift != copy) {
            s->places[copy].state = NO_STATE;
            left++;
        }
        while (token < end && lx_token_node(token) >> s->copy_shift == copy) {
            token++;
        }
    }
    return left;
}

/* The place's own, or a free one, or else `copy_count`. */
static uint32_t copy_for(lx_sentences *s, lx_place place)
{
    uint32_t free_copy = s->copy_count;
    for (uint32_t copy = s->copy_count; copy-- > 0;) {
        if (same_place(s->places[copy], place)) {
            return copy;
        }
        free_copy = s->places[copy].state == NO_STATE ? copy : free_copy;
    }
    if (free_copy < s->copy_count) {
        s->places[free_copy] = place;
    }
    return free_copy;
}

static bool goes_before(const lx_entrance *a, const lx_entrance *b, bool by_cost)
{
    return by_cost ? a->cost < b->cost
                   : a->node < b->node || (a->node == b->node && a->phone < b->phone);
}

static void sort(lx_entrance *entrances, size_t count, bool by_cost)
{
    for (size_t sorted = 1; sorted < count; sorted++) {
        const lx_entrance next = entrances[sorted];
        size_t place = sorted;
        for (; place > 0 && goes_before(&next, &entrances[place - 1], by_cost); place--) {
            entrances[place] = entrances[place - 1];
        }
        entrances[place] = next;
    }
}

static void number_copies(lx_sentences *s, uint32_t free_count)
{
    lx_entrance *entrances = s->copies.entrances;
    uint32_t kept = 0;
    if (free_count < s->copies.count) {
        sort(entrances, s->copies.count, true);
    }
    for (uint32_t i = 0; i < s->copies.count; i++) {
        const uint32_t copy = copy_for(s, entrances[i].place);
        if (copy < s->copy_count) {
            entrances[kept] = entrances[i];
            entrances[kept++].node |= copy << s->copy_shift;
        }
    }
    s->copies.count = kept;
    sort(entrances, kept, false);
}

void lx_sentences_link(lx_sentences *s, lx_viterbi *search)
{
    lx_history *history = &s->history;
    if (history->free_count < history->capacity / 2) {
        lx_history_collect(history, search);
    }
    const uint32_t free_count = free_copies(s, search);
    /* As when the list of tokens fills up: the worst paths make room. */
    if (free_count < s->copy_count / 8 || history->free_count < history->capacity / 4) {
        search->beam -= search->beam / 4;
    }
    s->copies.count = 0;
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        end_words(s, search, token);
    }
    number_copies(s, free_count);
}
