#include "led.h"
#include "board.h"

/* Time is counted in beats of 2^17 microseconds, about an eighth of a second. A pattern has a bit
 * for each beat, the first one lowest. */
#define BEAT_SHIFT 17
#define BEATS      8u

#define TWO_FLASHES 0x05u
#define LONG_FLASH  0x0Fu
#define SLOW_BLINK  0x0Fu
#define FAST_BLINK  0x55u

static uint32_t signal_pattern, signal_start; /* shown once, and then 0 */

static void show_once(uint32_t pattern)
{
    signal_pattern = pattern;
    signal_start = board_microseconds();
}

void led_start(void)
{
    show_once(TWO_FLASHES);
}

void led_acknowledge(void)
{
    show_once(LONG_FLASH);
}

void led_update(bool has_image, bool has_sound)
{
    const uint32_t now = board_microseconds(), signal_beat = (now - signal_start) >> BEAT_SHIFT;
    signal_pattern = signal_beat < BEATS ? signal_pattern : 0;
    if (signal_pattern) {
        board_led(signal_pattern >> signal_beat & 1);
    } else {
        const uint32_t pattern = !has_image ? SLOW_BLINK : !has_sound ? FAST_BLINK : 0;
        board_led(pattern >> (now >> BEAT_SHIFT) % BEATS & 1);
    }
}
