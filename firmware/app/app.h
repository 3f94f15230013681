/* The application: it boots into the stored image, listens, and serves the host. */
#ifndef APP_H
#define APP_H

#include "lessico.h"

void app_start(void);

/* Deals with the bytes and the audio that are waiting. False if there were none. */
bool app_poll(void);

/* Called for each utterance from the microphone. The default does nothing: define your own. It
 * may call lx_set_enabled or lx_set_threshold, and should return within a few milliseconds. */
void app_on_result(lx_recognizer *recognizer, const lx_result *result);

#endif
