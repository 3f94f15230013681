#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_recent.h"

#define DB(decibels) ((decibels) * 8 / 3) /* in levels */

#define FADE_Q5  5 /* each step: 3 dB a second, as the network was trained to expect */
#define LAG_UNIT (LX_COST_PER_NAT / 2)

/* Before an onset, in steps. */
#define JUST_BEFORE 40u
#define LATELY      175u
#define WAKE_TAIL   10u /* a phrase is found in the middle of its last phone, which may linger */
typedef char
    ring_suffices[LX_OLDEST_ONSET + JUST_BEFORE + LX_LONGEST_LOOK_AHEAD < LX_LEVEL_RING ? 1 : -1];

/* One voice's words peak within the first of these, and seldom further apart than the second. */
#define SAME_VOICE    DB(3)
#define ANOTHER_VOICE DB(12)
#define WEAKER_SOUNDS DB(3) /* a single step may lie this much further down than a word's peak */

#define WEAK_SYLLABLE DB(15)
#define ABOVE_A_PAUSE DB(6)
#define SPEECH_LIKE   (2 * LX_COST_PER_NAT)

static uint8_t place(const lx_recent *recent, uint32_t steps_ago)
{
    return (uint8_t)(recent->clock - steps_ago);
}

static void tick(lx_recent *recent)
{
    recent->clock++;
    recent->since_wake = (uint16_t)lx_at_most(recent->since_wake + 1u, UINT16_MAX);
}

void lx_recent_reset(lx_recent *recent, uint32_t look_ahead)
{
    LX_ASSERT(look_ahead <= LX_LONGEST_LOOK_AHEAD);
    memset(recent, 0, sizeof *recent);
    recent->look_ahead = look_ahead;
    recent->since_wake = UINT16_MAX;
}

void lx_recent_start_utterance(lx_recent *recent)
{
    recent->voice_q5 = 0;
    lx_recent_forget_totals(recent);
}

void lx_recent_step(lx_recent *recent, const lx_loop *loop, const lx_cost *costs, int32_t lag)
{
    const uint8_t now = place(recent, 0);
    const int32_t evidence = lx_clamp(lx_loop_latest_evidence(loop, costs), 0, UINT8_MAX);
    recent->evidences[now] = (uint8_t)evidence;
    recent->lags[now] = (int16_t)lx_clamp(lag / LAG_UNIT, INT16_MIN, INT16_MAX);
    recent->evidence += evidence;
    recent->speech_steps += evidence > 0;

    const int32_t spoken_q5 = lx_loop_silent_for(loop) ? 0 : recent->levels[now] << 5;
    recent->voice_q5 = lx_max(recent->voice_q5 - FADE_Q5, spoken_q5);
    tick(recent);
}

void lx_recent_skip(lx_recent *recent)
{
    const uint8_t now = place(recent, 0);
    recent->levels[(uint8_t)(now + recent->look_ahead)] = recent->levels[now];
    recent->evidences[now] = 0;
    tick(recent);
}

void lx_recent_forget_speech(lx_recent *recent, uint32_t steps)
{
    for (uint32_t ago = lx_at_most(steps, LX_LEVEL_RING); ago > 0; ago--) {
        recent->evidences[place(recent, ago)] = 0;
    }
}

void lx_recent_note_wake(lx_recent *recent, uint32_t steps_ago)
{
    const uint32_t age = (uint32_t)lx_clamp((int32_t)steps_ago, 1, LX_OLDEST_ONSET);
    recent->since_wake = UINT16_MAX;
    recent->wake_contrast = (int16_t)lx_recent_onset(recent, age).contrast;
    recent->since_wake = 0;
}

int32_t lx_recent_peak_ahead(const lx_recent *recent)
{
    int32_t peak = 0;
    for (uint32_t ahead = 0; ahead < recent->look_ahead; ahead++) {
        peak = lx_max(peak, recent->levels[(uint8_t)(recent->clock + ahead)]);
    }
    return peak;
}

int32_t lx_recent_fall(const lx_recent *recent)
{
    return lx_recent_voice(recent) - lx_recent_peak_ahead(recent);
}

uint32_t lx_recent_faded_for(const lx_recent *recent, int32_t decibels, uint32_t most_steps)
{
    const int32_t bar = lx_recent_voice(recent) - DB(decibels);
    const uint32_t most = lx_at_most(most_steps, LX_OLDEST_ONSET);
    uint32_t steps = 0;
    while (steps < most && recent->levels[place(recent, steps + 1)] < bar) {
        steps++;
    }
    return steps;
}

