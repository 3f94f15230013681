/* The acoustic stage, under both lx_listen and lx_spot: from audio to each step's state costs, with
 * the phone loop and the levels that every decision is measured against.
 *
 * A step goes through three calls. lx_acoustics_next gives its observation, lx_acoustics_score its
 * costs, and lx_acoustics_advance takes the phone loop through it. */
#ifndef LX_ACOUSTICS_H
#define LX_ACOUSTICS_H

#include "lx_background.h"
#include "lx_recent.h"
#include "lx_sleep.h"

/* The frames' window hides the first and last milliseconds of the audio, and a path needs a step of
 * silence at each end. So audio that is cut close to its word is padded with zeros. */
typedef struct {
    uint16_t zeros;  /* samples that are still to be taken */
    uint8_t lead_in; /* steps of them before the audio; the clock counts those too */
    bool is_wanted;
    bool is_in_audio;
} lx_padding;

typedef struct {
    lx_scorer scorer;
    lx_loop loop;
    lx_cost *costs; /* of the latest step */
    lx_recent *recent;
    lx_sleep *sleep; /* null with a scorer that cannot leave steps out */
    lx_background background;
    lx_padding padding;
    uint32_t clock; /* steps since the stream began, those slept through or muted too; it wraps */
    bool is_open;   /* or else the next audio starts a stream */
} lx_acoustics;

void lx_acoustics_init(lx_acoustics *acoustics, const lx_model *model, lx_arena *arena);

/* Starts a stream at time 0, unless one is open. True if it did. */
bool lx_acoustics_open(lx_acoustics *acoustics);

/* Takes audio, as lx_listen does, until there is an observation. Null if the audio runs out. With
 * `may_sleep`, a calm background gives no observations, and only moves the clock on. */
const uint8_t *lx_acoustics_next(lx_acoustics *acoustics, const int16_t **samples, size_t *count,
                                 bool may_sleep);

/* The second half of lx_acoustics_next, for a step whose frames are in the scorer. */
const uint8_t *lx_acoustics_take_frames(lx_acoustics *acoustics, bool may_sleep);

/* After the last audio: the observations that sleep and the look-ahead have held back, then null.
 */
const uint8_t *lx_acoustics_drain(lx_acoustics *acoustics);

/* Drops the steps that are held back, and all memory of what was heard. Time goes on. */
void lx_acoustics_interrupt(lx_acoustics *acoustics);

/* Takes all the audio, and only moves the clock on. Call lx_acoustics_interrupt first. */
void lx_acoustics_ignore(lx_acoustics *acoustics, const int16_t **samples, size_t *count);

void lx_acoustics_score(lx_acoustics *acoustics, const uint8_t *observation);
void lx_acoustics_advance(lx_acoustics *acoustics);

static inline bool lx_acoustics_is_asleep(const lx_acoustics *acoustics)
{
    return LX_HAS_NEURAL && acoustics->sleep && acoustics->sleep->is_asleep;
}

#endif
