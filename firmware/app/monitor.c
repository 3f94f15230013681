#include "monitor.h"
#include "board.h"

#define DEAD_AFTER_US 1000000u

static monitor_reading reading;
static uint32_t read_at;
static int16_t *recording;
static size_t wanted, recorded;
static uint32_t changed_at;
static bool is_dead;

void monitor_start(void)
{
    changed_at = board_microseconds();
}

bool monitor_microphone_is_dead(void)
{
    is_dead = is_dead || board_microseconds() - changed_at > DEAD_AFTER_US; /* the count wraps */
    return is_dead;
}

static void look_for_change(const int16_t *samples, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (samples[i] != samples[0]) {
            changed_at = board_microseconds();
            is_dead = false;
            return;
        }
    }
}

void monitor_add_audio(const int16_t *samples, size_t count)
{
    look_for_change(samples, count);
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
