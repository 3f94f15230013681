#include <stdbool.h>

#include "audio.h"

/* A power of two, so that the counters may wrap. It must outlast the slowest step. */
#define OWN_CAPACITY ((uint32_t)BOARD_AUDIO_SAMPLES)

static int16_t own_ring[OWN_CAPACITY];
static int16_t *volatile ring = own_ring; /* null while the queue is being moved */
static volatile uint32_t capacity = OWN_CAPACITY;
static volatile uint32_t pushed, dropped, overruns;
static volatile bool right_is_live;
static bool in_gap;

void audio_borrow(int16_t *memory, size_t samples)
{
    uint32_t fitting = OWN_CAPACITY;
    while (fitting <= samples / 2) {
        fitting *= 2;
    }
    int16_t *const place = fitting > OWN_CAPACITY ? memory : own_ring;
    if (place != ring || fitting != capacity) {
        ring = NULL;
        capacity = fitting;
        dropped = pushed;
        ring = place;
    }
}

void audio_lose(void)
{
    overruns += !in_gap;
    in_gap = true;
}

void audio_push(const int16_t *samples, size_t count)
{
    int16_t *const queue = ring;
    const uint32_t start = pushed, size = capacity;
    if (!queue) {
        return;
    }
    if (count > size - (start - dropped)) {
        audio_lose();
        return;
    }
    for (size_t i = 0; i < count; i++) {
        queue[(start + i) & (size - 1)] = samples[i];
    }
    pushed = start + (uint32_t)count;
    in_gap = false;
}

void audio_note_right_channel(uint32_t word)
{
    if (word >> 8 != 0 && word >> 8 != 0xFFFFFF) {
        right_is_live = true;
    }
}

bool audio_right_channel_was_live(void)
{
    const bool was_live = right_is_live;
    right_is_live = false;
    return was_live;
}

size_t audio_peek(const int16_t **samples)
{
    const uint32_t waiting = pushed - dropped, start = dropped & (capacity - 1);
    *samples = ring + start;
    return waiting < capacity - start ? waiting : capacity - start;
}

void audio_drop(size_t count)
{
    const uint32_t waiting = pushed - dropped; /* fewer, if the queue has moved since the peek */
    dropped += count < waiting ? (uint32_t)count : waiting;
}

uint32_t audio_overruns(void)
{
    return overruns;
}
