#include "../confidence/lx_confidence.h"
#include "lx_connected.h"

#define ROWS 64u /* a power of two, so that the clock may wrap */

/* A row: the end of a pause, a word that a pause follows, and then words that none follows. */
enum {
    PAUSE_SLOT,
    PAUSED_WORD_SLOT,
    FIRST_LINKED_SLOT,
    SLOTS = FIRST_LINKED_SLOT + LX_LINKED_ENDS
};

/* A history is the index of a record, or one of these. */
#define DECIDED   0xFFFFu
#define RULED_OUT 0xFFFEu

#define NO_WORD UINT32_MAX

#define GIVING_UP_COST (40 * LX_COST_PER_NAT) /* of a word that is half said */
#define DECISIVE_QUIET 20u                    /* steps */
#define FARTHEST       (1 << 20)

/* Fitted on speakers whom training held out. It serves every model. */
static const uint8_t inputs[] = {LX_FEATURE_LEAD, LX_FEATURE_HIT_STEPS};
static const int32_t weights[] = {-1542, 3264, 6784};
static const lx_classifier connected_words = {inputs, weights, sizeof inputs, 0};

void lx_connected_init(lx_connected *c, lx_arena *arena)
{
    c->records = lx_take(arena, ROWS * SLOTS, sizeof *c->records);
    c->previous = lx_take(arena, ROWS * SLOTS, sizeof *c->previous);
}

void lx_connected_start(lx_connected *c)
{
    *c = (lx_connected){.records = c->records, .previous = c->previous, .junction_count = 1};
    c->silence = c->junctions[0] = (lx_junction){0, DECIDED, LX_SILENCE_PHONE};
    for (size_t i = 0; i < ROWS * SLOTS; i++) {
        c->records[i] = (lx_record){0};
        c->previous[i] = RULED_OUT;
    }
}

static uint16_t index_of(uint32_t step, size_t slot)
{
    return (uint16_t)(step % ROWS * SLOTS + slot);
}

static lx_junction record(lx_connected *c, uint16_t index, uint32_t word, lx_junction end)
{
    LX_ASSERT(index < ROWS * SLOTS);
    c->records[index] = (lx_record){word, end.cost};
    c->previous[index] = end.history;
    return (lx_junction){end.cost, index, end.phone};
}

/* Fills the latest step's row, and makes the junctions that the next step starts from. */
static void record_ends(lx_connected *c, const lx_viterbi *search)
{
    const uint32_t step = search->steps - 1;
    lx_junction *const linked = c->junctions + 1;
    size_t count = 0;
    for (lx_word_end end = {0}; lx_running_next_end(search, &end);) {
        if (end.junction.phone != LX_SILENCE_PHONE) {
            const size_t place =
                lx_keep_best_junction(linked, &count, LX_LINKED_ENDS, end.junction);
            if (place < LX_LINKED_ENDS) {
                linked[place] =
                    record(c, index_of(step, FIRST_LINKED_SLOT + place), end.word, end.junction);
            }
        } else if (end.junction.cost < c->silence.cost) {
            c->silence = record(c, index_of(step, PAUSED_WORD_SLOT), end.word, end.junction);
        }
    }
    const int32_t giving_up = search->offset + search->best.cost + GIVING_UP_COST;
    if (search->count > 0 && giving_up < c->silence.cost) {
        c->silence = (lx_junction){giving_up, search->best.history, LX_SILENCE_PHONE};
    }
    c->junctions[0] = record(c, index_of(step, PAUSE_SLOT), NO_WORD, c->silence);
    c->junction_count = 1 + count;
}

/* The record that follows `earlier` in a history, or `earlier` itself if none does. */
static uint16_t next_after(const lx_connected *c, uint16_t earlier, uint16_t history)
{
    while (history != earlier && c->previous[history] != earlier) {
        history = c->previous[history];
    }
    return history;
}

static uint32_t age_of(const lx_viterbi *search, uint16_t index)
{
    return (search->steps - 1 - index / (uint32_t)SLOTS) % ROWS;
}

/* What a history is, once everything up to `chosen` is decided. */
static uint16_t revised(const lx_connected *c, uint16_t history, uint16_t chosen)
{
    if (history == chosen) {
        return DECIDED;
    }
    return history >= RULED_OUT || c->previous[history] == RULED_OUT ? RULED_OUT : history;
}

static void revise_junction(const lx_connected *c, lx_junction *junction, uint16_t chosen,
                            int32_t lowest)
{
    junction->history = revised(c, junction->history, chosen);
    junction->cost = junction->history == RULED_OUT ? LX_CLOSED : junction->cost - lowest;
}

