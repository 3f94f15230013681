#include <stdbool.h>

#include "audio.h"

/* A power of two, so that the counters may wrap. It must outlast the slowest step. */
#define CAPACITY ((uint32_t)BOARD_AUDIO_SAMPLES)

static int16_t ring[CAPACITY];
static volatile uint32_t pushed, dropped, overruns;
static bool in_gap;

void audio_lose(void)
{
    overruns += !in_gap;
    in_gap = true;
}

void audio_push(const int16_t *samples, size_t count)
{
    const uint32_t start = pushed;
    if (count > CAPACITY - (start - dropped)) {
        audio_lose();
        return;
    }
    for (size_t i = 0; i < count; i++) {
        ring[(start + i) % CAPACITY] = samples[i];
    }
    pushed = start + (uint32_t)count;
    in_gap = false;
}

size_t audio_peek(const int16_t **samples)
{
    const uint32_t waiting = pushed - dropped, start = dropped % CAPACITY;
    *samples = ring + start;
    return waiting < CAPACITY - start ? waiting : CAPACITY - start;
}

void audio_drop(size_t count)
{
    dropped += (uint32_t)count;
}

uint32_t audio_overruns(void)
{
    return overruns;
}
