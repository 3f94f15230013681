#include "../acoustics/lx_recent.h"
#include "../base/lx_fixed.h"
#include "lx_window.h"

/* What silence costs at each step of plain speech, at the least. */
#define SPEECH_COST (4u * LX_COST_PER_NAT)

/* The bounds on what a step must exceed to count as speech. */
#define LOWEST_BAR  LX_COST_PER_NAT
#define HIGHEST_BAR (3 * LX_COST_PER_NAT)

/* No step counts for more, or a short, sharp sound would outweigh the pause after it. */
#define PLAINEST_COST (5 * LX_COST_PER_NAT)

#define OTHER_TALKER LX_DB(20) /* below the loudest speech */

/* Room for a word's weak first and last sounds, which have little evidence. */
#define MARGIN_FRAMES 16u

size_t lx_quietest_stretch(const lx_stretch *stretches, size_t count, uint32_t steps_each)
{
    size_t quietest = count;
    uint32_t lowest = 3 * steps_each * SPEECH_COST;
    /* Its neighbours count too, so that the weak first and last sounds of a word stay. */
    for (size_t i = 0; i + 1 < count; i++) {
        const uint32_t around = (uint32_t)stretches[i ? i - 1 : 0].silence_cost +
                                stretches[i].silence_cost + stretches[i + 1].silence_cost;
        if (around < lowest) {
            lowest = around;
            quietest = i;
        }
    }
    return quietest;
}

static size_t loudest_speech(const lx_presence *presence, size_t steps)
{
    size_t loudest = 0;
    for (size_t step = 0, level = 0; step < steps; step++) {
        if (presence[step].silence_cost >= SPEECH_COST / 2 && presence[step].level > level) {
            level = presence[step].level;
            loudest = step;
        }
    }
    return loudest;
}

/* A little above the background's mean, since a few voices in a cafe are much like speech. */
static int32_t bar_of(const lx_presence *presence, size_t steps, size_t loudest)
{
    int32_t sum = 0, count = 0;
    for (size_t step = 0; step < steps; step++) {
        if (presence[loudest].level - presence[step].level > LX_ANOTHER_VOICE) {
            sum += lx_min(presence[step].silence_cost, PLAINEST_COST);
            count++;
        }
    }
    return lx_clamp((sum + sum / 4) / lx_max(count, 1), LOWEST_BAR, HIGHEST_BAR);
}

/* How far a step speaks for the user's voice. Once the scorer has heard that voice it takes a much
 * quieter one for silence, so only the steps before the loudest are discounted here. */
static int32_t evidence_of(const lx_presence *presence, size_t step, size_t loudest)
{
    const int32_t below = step < loudest ? presence[loudest].level - presence[step].level : 0;
    const int32_t range = OTHER_TALKER - LX_ANOTHER_VOICE;
    const int32_t nearness = lx_clamp(OTHER_TALKER - below, 0, range);
    return lx_min(presence[step].silence_cost, PLAINEST_COST) * nearness / range;
}

/* The run of steps with the most evidence above the bar, by Kadane's algorithm. */
lx_span lx_span_of_speech(const lx_presence *presence, size_t steps, const lx_stretch *stretches,
                          uint32_t steps_each)
{
    const size_t loudest = loudest_speech(presence, steps);
    const int32_t bar = bar_of(presence, steps, loudest);
    const size_t margin = MARGIN_FRAMES * steps_each / LX_STRETCH_FRAMES;
    lx_span best = {0, steps};
    int32_t sum = 0, most = 0;
    for (size_t step = 0, first = 0; step < steps; step++) {
        if (step > 0 && step % steps_each == 0) { /* steps that were dropped count as a pause */
            const lx_stretch *next = &stretches[step / steps_each];
            sum -= (next->first_step - next[-1].first_step - (int32_t)steps_each) * bar;
        }
        if (sum <= 0) {
            sum = 0;
            first = step;
        }
        sum += evidence_of(presence, step, loudest) - bar;
        if (sum > most) {
            most = sum;
            best.first = first > margin ? first - margin : 0;
            best.end = steps - step > margin ? step + 1 + margin : steps;
        }
    }
    return best;
}
