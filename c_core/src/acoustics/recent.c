#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_recent.h"

#define FADE_Q5 5 /* each step: 3 dB a second, as the network was trained to expect */

/* In steps. The rest of each ring is kept for the look-ahead, and for the steps that sleep holds.
 */
#define REMEMBERED  (LX_LEVEL_RING - LX_LONGEST_LOOK_AHEAD - 8u)
#define JUST_BEFORE 40u
#define LATELY      175u
#define WAKE_TAIL   10u /* a phrase is found in the middle of its last phone, which may linger */
typedef char ring_suffices[LX_OLDEST_ONSET + JUST_BEFORE <= REMEMBERED ? 1 : -1];

#define SAME_VOICE LX_DB(3) /* one voice's words usually peak within this of each other */
#define WEAKER_SOUNDS                                                                              \
    LX_DB(3) /* a single step may lie this much further down than a word's peak                    \
              */
#define WEAK_SYLLABLE LX_DB(15)
#define SPEECH_LIKE   (2 * LX_COST_PER_NAT) /* evidence in one step */

static void tick(lx_recent *recent)
{
    recent->clock++;
    recent->since_wake = (uint16_t)lx_at_most(recent->since_wake + 1u, UINT16_MAX);
}

void lx_recent_reset(lx_recent *recent, uint32_t look_ahead)
{
    memset(recent, 0, sizeof *recent);
    recent->look_ahead = lx_at_most(look_ahead, LX_LONGEST_LOOK_AHEAD);
    recent->since_wake = UINT16_MAX;
}

void lx_recent_start_utterance(lx_recent *recent)
{
    recent->voice_q5 = 0;
    lx_recent_forget_totals(recent);
}

void lx_recent_step(lx_recent *recent, const lx_loop *loop, const lx_cost *costs)
{
    const uint8_t now = lx_recent_place(recent, 0);
    const int32_t evidence = lx_clamp(lx_loop_latest_evidence(loop, costs), 0, UINT8_MAX);
    recent->evidences[now] = (uint8_t)evidence;
    recent->evidence += evidence;
    recent->speech_steps += evidence > 0;

    const int32_t spoken_q5 = lx_loop_silent_for(loop) ? 0 : recent->levels[now] << 5;
    recent->voice_q5 = lx_max(recent->voice_q5 - FADE_Q5, spoken_q5);
    tick(recent);
}

void lx_recent_skip(lx_recent *recent)
{
    const uint8_t now = lx_recent_place(recent, 0);
    recent->levels[(uint8_t)(now + recent->look_ahead)] = recent->levels[now];
    recent->evidences[now] = 0;
    tick(recent);
}

void lx_recent_note_steady(lx_recent *recent, uint8_t place, uint32_t steps)
{
    recent->steady[place / 8] &= (uint8_t)~(1u << place % 8);
    for (; steps > 0; steps--, place--) {
        recent->steady[place / 8] |= (uint8_t)(1u << place % 8);
    }
}

void lx_recent_forget_speech(lx_recent *recent, uint32_t steps)
{
    for (uint32_t age = lx_at_most(steps, LX_LEVEL_RING); age > 0; age--) {
        recent->evidences[lx_recent_place(recent, age)] = 0;
    }
}

void lx_recent_note_wake(lx_recent *recent, uint32_t age)
{
    age = (uint32_t)lx_clamp((int32_t)age, 1, LX_OLDEST_ONSET);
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
    const int32_t bar = lx_recent_voice(recent) - LX_DB(decibels);
    const uint32_t most = lx_at_most(most_steps, LX_OLDEST_ONSET);
    uint32_t steps = 0;
    while (steps < most && recent->levels[lx_recent_place(recent, steps + 1)] < bar) {
        steps++;
    }
    return steps;
}

