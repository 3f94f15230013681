/* An oven that is worked by voice. oven.c has the dialogue, and the hardware has the rest. */
#ifndef OVEN_H
#define OVEN_H

#include "lessico.h"

/* The hardware provides these. */
void speaker_say(const char *prompt); /* starts a prompt, and returns at once */
bool speaker_is_busy(void);
void heater_set(int celsius); /* 0 is off */

/* Returns 0, or an lx_error. */
int oven_start(void);

/* Call these from one task. */
void oven_hear(const int16_t *samples, size_t count);
void oven_button_pressed(void);

#endif
