/* Confidence: a logistic function of how well the best word fits. */
#ifndef LX_CONFIDENCE_H
#define LX_CONFIDENCE_H

#include "../base/lx_fixed.h"
#include "../image/lx_settings.h"

typedef struct {
    int32_t misfit;    /* the word's cost above the phone loop's */
    int32_t margin;    /* the runner-up's cost above the word's */
    int32_t evidence;  /* silence's cost above the phone loop's */
    int32_t loop_cost; /* high where the sound is not like any string of phones */
    uint32_t speech_steps;
    uint32_t all_speech_steps; /* with those before the word, as `loop_cost` has them */
    /* The rest are known only where each part is checked. */
    int32_t doubt;      /* the misfit of the word's worst stretch */
    int32_t unfinished; /* its cost above that of a path that has yet to finish an entry */
    int32_t earlier, lead, contrast, chatter; /* as in lx_onset */
    int32_t fall;     /* how much quieter than the word is what comes after it */
    uint32_t span;    /* its steps, from first to last */
    uint32_t entries; /* that are enabled */
} lx_fit;

/* log2(1 + cost in nats): the first few nats say the most. */
int32_t lx_compressed_q8(int32_t cost);

/* In nats. */
int32_t lx_per_step_q8(int32_t cost, uint32_t steps);

/* Differences of level, as far as they say anything. */
int32_t lx_lead_in_octaves_q8(int32_t levels);
int32_t lx_contrast_in_octaves_q8(int32_t levels);

/* The log odds. */
int32_t lx_regress_q8(const lx_regression *odds, const int32_t terms_q8[LX_CONFIDENCE_TERMS]);

/* What the weights apply to. Each is between -128 and 128. */
void lx_confidence_terms(const lx_fit *fit, int32_t terms_q8[LX_CONFIDENCE_TERMS]);

/* In thousandths, from all the terms. */
uint16_t lx_confidence(const lx_fit *fit, const lx_regression *odds);

/* From the first LX_WHOLE_TERMS, with `shift_q8` added to the log odds. */
uint16_t lx_whole_confidence(const lx_fit *fit, const lx_settings *settings, int64_t shift_q8);

/* 1000 / (1 + exp(-x)), from its values at every half unit. */
static inline uint16_t lx_logistic(int32_t x_q8)
{
    static const int16_t table[] = {500, 622, 731, 818, 881, 924, 953, 971,  982,
                                    989, 993, 996, 998, 998, 999, 999, 1000, 1000};
    const int32_t size_q8 = lx_min(x_q8 < 0 ? -x_q8 : x_q8, 8 * 256);
    const int16_t *entry = &table[size_q8 >> 7];
    const int32_t value = entry[0] + (((entry[1] - entry[0]) * (size_q8 & 127) + 64) >> 7);
    return (uint16_t)(x_q8 < 0 ? 1000 - value : value);
}

#endif
