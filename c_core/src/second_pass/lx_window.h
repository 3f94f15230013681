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
} lx_stretch;

/* The stretch that can best be spared, which is never the newest. `count` if all are speech. */
size_t lx_quietest_stretch(const lx_stretch *stretches, size_t count, uint32_t steps_each);

typedef struct {
    size_t first, end;
} lx_span;

/* The run of stretches that holds the strongest speech, with one more on each side. */
lx_span lx_span_of_speech(const lx_stretch *stretches, size_t count, uint32_t steps_each);

#endif
