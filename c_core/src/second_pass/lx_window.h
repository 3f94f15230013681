/* Which steps of an utterance a second pass keeps. They lie in stretches of equal length, and when
 * there is no more room, the stretch that is least like speech makes way. */
#ifndef LX_WINDOW_H
#define LX_WINDOW_H

#include "../search/lx_hmm.h"

#define LX_STRETCHES      10u
#define LX_STRETCH_FRAMES 40u

typedef struct {
    uint16_t first_step;   /* counted from the utterance's start */
    uint16_t silence_cost; /* of its steps together: the higher, the more like speech */
    uint32_t restarts;     /* a bit for each 32nd of it, in which a louder voice may have begun */
} lx_stretch;

typedef struct {
    uint8_t silence_cost; /* it stops counting at the top */
    uint8_t level;
} lx_presence;

/* The stretch that can best be spared, which is never the newest. `count` if all are speech. */
size_t lx_quietest_stretch(const lx_stretch *stretches, size_t count, uint32_t steps_each);

typedef struct {
    size_t first, end;
} lx_span;

/* The kept steps that hold the strongest speech; all of them, if none is like speech. */
lx_span lx_span_of_speech(const lx_presence *presence, size_t steps, const lx_stretch *stretches,
                          uint32_t steps_each);

#endif
