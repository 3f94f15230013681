/* The application: it boots into the stored image, listens, and serves the host. */
#ifndef APP_H
#define APP_H

#include "lessico.h"

void app_start(void);

/* Deals with the bytes and the audio that are waiting. False if there were none. */
bool app_poll(void);

/* The hooks below do nothing by default: define your own. */

/* Called once, when the board's clocks run and its microphone does not yet. */
void app_on_start(void);

/* Called when a recogniser with the image's own settings is about to take the microphone: at
 * start-up, and after the host has used it or flashed an image. Any menu is then gone. This hook
 * and the next may call lx_set_enabled, lx_set_threshold or lx_set_added, and should return
 * within a few milliseconds. */
void app_on_reset(lx_recognizer *recognizer, const lx_image *image);

/* Called for each utterance from the microphone. */
void app_on_result(lx_recognizer *recognizer, const lx_result *result);

/* With wake phrases: called when one is heard, and when no entry has followed it in time. */
void app_on_wake(lx_recognizer *recognizer, const lx_result *phrase);
void app_on_give_up(lx_recognizer *recognizer);

#endif
