/* The queue between the microphone's interrupt and the main loop. */
#ifndef AUDIO_H
#define AUDIO_H

#include <stddef.h>
#include <stdint.h>

/* Moves the queue into `memory` if it is longer there, and else back into its own. What is waiting
 * is lost in a move. */
void audio_borrow(int16_t *memory, size_t samples);

/* From the interrupt. If the queue is full, the samples are lost and that is counted. */
void audio_push(const int16_t *samples, size_t count);

/* From the interrupt, for samples that were lost before they could be pushed. */
void audio_lose(void);

/* The oldest samples that lie in one piece, and how many. They stay until audio_drop. */
size_t audio_peek(const int16_t **samples);
void audio_drop(size_t count);

/* How often audio has been lost. A gap counts once, however long. */
uint32_t audio_overruns(void);

#endif
