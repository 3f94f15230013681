/* What a first run needs to know: is there sound, what does it sound like, and is there time? */
#ifndef MONITOR_H
#define MONITOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A board whose queue holds nothing has no microphone, and spares the flash. */
#define HAS_MONITOR (BOARD_AUDIO_SAMPLES > 1)

typedef struct {
    uint32_t samples, clipped;
    int32_t lowest, highest;
    uint32_t busy_microseconds, microseconds;
} monitor_reading;

/* Call it as the microphone starts. */
void monitor_start(void);

/* True after a second in which no samples came, or all were the same. */
bool monitor_microphone_is_dead(void);

void monitor_add_audio(const int16_t *samples, size_t count);
void monitor_add_work(uint32_t since_microseconds);

/* All that has been added since the last reading. */
monitor_reading monitor_read(void);

/* Keeps the next `count` samples in `memory`. A count of 0 ends that, and forgets them. */
void monitor_record(int16_t *memory, size_t count);

/* How many have been kept so far. */
size_t monitor_recorded(const int16_t **samples);

#endif
