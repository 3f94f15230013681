#include "../base/lx_fixed.h"
#include "lx_confidence.h"
#include "lx_hmm.h"

#define NAT_Q8(cost) ((cost) * (256 / LX_COST_PER_NAT))

/* Beyond these, a wider margin and more evidence for each step say nothing more. */
#define DECISIVE_MARGIN (50 * LX_COST_PER_NAT)
#define CLEAR_SPEECH_Q8 (4 * 256)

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
    terms_q8[3] = per_step_q8(fit->loop_cost, steps);
    terms_q8[4] = lx_log2_q8(steps);
    terms_q8[5] = lx_max(CLEAR_SPEECH_Q8 - per_step_q8(fit->evidence, steps), 0);
}

uint16_t lx_confidence(const lx_fit *fit, const lx_settings *settings)
{
    int32_t terms_q8[LX_CONFIDENCE_TERMS];
    lx_confidence_terms(fit, terms_q8);
    int64_t log_odds_q8 = settings->log_odds_bias_q8;
    for (size_t i = 0; i < LX_CONFIDENCE_TERMS; i++) {
        log_odds_q8 += ((int64_t)settings->log_odds_weights_q12[i] * terms_q8[i]) >> 12;
    }
    return lx_logistic(log_odds_q8 > INT16_MAX   ? INT16_MAX
                       : log_odds_q8 < INT16_MIN ? INT16_MIN
                                                 : (int32_t)log_odds_q8);
}
