#include "../scorers/lx_neural.h"
#include "lx_background.h"

#define BANDS_IN_A_GROUP (LX_BANDS / LX_BAND_GROUPS)

/* In a group's sum of levels. Random noise strays by under 2 dB, and seldom by three times that. */
#define DB(decibels) ((decibels) * 8 * 2 * (int32_t)BANDS_IN_A_GROUP / 3)
#define STIRRING     DB(6)
#define DRIFT        (DB(1) / 8) /* of the median, at each step */
#define STILL        (DB(5) / 4) /* as the mean over the groups */

#define CALM_STEPS          30u
#define LONGER_THAN_A_VOWEL 25u /* steps */
#define LONGER_THAN_A_STOP  8u  /* whose closure is as quiet as the background */

static uint8_t counted(uint8_t steps, bool goes_on)
{
    return goes_on ? (uint8_t)lx_at_most(steps + 1u, UINT8_MAX) : 0;
}

static int32_t distance(int32_t a, int32_t b)
{
    return a > b ? a - b : b - a;
}

/* True if the level is far above the median. */
static bool track_median(uint16_t *median, int32_t level)
{
    const int32_t usual = *median ? *median : level, rise = level - usual;
    /* It falls quickly, so that a quiet voice is heard soon after a loud sound. */
    const int32_t change = rise < -STIRRING ? rise / 4 : lx_clamp(rise, -DRIFT, DRIFT);
    *median = (uint16_t)lx_max(usual + change, 1);
    return rise > STIRRING;
}

void lx_background_step(lx_background *b, const int16_t *log_mel_q8, size_t frames)
{
    const int16_t *last_frame = log_mel_q8 + (frames - 1) * LX_BANDS;
    int32_t from_lately = 0, from_steady = 0;
    bool stirs = false;
    for (size_t group = 0, band = 0; group < LX_BAND_GROUPS; group++) {
        int32_t level = 0;
        for (; band < (group + 1) * BANDS_IN_A_GROUP; band++) {
            level += lx_level(log_mel_q8[band]) + lx_level(last_frame[band]);
        }
        stirs |= track_median(&b->usual[group], level);
        const int32_t change = level - b->lately[group];
        const bool jumps = distance(change, 0) > STIRRING;
        from_lately += distance(change, 0);
        b->lately[group] = (uint16_t)(jumps ? level : b->lately[group] + change / 4);
        if (b->still_steps >= LONGER_THAN_A_VOWEL) {
            b->steady[group] = b->lately[group];
        }
        from_steady += distance(level, b->steady[group]);
    }
    b->calm_steps = counted(b->calm_steps, !stirs);
    b->still_steps = counted(b->still_steps, from_lately <= STILL * (int32_t)LX_BAND_GROUPS);
    b->steady_steps = counted(b->steady_steps, from_steady <= STILL * (int32_t)LX_BAND_GROUPS);
}

bool lx_background_is_calm(const lx_background *b)
{
    return b->calm_steps >= CALM_STEPS || b->steady_steps >= CALM_STEPS;
}

uint32_t lx_background_newly_steady(const lx_background *b)
{
    if (b->still_steps >= LONGER_THAN_A_VOWEL) {
        return b->still_steps == LONGER_THAN_A_VOWEL ? LONGER_THAN_A_VOWEL : 1;
    }
    return b->steady_steps == LONGER_THAN_A_STOP ? LONGER_THAN_A_STOP
                                                 : b->steady_steps > LONGER_THAN_A_STOP;
}
