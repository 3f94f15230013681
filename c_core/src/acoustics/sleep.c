#include "../scorers/lx_neural.h"
#include "lx_sleep.h"

#define STEP_VALUES (LX_SLEEP_FRAMES * LX_BANDS)
#define RING        (LX_KEPT_STEPS + 1)

/* Scored for each step that arrives, so that waking is no long burst of work. */
#define CATCH_UP_STEPS 3u

lx_sleep_verdict lx_sleep_take(lx_sleep *sleep, const int16_t *log_mel_q8, bool is_asleep)
{
    LX_ASSERT(sleep->count < RING);
    sleep->is_asleep = is_asleep;
    sleep->replays_left = CATCH_UP_STEPS;
    if (sleep->count == 0 && !is_asleep) {
        return LX_SLEEP_PASS;
    }
    uint8_t *levels = sleep->kept[(sleep->oldest + sleep->count) % RING];
    for (size_t i = 0; i < STEP_VALUES; i++) {
        levels[i] = lx_level(log_mel_q8[i]);
    }
    if (sleep->is_asleep && sleep->count == LX_KEPT_STEPS) {
        sleep->oldest = (uint8_t)((sleep->oldest + 1u) % RING);
        return LX_SLEEP_SKIP;
    }
    sleep->count++;
    return LX_SLEEP_HOLD;
}

bool lx_sleep_give_back(lx_sleep *sleep, int16_t *log_mel_q8)
{
    if (sleep->is_asleep || sleep->count == 0) {
        return false;
    }
    for (size_t i = 0; i < STEP_VALUES; i++) {
        log_mel_q8[i] = (int16_t)(sleep->kept[sleep->oldest][i] << LX_LEVEL_SHIFT);
    }
    sleep->oldest = (uint8_t)((sleep->oldest + 1u) % RING);
    sleep->count--;
    return true;
}

bool lx_sleep_replay(lx_sleep *sleep, int16_t *log_mel_q8)
{
    const bool is_given = sleep->replays_left > 0 && lx_sleep_give_back(sleep, log_mel_q8);
    sleep->replays_left = (uint8_t)(sleep->replays_left - is_given);
    return is_given;
}
