#include "lx_window.h"

/* What silence costs at each step of plain speech, at the least. */
#define SPEECH_COST (4u * LX_COST_PER_NAT)

size_t lx_quietest_stretch(const lx_stretch *stretches, size_t count, uint32_t steps_each)
{
    size_t quietest = count;
    uint32_t lowest = 3 * steps_each * SPEECH_COST;
    /* Its neighbours count too, so that the weak first and last sounds of a word stay. */
    for (size_t i = 0; i + 1 < count; i++) {
        const uint32_t around = (uint32_t)stretches[i ? i - 1 : 0].silence_cost +
                                stretches[i].silence_cost + stretches[i + 1].silence_cost;
        if (around < lowest) {
            lowest = around;
            quietest = i;
        }
    }
    return quietest;
}
