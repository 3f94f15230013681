#include "../search/lx_hmm.h"
#include "lx_confidence.h"

#define MOST_HIDDEN_UNITS 64u

#define LEVELS_PER_OCTAVE 8
#define PLAIN_CONTRAST    64 /* levels */
#define DECISIVE_LEAD     28
#define LEAST_LEAD        (-16)

bool lx_classifier_load(lx_classifier *c, lx_reader section)
{
    const uint16_t *counts = lx_read(&section, 2, sizeof *counts);
    if (!counts || counts[0] > LX_FEATURES || counts[1] > MOST_HIDDEN_UNITS) {
        return false;
    }
    c->input_count = counts[0];
    c->hidden_units = counts[1];
    c->inputs = lx_read(&section, c->input_count, 1);
    c->weights = lx_read(&section, (1u + c->hidden_units) * (1u + c->input_count) + c->hidden_units,
                         sizeof *c->weights);
    bool is_valid = lx_read_exactly(&section);
    for (size_t i = 0; is_valid && i < c->input_count; i++) {
        is_valid = c->inputs[i] < LX_FEATURES;
    }
    return is_valid;
}

static int16_t saturated(int64_t value)
{
    return (int16_t)(value > INT16_MAX ? INT16_MAX : value < INT16_MIN ? INT16_MIN : value);
}

static int32_t weighted_sum_q8(const lx_classifier *c, const int32_t *row, const lx_features *f)
{
    int64_t sum_q8 = row[0];
    for (size_t i = 0; i < c->input_count; i++) {
        sum_q8 += ((int64_t)row[1 + i] * f->q8[c->inputs[i]]) >> 12;
    }
    return saturated(sum_q8);
}

int32_t lx_log_odds_q8(const lx_classifier *c, const lx_features *features)
{
    const size_t width = 1u + c->input_count;
    const int32_t *gains_q12 = c->weights + (1u + c->hidden_units) * width;
    int64_t sum_q8 = weighted_sum_q8(c, c->weights, features);
    for (size_t unit = 0; unit < c->hidden_units; unit++) {
        const int32_t own_q8 = weighted_sum_q8(c, c->weights + (1 + unit) * width, features);
        sum_q8 += ((int64_t)gains_q12[unit] * lx_max(own_q8, 0)) >> 12;
    }
    return saturated(sum_q8);
}

uint16_t lx_confidence(int32_t log_odds_q8)
{
    /* 1000 / (1 + exp(-x)) at every half unit. */
    static const int16_t table[] = {500, 622, 731, 818, 881, 924, 953, 971,  982,
                                    989, 993, 996, 998, 998, 999, 999, 1000, 1000};
    const int32_t size_q8 = lx_min(log_odds_q8 < 0 ? -log_odds_q8 : log_odds_q8, 8 * 256);
    const int16_t *entry = &table[size_q8 >> 7];
    const int32_t value = entry[0] + (((entry[1] - entry[0]) * (size_q8 & 127) + 64) >> 7);
    return (uint16_t)(log_odds_q8 < 0 ? 1000 - value : value);
}

int16_t lx_doublings_q8(uint32_t count)
{
    return (int16_t)lx_log2_q8(count + !count);
}

int16_t lx_compressed_q8(int32_t cost)
{
    return (int16_t)(lx_doublings_q8((uint32_t)lx_max(cost, 0) + LX_COST_PER_NAT) -
                     lx_doublings_q8(LX_COST_PER_NAT));
}

int16_t lx_nats_for_each_q8(int32_t cost, uint32_t count)
{
    const int32_t most = 1 << 24;
    return saturated(lx_clamp(cost, -most, most) * (256 / LX_COST_PER_NAT) /
                     (int32_t)(count + !count));
}

int16_t lx_octaves_q8(int32_t levels)
{
    return (int16_t)(lx_clamp(levels, 0, PLAIN_CONTRAST) * (256 / LEVELS_PER_OCTAVE));
}

int16_t lx_lead_in_octaves_q8(int32_t levels)
{
    return (int16_t)(lx_clamp(levels, LEAST_LEAD, DECISIVE_LEAD) * (256 / LEVELS_PER_OCTAVE));
}