bool lx_recent_rises(const lx_recent *recent, int32_t rise)
{
    return -lx_recent_fall(recent) > rise;
}

bool lx_recent_stirs(const lx_recent *recent)
{
    return lx_recent_peak_ahead(recent) > recent->levels[place(recent, 1)] + ABOVE_A_PAUSE;
}

bool lx_recent_may_be_the_voice(const lx_recent *recent)
{
    return lx_recent_fall(recent) < ANOTHER_VOICE;
}

bool lx_recent_may_be_nearer(const lx_recent *recent)
{
    return lx_recent_rises(recent, ANOTHER_VOICE);
}

bool lx_recent_stands_out(const lx_recent *recent, int32_t levels)
{
    const int32_t level = recent->levels[place(recent, 0)];
    if (lx_recent_voice(recent) - level >= WEAK_SYLLABLE) {
        return false;
    }
    for (uint32_t ago = lx_at_most(recent->clock, LATELY); ago > 0; ago--) {
        if (level - recent->levels[place(recent, ago)] > levels) {
            return true;
        }
    }
    return false;
}

/* All of `value` for a sound that is as loud as the voice, and none for one far below it. */
static int32_t if_same_voice(int32_t value, int32_t below)
{
    const int32_t range = ANOTHER_VOICE - SAME_VOICE;
    return value * lx_clamp(ANOTHER_VOICE - below, 0, range) / range;
}

int32_t lx_recent_cost_of_ignoring(const lx_recent *recent, const lx_cost *costs)
{
    const int32_t below = lx_recent_voice(recent) - recent->levels[place(recent, 1)];
    return if_same_voice(costs[LX_SILENCE_STATE], below - WEAKER_SOUNDS);
}

static int32_t level_of_speech(const lx_recent *recent, uint8_t at)
{
    return recent->evidences[at] >= SPEECH_LIKE ? recent->levels[at] : 0;
}

lx_onset lx_recent_onset(const lx_recent *recent, uint32_t steps_ago)
{
    LX_ASSERT(steps_ago > 0 && steps_ago <= LX_OLDEST_ONSET);
    lx_onset onset = {.clock = recent->clock - steps_ago,
                      .lag = recent->lags[place(recent, steps_ago)] * LAG_UNIT,
                      .evidence = recent->evidence,
                      .speech_steps = recent->speech_steps};
    int32_t own_peak = 0;
    for (uint32_t ago = steps_ago; ago > 0; ago--) {
        const uint8_t at = place(recent, ago);
        onset.evidence -= recent->evidences[at];
        onset.speech_steps -= recent->evidences[at] > 0;
        own_peak = lx_max(own_peak, level_of_speech(recent, at));
    }
    /* Of the steps before the onset, only so many came after a wake phrase. */
    const int32_t after_wake = recent->since_wake - (int32_t)(steps_ago + WAKE_TAIL);
    int32_t peak = 0, earlier = 0, levels = 0;
    uint32_t before = 1;
    for (; before <= JUST_BEFORE; before++) {
        const uint8_t at = place(recent, steps_ago + before);
        if ((int32_t)before <= after_wake) {
            earlier += recent->evidences[at] * (int32_t)(JUST_BEFORE - before);
            peak = lx_max(peak, level_of_speech(recent, at));
        }
        levels += recent->levels[at];
    }
    onset.earlier = if_same_voice(earlier / (int32_t)JUST_BEFORE, own_peak - peak);
    onset.contrast = own_peak - levels / (int32_t)JUST_BEFORE;
    if (after_wake < (int32_t)JUST_BEFORE) {
        onset.contrast = lx_max(onset.contrast, recent->wake_contrast);
    }
    const uint32_t remembered = LX_LEVEL_RING - LX_LONGEST_LOOK_AHEAD - 1 - steps_ago;
    for (; before <= lx_at_most(remembered, LATELY) && (int32_t)before <= after_wake; before++) {
        const int32_t level = level_of_speech(recent, place(recent, steps_ago + before));
        peak = lx_max(peak, level);
        onset.chatter += level > 0;
    }
    onset.peak = own_peak;
    onset.lead = own_peak - peak;
    return onset;
}
