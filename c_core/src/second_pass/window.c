#include "../base/lx_fixed.h"
#include "lx_window.h"

/* What silence costs at each step of plain speech, at the least; and of babble, about. */
#define SPEECH_COST (4u * LX_COST_PER_NAT)
#define MURMUR_COST (2 * LX_COST_PER_NAT)

/* No step counts for more, or a short, sharp sound would outweigh the pause after it. */
#define PLAINEST_COST (5 * LX_COST_PER_NAT)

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

lx_span lx_span_of_speech(const lx_stretch *stretches, size_t count, uint32_t steps_each)
{
    lx_span best = {0, count};
    int32_t most = 0;
    for (size_t first = 0; first < count; first++) {
        int32_t speech = 0;
        for (size_t last = first; last < count; last++) {
            /* The time counts the stretches between them that were dropped. */
            const int32_t steps =
                stretches[last].first_step - stretches[first].first_step + (int32_t)steps_each;
            speech += lx_min(stretches[last].silence_cost, (int32_t)steps_each * PLAINEST_COST);
            if (speech - steps * MURMUR_COST > most) {
                most = speech - steps * MURMUR_COST;
                best = (lx_span){first - (first > 0), last + 1 + (last + 1 < count)};
            }
        }
    }
    return best;
}
