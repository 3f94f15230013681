/* The voice module: it switches pins, and talks with another board on the UART. See
 * docs/voice-module.md. */
#ifndef MODULE_H
#define MODULE_H

#include "state.h"

/* Takes up a new image, and obeys the lines that have come on the UART. */
void module_poll(app_state *app);

/* Performs the result's actions and reports it, unless it is outside the menu. */
void module_on_result(const app_state *app, const lx_result *result);

#endif
