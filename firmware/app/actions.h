/* The image's table of `id=` and `do=`, which host/lessico/formats/actions.py writes. */
#ifndef ACTIONS_H
#define ACTIONS_H

#include "lessico.h"

#define ACTIONS_TAG "acts"
#define NO_ID       (-1)

/* Makes outputs of the pins that the image uses. */
void actions_claim_pins(const lx_image *image);

/* These two are for a result whose status is LX_WORD. */

/* Its `id=`, or NO_ID. In an image that has no ids, entries or intents are numbered from 1. */
int32_t actions_id(const lx_image *image, const lx_recognizer *recognizer, const lx_result *result);

void actions_perform(const lx_image *image, const lx_recognizer *recognizer);

#endif
