/* Confidence: one small neural network over named features, whose weights come from the model.
 * Entries, sentences, wake phrases and keywords each have their own weights. */
#ifndef LX_CONFIDENCE_H
#define LX_CONFIDENCE_H

#include "../base/lx_fixed.h"
#include "../base/lx_memory.h"
#include "lx_features.h"

typedef struct {
    int16_t q8[LX_FEATURES];
} lx_features;

/* The log odds are a weighted sum of the inputs, plus a gain times each rectified hidden unit. The
 * hidden units let one feature excuse another: a poor fit says less in noise than in quiet. */
typedef struct {
    const uint8_t *inputs; /* an lx_feature for each */
    /* The plain sum and then each hidden unit has a Q8 bias and a Q12 weight for each input. After
     * them come the units' Q12 gains. */
    const int32_t *weights;
    uint16_t input_count, hidden_units;
} lx_classifier;

bool lx_classifier_load(lx_classifier *classifier, lx_reader section);

int32_t lx_log_odds_q8(const lx_classifier *classifier, const lx_features *features);

/* In thousandths: the logistic function. */
uint16_t lx_confidence(int32_t log_odds_q8);

/* The scales of the features. */

int16_t lx_compressed_q8(int32_t cost);
int16_t lx_nats_for_each_q8(int32_t cost, uint32_t count);
int16_t lx_doublings_q8(uint32_t count); /* 0 for 0 too */

/* From a difference of levels, which says nothing more below 0 or beyond 24 dB. */
int16_t lx_octaves_q8(int32_t levels);

/* The same for a voice's level above another's, which may be negative. */
int16_t lx_lead_in_octaves_q8(int32_t levels);

#endif
