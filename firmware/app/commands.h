/* The host's side of the serial line. See docs/protocol.md. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "frames.h"
#include "state.h"

void commands_serve(app_state *app, const frame_reader *request);
void commands_send_event(app_state *app, const lx_result *result);

#endif
