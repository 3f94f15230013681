/* Confidence: a logistic function of how well the best word fits. */
#ifndef LX_CONFIDENCE_H
#define LX_CONFIDENCE_H

#include "lx_settings.h"

typedef struct {
    int32_t misfit;    /* the word's cost above the phone loop's */
    int32_t margin;    /* the runner-up's cost above the word's */
    int32_t evidence;  /* silence's cost above the phone loop's */
    int32_t loop_cost; /* high where the sound is not like any string of phones */
    uint32_t speech_steps;
} lx_fit;

/* What the weights apply to. Each is between -128 and 128. */
void lx_confidence_terms(const lx_fit *fit, int32_t terms_q8[LX_CONFIDENCE_TERMS]);

/* In thousandths. */
uint16_t lx_confidence(const lx_fit *fit, const lx_settings *settings);

#endif
