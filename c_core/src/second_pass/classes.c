#include "../base/lx_fixed.h"
#include "lx_classes.h"

bool lx_classes_load(lx_classes *classes, lx_reader section, const lx_hmm *hmm, bool from_states)
{
    const lx_classes_header *header = lx_read(&section, 1, sizeof *header);
    *classes = (lx_classes){.header = header};
    if (!header || header->symbols == 0 || header->symbols > LX_MAX_SYMBOLS ||
        header->matcher > LX_MATCH_FIRST_ONLY || header->filter_steps % 2 == 0 ||
        header->beam > 30000 || header->final_nodes == 0) {
        return false;
    }
    classes->symbols = lx_read(&section, header->symbols, sizeof(lx_symbol));
    (void)lx_read(&section, hmm->header->phones, 2); /* each phone's symbols, for building trees */
    if (from_states) {
        classes->state_classes = lx_read(&section, hmm->header->states, 1);
    } else {
        classes->polynomial_q12 =
            lx_read(&section, LX_CLASSES, sizeof(int16_t[LX_POLYNOMIAL_TERMS]));
    }
    return lx_read_exactly(&section);
}

bool lx_classes_valid(const lx_classes *classes, const lx_hmm *hmm)
{
    for (size_t state = 0; classes->state_classes && state < hmm->header->states; state++) {
        if (classes->state_classes[state] >= LX_CLASSES) {
            return false;
        }
    }
    return true;
}

/* Takes out the Q5 of one input, and leaves room for ten more products. */
static int32_t next_order(int32_t sum, int32_t constant_q12)
{
    return lx_clamp((sum >> 5) + constant_q12, -(1 << 20), 1 << 20);
}

/* Horner's rule: each sum's terms come first, and then its constant. */
static int32_t cubic_q12(const int16_t *weight_q12, const int8_t *x_q5)
{
    int32_t cubic = 0;
    for (size_t i = 0; i < LX_POLYNOMIAL_INPUTS; i++) {
        int32_t quadratic = 0;
        for (size_t j = 0; j <= i; j++) {
            int32_t linear = 0;
            for (size_t k = 0; k <= j; k++) {
                linear += *weight_q12++ * x_q5[k];
            }
            quadratic += next_order(linear, *weight_q12++) * x_q5[j];
        }
        cubic += next_order(quadratic, *weight_q12++) * x_q5[i];
    }
    return next_order(cubic, *weight_q12);
}

void lx_estimate_from_vector(const lx_classes *classes, const int8_t *vector, lx_estimates *out)
{
    for (size_t c = 0; c < LX_CLASSES; c++) {
        const int32_t estimate_q12 =
            cubic_q12(classes->polynomial_q12 + c * LX_POLYNOMIAL_TERMS, vector);
        out->of[c] = (uint8_t)lx_clamp(estimate_q12 >> 4, 0, UINT8_MAX);
    }
}

void lx_estimate_from_costs(const lx_classes *classes, const lx_cost *costs, size_t states,
                            lx_estimates *out)
{
    int32_t lowest[LX_CLASSES], weights[LX_CLASSES], total = 0;
    for (size_t c = 0; c < LX_CLASSES; c++) {
        lowest[c] = LX_MAX_STEP_COST;
    }
    for (size_t state = 0; state < states; state++) {
        int32_t *own = &lowest[classes->state_classes[state]];
        *own = lx_min(*own, costs[state]);
    }
    /* A class's weight halves for each nat that its best state is behind, in straight pieces. */
    for (size_t c = 0; c < LX_CLASSES; c++) {
        weights[c] = ((32 - lowest[c] % 16) << 8) >> lx_min(lowest[c] / 16, 15);
        total += weights[c];
    }
    for (size_t c = 0; c < LX_CLASSES; c++) {
        out->of[c] = (uint8_t)(weights[c] * UINT8_MAX / total);
    }
}
