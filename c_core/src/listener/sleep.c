#include "../scorers/lx_neural.h"
#include "lx_sleep.h"

#define BANDS_IN_A_GROUP (LX_BANDS / LX_SLEEP_GROUPS)
#define STEP_VALUES      (LX_SLEEP_FRAMES * LX_BANDS)
#define RING             (LX_KEPT_STEPS + 1)

/* In a group's sum of levels. Steady noise strays by under 2 dB, and seldom by three times that. */
#define DB(decibels) ((decibels) * 8 * (int32_t)(STEP_VALUES / LX_SLEEP_GROUPS) / 3)
#define STIRRING     DB(6)
#define DRIFT        (DB(1) / 8) /* at each step */

/* Long enough for all that the network remembers to be calm. */
#define CALM_STEPS 30u

/* Scored for each step that arrives, so that waking is no long burst of work. */
#define CATCH_UP_STEPS 3u

void lx_sleep_reset(lx_sleep *sleep)
{
    *sleep = (lx_sleep){0};
}

static bool stirs(lx_sleep *sleep, const uint8_t *levels)
{
    bool has_risen = false;
    for (size_t group = 0; group < LX_SLEEP_GROUPS; group++) {
        int32_t sum = 0;
        for (size_t band = group * BANDS_IN_A_GROUP; band < (group + 1) * BANDS_IN_A_GROUP;
             band++) {
            sum += levels[band] + levels[LX_BANDS + band];
        }
        const int32_t usual = sleep->usual[group] ? sleep->usual[group] : sum, rise = sum - usual;
        has_risen |= rise > STIRRING;
        /* It falls quickly, so that a quiet voice is heard soon after a loud sound. */
        const int32_t change = rise < -STIRRING ? rise / 4 : lx_clamp(rise, -DRIFT, DRIFT);
        sleep->usual[group] = (uint16_t)lx_max(usual + change, 1);
    }
    return has_risen;
}

lx_sleep_verdict lx_sleep_watch(lx_sleep *sleep, const int16_t *log_mel_q8, bool may_sleep)
{
    LX_ASSERT(sleep->count < RING);
    uint8_t *levels = sleep->kept[(sleep->oldest + sleep->count) % RING];
    for (size_t i = 0; i < STEP_VALUES; i++) {
        levels[i] = lx_level(log_mel_q8[i]);
    }
    const bool is_calm = !stirs(sleep, levels);
    sleep->calm_steps = is_calm ? (uint8_t)lx_at_most(sleep->calm_steps + 1u, CALM_STEPS) : 0;
    sleep->is_asleep = sleep->calm_steps == CALM_STEPS && may_sleep;
    sleep->replays_left = CATCH_UP_STEPS;
    if (sleep->count == 0 && !sleep->is_asleep) {
        return LX_SLEEP_PASS;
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
