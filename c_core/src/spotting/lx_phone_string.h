/* Nakagawa and Sakai's phone string: speech as segments, each with two candidates.
 *
 * A sound is a phone with its stress left out. Sound 0 is silence. */
#ifndef LX_PHONE_STRING_H
#define LX_PHONE_STRING_H

#include "../search/lx_hmm.h"

typedef struct {
    uint8_t first, second; /* sounds */
    uint8_t reliability;   /* of the first over the second, in percent */
    uint8_t steps;
} lx_phone_segment;

typedef struct {
    const lx_hmm *hmm;
    const uint8_t *sound_of; /* each state's */
    uint16_t *support;       /* for each sound, over the segment so far */
    uint8_t *latest;         /* for each sound, at the latest step */
    uint32_t sounds;
    uint8_t sound, steps; /* of the segment so far */
} lx_phone_string;

void lx_phone_string_init(lx_phone_string *string, const lx_hmm *hmm, const uint8_t *sound_of,
                          uint32_t sounds, lx_arena *arena);
void lx_phone_string_start(lx_phone_string *string);

/* True if this step, or the end of the stream if `costs` is null, closed a segment. */
bool lx_phone_string_step(lx_phone_string *string, const lx_cost *costs, lx_phone_segment *closed);

#endif