/* Frees the oldest row, and drops the paths that ran through it or not through `chosen`. It also
 * takes `lowest` off every cost. */
static void revise(lx_connected *c, lx_viterbi *search, uint16_t chosen, int32_t lowest)
{
    for (uint32_t row = 0; row < ROWS; row++) {
        const size_t first = index_of(search->steps + row, 0);
        /* Backwards, since a pause may follow a word of its own row. */
        for (size_t i = first + SLOTS; i-- > first;) {
            c->previous[i] = row == 0 ? RULED_OUT : revised(c, c->previous[i], chosen);
            c->records[i].cost = c->previous[i] == RULED_OUT ? 0 : c->records[i].cost - lowest;
        }
    }
    for (lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        token->history = revised(c, token->history, chosen);
        if (token->history == RULED_OUT) {
            lx_running_drop(token);
        }
    }
    revise_junction(c, &c->silence, chosen, lowest);
    for (size_t i = 0; i < c->junction_count; i++) {
        revise_junction(c, &c->junctions[i], chosen, lowest);
    }
    search->offset -= lowest;
    c->decided_cost = lx_clamp(c->decided_cost - lowest, -FARTHEST, FARTHEST);
}

static lx_hit settle(lx_connected *c, const lx_viterbi *search, uint16_t index)
{
    const lx_record *r = &c->records[index];
    const uint32_t step = search->steps - 1 - age_of(search, index);
    const bool is_paused = index % SLOTS == PAUSED_WORD_SLOT;
    const uint32_t end = r->word == NO_WORD ? step + 1 : lx_word_boundary(step, is_paused);
    const uint32_t steps = (uint32_t)lx_max((int32_t)(end - c->decided_end), 1);
    const int32_t lead = search->tree.full_toll + c->decided_cost - r->cost;
    c->decided_end = end;
    c->decided_cost = r->cost;
    lx_features features;
    features.q8[LX_FEATURE_LEAD] = lx_nats_for_each_q8(lead, 4);
    features.q8[LX_FEATURE_HIT_STEPS] = lx_doublings_q8(steps + 1);
    return (lx_hit){r->word, end - steps, end, lx_log_odds_q8(&connected_words, &features)};
}

/* Decides for a history's earliest row, and returns the last of its records there. */
static uint16_t decide(lx_connected *c, const lx_viterbi *search, uint16_t history, lx_hit *hit)
{
    const uint16_t first = next_after(c, DECIDED, history), second = next_after(c, first, history);
    *hit = settle(c, search, first);
    if (second == first || age_of(search, second) != age_of(search, first)) {
        return first;
    }
    settle(c, search, second); /* the pause after a word */
    return second;
}

bool lx_connected_step(lx_connected *c, lx_viterbi *search, const lx_loop *loop,
                       const lx_cost *costs, lx_hit *hit)
{
    lx_running_step(search, costs, c->junctions, c->junction_count);
    search->offset -= loop->lowest;
    c->silence.cost +=
        search->hmm->transitions[LX_SILENCE_STATE].stay + costs[LX_SILENCE_STATE] - loop->lowest;
    if (search->count == 0 && c->silence.history == RULED_OUT) {
        c->silence = (lx_junction){0, DECIDED, LX_SILENCE_PHONE};
    }
    record_ends(c, search);

    const int32_t in_a_word = search->count > 0 ? search->offset + search->best.cost : LX_CLOSED;
    const bool is_quiet = c->silence.cost <= in_a_word;
    c->quiet_steps = is_quiet ? lx_at_most(c->quiet_steps + 1, DECISIVE_QUIET) : 0;
    const uint16_t history = is_quiet ? c->silence.history : search->best.history;
    const bool is_due =
        history != DECIDED && (c->quiet_steps == DECISIVE_QUIET ||
                               age_of(search, next_after(c, DECIDED, history)) == ROWS - 1);
    revise(c, search, is_due ? decide(c, search, history, hit) : DECIDED,
           lx_min(c->silence.cost, in_a_word));
    return is_due && hit->word != NO_WORD;
}

bool lx_connected_finish(lx_connected *c, lx_viterbi *search, lx_hit *hit)
{
    /* The audio may stop inside a word's last phone. */
    for (; c->junction_count > 1; c->junction_count--) {
        if (c->junctions[c->junction_count - 1].cost < c->silence.cost) {
            c->silence = c->junctions[c->junction_count - 1];
        }
    }
    while (c->silence.history < RULED_OUT) {
        revise(c, search, decide(c, search, c->silence.history, hit), 0);
        if (hit->word != NO_WORD) {
            return true;
        }
    }
    return false;
}
