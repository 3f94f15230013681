#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_history.h"

void lx_history_init(lx_history *history, uint32_t capacity, lx_arena *arena)
{
    *history = (lx_history){.capacity = (uint16_t)lx_at_most(capacity, LX_NO_RECORD)};
    history->records = lx_take(arena, history->capacity, sizeof(lx_word_record));
    history->starts = lx_take(arena, history->capacity, sizeof(uint16_t));
    history->in_use = lx_take(arena, history->capacity, 1);
}

enum {
    UNUSED,
    OF_A_RIVAL,
    OF_A_TOKEN
};

static void mark(lx_history *history, uint32_t index, uint8_t use)
{
    for (; index != LX_NO_RECORD && !history->in_use[index];
         index = history->records[index].previous) {
        history->in_use[index] = use;
    }
}

/* The rivals of a token's records are kept, but not their own rivals. */
static void mark_rivals(lx_history *history)
{
    for (uint32_t index = 0; index < history->capacity; index++) {
        if (history->in_use[index] == OF_A_TOKEN) {
            mark(history, history->records[index].rival, OF_A_RIVAL);
        }
    }
}

void lx_history_collect(lx_history *history, const lx_viterbi *search)
{
    memset(history->in_use, UNUSED, history->capacity);
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        mark(history, token->key == 0 ? LX_NO_RECORD : token->history & LX_RECORD_MASK, OF_A_TOKEN);
    }
    mark_rivals(history);
    history->free_count = 0;
    for (uint16_t index = 0; index < history->capacity; index++) {
        if (!history->in_use[index]) {
            history->records[index].previous = history->first_free;
            history->first_free = index;
            history->free_count++;
        }
    }
}

uint16_t lx_history_add(lx_history *history, lx_word_record record, uint32_t step)
{
    if (history->free_count == 0) {
        return LX_NO_RECORD;
    }
    const uint16_t index = history->first_free;
    history->first_free = history->records[index].previous;
    history->free_count--;
    history->records[index] = record;
    history->starts[index] =
        record.previous == LX_NO_RECORD ? (uint16_t)step : history->starts[record.previous];
    return index;
}

uint16_t lx_history_fork(lx_history *history, uint32_t token_history)
{
    const uint32_t index = token_history & LX_RECORD_MASK;
    const uint16_t copy = lx_history_add(history, history->records[index], history->starts[index]);
    return copy == LX_NO_RECORD ? copy : (uint16_t)(token_history - index + copy);
}

static void note_rival(lx_word_record *record, uint32_t rival, int32_t lag_nats)
{
    if (lag_nats <= record->rival_lag) {
        record->rival = (uint16_t)rival;
        record->rival_lag = (uint8_t)lx_max(lag_nats, 0);
    }
}

uint16_t lx_history_meet(lx_history *history, uint32_t winner, uint32_t loser, int32_t behind,
                         int32_t lag)
{
    lx_word_record *const won = &history->records[winner & LX_RECORD_MASK];
    const lx_word_record *const lost = &history->records[loser & LX_RECORD_MASK];
    /* Paths that tie sound the same, and nothing that was said could tell them apart. */
    const bool means_the_same =
        behind == 0 || won->sense == lost->sense || won->wording == lost->wording;
    /* Such a loser may have beaten another meaning, which is then that much further behind. */
    const int32_t margin =
        behind + (means_the_same ? lx_margin_of(loser >> LX_CLOSENESS_SHIFT) : 0);
    if (margin >= LX_CLEAR_MARGIN) {
        return (uint16_t)winner;
    }
    if (means_the_same) {
        note_rival(won, lost->rival, lost->rival_lag);
    } else {
        note_rival(won, loser & LX_RECORD_MASK, lx_min(lag / LX_COST_PER_NAT, UINT8_MAX - 1));
    }
    const int32_t closeness =
        lx_max((LX_CLEAR_MARGIN - margin + LX_COST_PER_NAT / 2) / LX_COST_PER_NAT,
               (int32_t)(winner >> LX_CLOSENESS_SHIFT));
    return (uint16_t)((winner & LX_RECORD_MASK) | (uint32_t)closeness << LX_CLOSENESS_SHIFT);
}
