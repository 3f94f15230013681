/* What the board's LED shows. docs/pico.md has the table. */
#ifndef LED_H
#define LED_H

#include <stdbool.h>

/* Two short flashes. */
void led_start(void);

/* One long flash, for an entry or a wake phrase. */
void led_acknowledge(void);

/* Call it often. The LED blinks for as long as something is lacking. */
void led_update(bool has_image, bool has_sound);

#endif
