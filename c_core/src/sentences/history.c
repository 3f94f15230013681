#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_history.h"

void lx_history_init(lx_history *history, uint32_t capacity, lx_arena *arena)
{
    *history = (lx_history){.capacity = (uint16_t)lx_at_most(capacity, LX_NO_RECORD - 1)};
    history->records = lx_take(arena, history->capacity, sizeof(lx_record));
    history->starts = lx_take(arena, history->capacity, sizeof(uint16_t));
    history->in_use = lx_take(arena, history->capacity, 1);
}

void lx_history_collect(lx_history *history, const lx_viterbi *search)
{
    memset(history->in_use, 0, history->capacity);
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        uint32_t index = token->key == 0 ? LX_NO_RECORD : token->history;
        for (; index != LX_NO_RECORD && !history->in_use[index];
             index = history->records[index].previous) {
            history->in_use[index] = true;
        }
    }
    history->free_count = 0;
    for (uint16_t index = 0; index < history->capacity; index++) {
        if (!history->in_use[index]) {
            history->records[index].previous = history->first_free;
            history->first_free = index;
            history->free_count++;
        }
    }
}

uint16_t lx_history_add(lx_history *history, lx_record record, uint32_t step)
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
