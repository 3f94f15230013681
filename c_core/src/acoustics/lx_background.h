/* What the room sounds like when nobody speaks, in a few groups of bands.
 *
 * Its usual level drives an energy VAD, which lets the recogniser sleep. Its steady part, such as a
 * motor's hum, is taken for silence: the scorer sees too little time to tell a hum from a nasal. */
#ifndef LX_BACKGROUND_H
#define LX_BACKGROUND_H

#include "../frontend/lx_frontend.h"

#define LX_BAND_GROUPS 8u

/* Each array has, for each group, the sum of its levels over two frames. */
typedef struct {
    uint16_t usual[LX_BAND_GROUPS];  /* a running median */
    uint16_t lately[LX_BAND_GROUPS]; /* the mean of the last few steps */
    uint16_t
        steady[LX_BAND_GROUPS]; /* the last spectrum that stayed still for longer than speech */
    /* These count the latest steps in a row, and stop at 255. */
    uint8_t calm_steps;   /* with no group far above `usual` */
    uint8_t still_steps;  /* close to `lately` */
    uint8_t steady_steps; /* close to `steady` */
} lx_background;

/* Takes a step's one or two frames. */
void lx_background_step(lx_background *background, const int16_t *log_mel_q8, size_t frames);

/* Whether nothing has stood out for as long as the scorer remembers. */
bool lx_background_is_calm(const lx_background *background);

/* How many of the latest steps have just turned out to hold nothing but the steady sound. */
uint32_t lx_background_newly_steady(const lx_background *background);

#endif
