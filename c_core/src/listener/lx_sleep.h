/* While the room is quiet, or as noisy as it has been, only the front end runs.
 *
 * The steps that are slept through are simply left out: the scorer's memory then holds older
 * sound, but of the same kind. The last few are kept, so that waking loses no first consonant. */
#ifndef LX_SLEEP_H
#define LX_SLEEP_H

#include "../frontend/lx_frontend.h"

#define LX_SLEEP_FRAMES 2u /* in a step */
#define LX_KEPT_STEPS   6u
#define LX_SLEEP_GROUPS 8u /* of bands */

typedef struct {
    uint8_t kept[LX_KEPT_STEPS + 1][LX_SLEEP_FRAMES * LX_BANDS]; /* a ring of levels */
    uint16_t usual[LX_SLEEP_GROUPS]; /* a running median of each group's sum of levels */
    uint8_t oldest, count;
    uint8_t calm_steps;   /* since anything rose above the usual; it stops counting at the top */
    uint8_t replays_left; /* until the next step arrives */
    bool is_asleep;
} lx_sleep;

typedef enum {
    LX_SLEEP_PASS, /* awake: score the step */
    LX_SLEEP_HOLD, /* it has been kept */
    LX_SLEEP_SKIP  /* the same, and the oldest one is gone for good */
} lx_sleep_verdict;

void lx_sleep_reset(lx_sleep *sleep);

/* Takes a step's frames. `may_sleep` is whether nothing is being said. */
lx_sleep_verdict lx_sleep_watch(lx_sleep *sleep, const int16_t *log_mel_q8, bool may_sleep);

/* After waking, gives the kept steps in turn, and then false. */
bool lx_sleep_give_back(lx_sleep *sleep, int16_t *log_mel_q8);

/* The same, but only a few for each step that arrives. */
bool lx_sleep_replay(lx_sleep *sleep, int16_t *log_mel_q8);

#endif
