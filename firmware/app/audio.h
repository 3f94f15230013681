/* The queue between the microphone's interrupt and the main loop. */
#ifndef AUDIO_H
#define AUDIO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Moves the queue into `memory` if it is longer there, and else back into its own. What is waiting
 * is lost in a move. */
void audio_borrow(int16_t *memory, size_t samples);

/* From the interrupt. If the queue is full, the samples are lost and that is counted. */
void audio_push(const int16_t *samples, size_t count);

/* From the interrupt, for samples that were lost before they could be pushed. */
void audio_lose(void);

/* A sample from an I2S word, whose top 24 bits count. Speech at a metre is some 60 dB below the
 * full scale of such a microphone: this takes 18 dB of gain. */
static inline int16_t audio_from_i2s(uint32_t word)
{
    const int32_t level = (int32_t)word >> 13;
    return (int16_t)(level > INT16_MAX ? INT16_MAX : level < INT16_MIN ? INT16_MIN : level);
}

/* From the interrupt, now and then: a word of the channel that is not listened to. */
void audio_note_right_channel(uint32_t word);

/* Whether that channel has been anything but stuck since the last call. */
bool audio_right_channel_was_live(void);

/* The oldest samples that lie in one piece, and how many. They stay until audio_drop. */
size_t audio_peek(const int16_t **samples);
void audio_drop(size_t count);

/* How often audio has been lost. A gap counts once, however long. */
uint32_t audio_overruns(void);

#endif
