#include "monitor.h"
#include "board.h"

static monitor_reading reading;
static uint32_t read_at;
static int16_t *recording;
static size_t wanted, recorded;

__attribute__((weak)) uint32_t board_microseconds(void)
{
    return 0;
}

void monitor_add_audio(const int16_t *samples, size_t count)
{
    if (reading.samples == 0 && count > 0) {
        reading.lowest = reading.highest = samples[0];
    }
    reading.samples += (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        const int16_t sample = samples[i];
        reading.lowest = sample < reading.lowest ? sample : reading.lowest;
        reading.highest = sample > reading.highest ? sample : reading.highest;
        reading.clipped += sample == INT16_MIN || sample == INT16_MAX;
    }
    for (size_t i = 0; i < count && recorded < wanted; i++) {
        recording[recorded++] = samples[i];
    }
}

void monitor_add_work(uint32_t since_microseconds)
{
    reading.busy_microseconds += board_microseconds() - since_microseconds;
}

monitor_reading monitor_read(void)
{
    monitor_reading taken = reading;
    taken.microseconds = board_microseconds() - read_at;
    read_at += taken.microseconds;
    reading = (monitor_reading){0};
    return taken;
}

void monitor_record(int16_t *memory, size_t count)
{
    recording = memory;
    wanted = count;
    recorded = 0;
}

size_t monitor_recorded(const int16_t **samples)
{
    *samples = recording;
    return recorded;
}
