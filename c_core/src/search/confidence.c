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

/* log2(1 + cost in nats): the first few nats say the most. */
static int32_t compressed_q8(int32_t cost)
{
    return lx_log2_q8((uint64_t)lx_max(cost, 0) + LX_COST_PER_NAT) - lx_log2_q8(LX_COST_PER_NAT);
}

static int32_t per_step_q8(int32_t cost, uint32_t steps)
{
    const int32_t most = 1 << 24;
    return lx_clamp(NAT_Q8(lx_clamp(cost, -most, most)) / (int32_t)steps, INT16_MIN, INT16_MAX);
}

void lx_confidence_terms(const lx_fit *fit, int32_t terms_q8[LX_CONFIDENCE_TERMS])
{
    const uint32_t steps = fit->speech_steps + 1;
    terms_q8[0] = per_step_q8(fit->misfit, steps);
    terms_q8[1] = compressed_q8(lx_min(fit->margin, DECISIVE_MARGIN));
    terms_q8[2] = compressed_q8(fit->evidence);
    terms_q8[3] = per_step_q8(fit->loop_cost, fit->all_speech_steps + 1);
    terms_q8[4] = lx_log2_q8(steps);
    terms_q8[5] = lx_max(CLEAR_SPEECH_Q8 - per_step_q8(fit->evidence, steps), 0);
    terms_q8[6] = compressed_q8(fit->doubt);
    terms_q8[7] = compressed_q8(lx_min(fit->unfinished, DECISIVE_MARGIN));
    terms_q8[8] = compressed_q8(fit->earlier);
    terms_q8[9] = OCTAVES_Q8(lx_clamp(fit->lead, LEAST_LEAD, DECISIVE_LEAD));
    terms_q8[10] = OCTAVES_Q8(lx_clamp(fit->contrast, 0, PLAIN_CONTRAST));
    /* In a quiet room a misfit has no excuse. */
    terms_q8[11] = terms_q8[0] * terms_q8[10] / OCTAVES_Q8(PLAIN_CONTRAST);
}

uint16_t lx_confidence(const lx_fit *fit, int64_t bias_q8, const int32_t *weights_q12, size_t count)
{
    int32_t terms_q8[LX_CONFIDENCE_TERMS];
    lx_confidence_terms(fit, terms_q8);
    int64_t log_odds_q8 = bias_q8;
    for (size_t i = 0; i < count; i++) {
        log_odds_q8 += ((int64_t)weights_q12[i] * terms_q8[i]) >> 12;
    }
    return lx_logistic(log_odds_q8 > INT16_MAX   ? INT16_MAX
                       : log_odds_q8 < INT16_MIN ? INT16_MIN
                                                 : (int32_t)log_odds_q8);
}
