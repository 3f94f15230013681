/* While the background is calm, only the front end runs.
 *
 * The steps that are slept through are left out: the scorer's memory then holds older sound, but
 * of the same kind. The last few are kept and replayed, so that waking loses no first consonant. */
#ifndef LX_SLEEP_H
#define LX_SLEEP_H

#include "../frontend/lx_frontend.h"

#define LX_SLEEP_FRAMES 2u /* in a step */
#define LX_KEPT_STEPS   6u

typedef struct {
    uint8_t kept[LX_KEPT_STEPS + 1][LX_SLEEP_FRAMES * LX_BANDS]; /* a ring of levels */
    uint8_t oldest, count;
    uint8_t replays_left; /* until the next step arrives */
    bool is_asleep;
} lx_sleep;

typedef enum {
    LX_SLEEP_PASS, /* awake: score the step */
    LX_SLEEP_HOLD, /* the step has been kept */
    LX_SLEEP_SKIP  /* the step has been kept, and the oldest kept one is gone for good */
} lx_sleep_verdict;

/* Takes a step's frames. */
lx_sleep_verdict lx_sleep_take(lx_sleep *sleep, const int16_t *log_mel_q8, bool is_asleep);

/* After waking, gives the kept steps in turn, and then false. */
bool lx_sleep_give_back(lx_sleep *sleep, int16_t *log_mel_q8);

/* As lx_sleep_give_back, but only a few steps for each one that arrives. */
bool lx_sleep_replay(lx_sleep *sleep, int16_t *log_mel_q8);

#endif