bool lx_recent_stands_out(const lx_recent *recent, int32_t levels)
{
    const int32_t level = recent->levels[lx_recent_place(recent, 0)];
    if (lx_recent_voice(recent) - level >= WEAK_SYLLABLE) {
        return false;
    }
    const uint32_t heard = recent->clock - lx_at_most(recent->clock, LX_LEAD_IN_STEPS);
    for (uint32_t age = lx_at_most(heard, LATELY); age > 0; age--) {
        if (level - recent->levels[lx_recent_place(recent, age)] > levels) {
            return true;
        }
    }
    return false;
}

/* All of `value` for a sound that is as loud as the voice, and none for one far below it. */
static int32_t if_same_voice(int32_t value, int32_t below)
{
    const int32_t range = LX_ANOTHER_VOICE - SAME_VOICE;
    return value * lx_clamp(LX_ANOTHER_VOICE - below, 0, range) / range;
}

int32_t lx_recent_cost_of_ignoring(const lx_recent *recent, const lx_cost *costs)
{
    const int32_t below = lx_recent_voice(recent) - recent->levels[lx_recent_place(recent, 1)];
    return if_same_voice(costs[LX_SILENCE_STATE], below - WEAKER_SOUNDS);
}

static int32_t level_of_speech(const lx_recent *recent, uint8_t place)
{
    return recent->evidences[place] >= SPEECH_LIKE ? recent->levels[place] : 0;
}

lx_stretch_sums lx_recent_sums(const lx_recent *recent, uint32_t oldest, uint32_t after)
{
    lx_stretch_sums sums = {0};
    for (uint32_t age = lx_at_most(oldest, REMEMBERED); age > after; age--) {
        const uint8_t place = lx_recent_place(recent, age);
        sums.evidence += recent->evidences[place];
        sums.speech_steps += recent->evidences[place] > 0;
        if (lx_recent_is_steady(recent, age)) {
            sums.steady_steps++;
            sums.steady_evidence += recent->evidences[place];
        }
        sums.peak = lx_max(sums.peak, recent->levels[place]);
        sums.speech_peak = lx_max(sums.speech_peak, level_of_speech(recent, place));
    }
    return sums;
}

lx_onset lx_recent_onset(const lx_recent *recent, uint32_t age)
{
    LX_ASSERT(age > 0 && age <= LX_OLDEST_ONSET);
    /* Of the steps before the onset, only so many came after a wake phrase. */
    const uint32_t after_wake =
        (uint32_t)lx_max(recent->since_wake - (int32_t)(age + WAKE_TAIL), 0);
    const lx_stretch_sums own = lx_recent_sums(recent, age, 0);
    const lx_stretch_sums edge =
        lx_recent_sums(recent, age + lx_at_most(after_wake, LX_EDGE_STEPS), age);
    lx_onset onset = {.clock = recent->clock - age,
                      .evidence = recent->evidence - own.evidence,
                      .speech_steps = recent->speech_steps - own.speech_steps,
                      .peak = own.speech_peak,
                      .first_peak =
                          lx_recent_sums(recent, age, age - lx_at_most(age, LX_EDGE_STEPS)).peak,
                      .evidence_before = edge.evidence,
                      .peak_before = edge.peak};
    int32_t peak = 0, earlier = 0, levels = 0;
    uint32_t before = 1;
    for (; before <= JUST_BEFORE; before++) {
        const uint8_t place = lx_recent_place(recent, age + before);
        if (before <= after_wake) {
            earlier += recent->evidences[place] * (int32_t)(JUST_BEFORE - before);
            peak = lx_max(peak, level_of_speech(recent, place));
        }
        levels += recent->levels[place];
    }
    onset.earlier = if_same_voice(earlier / (int32_t)JUST_BEFORE, onset.peak - peak);
    onset.contrast = onset.peak - levels / (int32_t)JUST_BEFORE;
    if (after_wake < JUST_BEFORE) {
        onset.contrast = lx_max(onset.contrast, recent->wake_contrast);
    }
    for (; before <= lx_at_most(lx_at_most(REMEMBERED - age, LATELY), after_wake); before++) {
        const int32_t level = level_of_speech(recent, lx_recent_place(recent, age + before));
        peak = lx_max(peak, level);
        onset.chatter += level > 0;
    }
    onset.lead = onset.peak - peak;
    return onset;
}
