#include "../base/lx_fixed.h"
#include "lx_confidence.h"
#include "lx_hmm.h"

#define NAT_Q8(cost)       ((cost) * (256 / LX_COST_PER_NAT))
#define OCTAVES_Q8(levels) ((levels) * (256 / 8))

/* Beyond these, a wider margin, more evidence for each step and a louder word say nothing more. */
#define DECISIVE_MARGIN (50 * LX_COST_PER_NAT)
#define CLEAR_SPEECH_Q8 (4 * 256)
#define PLAIN_CONTRAST  64 /* levels: 24 dB */
#define DECISIVE_LEAD   28
#define LEAST_LEAD      (-16)

int32_t lx_compressed_q8(int32_t cost)
{
    return lx_log2_q8((uint64_t)lx_max(cost, 0) + LX_COST_PER_NAT) - lx_log2_q8(LX_COST_PER_NAT);
}

int32_t lx_per_step_q8(int32_t cost, uint32_t steps)
{
    const int32_t most = 1 << 24;
    return lx_clamp(NAT_Q8(lx_clamp(cost, -most, most)) / (int32_t)steps, INT16_MIN, INT16_MAX);
}

int32_t lx_lead_in_octaves_q8(int32_t levels)
{
    return OCTAVES_Q8(lx_clamp(levels, LEAST_LEAD, DECISIVE_LEAD));
}

int32_t lx_contrast_in_octaves_q8(int32_t levels)
{
    return OCTAVES_Q8(lx_clamp(levels, 0, PLAIN_CONTRAST));
}

void lx_confidence_terms(const lx_fit *fit, int32_t terms_q8[LX_CONFIDENCE_TERMS])
{
    const uint32_t steps = fit->speech_steps + 1;
    terms_q8[0] = lx_per_step_q8(fit->misfit, steps);
    terms_q8[1] = lx_compressed_q8(lx_min(fit->margin, DECISIVE_MARGIN));
    terms_q8[2] = lx_compressed_q8(fit->evidence);
    terms_q8[3] = lx_per_step_q8(fit->loop_cost, fit->all_speech_steps + 1);
    terms_q8[4] = lx_log2_q8(steps);
    terms_q8[5] = lx_max(CLEAR_SPEECH_Q8 - lx_per_step_q8(fit->evidence, steps), 0);
    terms_q8[6] = lx_compressed_q8(fit->doubt);
    terms_q8[7] = lx_compressed_q8(lx_min(fit->unfinished, DECISIVE_MARGIN));
    terms_q8[8] = lx_compressed_q8(fit->earlier);
    terms_q8[9] = lx_lead_in_octaves_q8(fit->lead);
    terms_q8[10] = lx_contrast_in_octaves_q8(fit->contrast);
    terms_q8[11] = lx_contrast_in_octaves_q8(fit->fall);
    terms_q8[12] = lx_compressed_q8(fit->chatter * LX_COST_PER_NAT);
    terms_q8[13] = lx_log2_q8(fit->span + 1);
    terms_q8[14] = lx_log2_q8(fit->entries + !fit->entries);
}

static int32_t saturated(int64_t value)
{
    return value > INT16_MAX ? INT16_MAX : value < INT16_MIN ? INT16_MIN : (int32_t)value;
}

static int32_t sum_q8(int64_t bias_q8, const int32_t *weights_q12, const int32_t *terms_q8,
                      size_t count)
{
    int64_t total_q8 = bias_q8;
    for (size_t i = 0; i < count; i++) {
        total_q8 += ((int64_t)weights_q12[i] * terms_q8[i]) >> 12;
    }
    return saturated(total_q8);
}

int32_t lx_regress_q8(const lx_regression *odds, const int32_t terms_q8[LX_CONFIDENCE_TERMS])
{
    int32_t hinges_q8[LX_HINGES];
    for (size_t i = 0; i < LX_HINGES; i++) {
        const lx_weighted_sum *own = &odds->hinges[i];
        hinges_q8[i] =
            lx_max(sum_q8(own->bias_q8, own->weights_q12, terms_q8, LX_CONFIDENCE_TERMS), 0);
    }
    const int32_t plain_q8 =
        sum_q8(odds->plain.bias_q8, odds->plain.weights_q12, terms_q8, LX_CONFIDENCE_TERMS);
    return sum_q8(plain_q8, odds->gains_q12, hinges_q8, LX_HINGES);
}

uint16_t lx_confidence(const lx_fit *fit, const lx_regression *odds)
{
    int32_t terms_q8[LX_CONFIDENCE_TERMS];
    lx_confidence_terms(fit, terms_q8);
    return lx_logistic(lx_regress_q8(odds, terms_q8));
}

uint16_t lx_whole_confidence(const lx_fit *fit, const lx_settings *settings, int64_t shift_q8)
{
    int32_t terms_q8[LX_CONFIDENCE_TERMS];
    lx_confidence_terms(fit, terms_q8);
    return lx_logistic(sum_q8(settings->log_odds_bias_q8 + shift_q8, settings->log_odds_weights_q12,
                              terms_q8, LX_WHOLE_TERMS));
}
