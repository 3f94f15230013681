/* From class estimates to micro-segments: two decisions a step, a majority filter, and runs. */
#include "../base/lx_fixed.h"
#include "lx_classes.h"

typedef struct {
    uint8_t first, second;
} decisions;

/* The largest but for `excluded`. Ties go to `preferred`, and then to the lowest. */
static uint8_t largest(const uint8_t values[LX_CLASSES], size_t preferred, size_t excluded)
{
    size_t found = preferred;
    for (size_t c = 0; c < LX_CLASSES; c++) {
        if (c != excluded && values[c] > values[found]) {
            found = c;
        }
    }
    return (uint8_t)found;
}

static decisions decide(const lx_classes_header *header, const lx_estimates *step)
{
    const uint8_t first = largest(step->of, 0, LX_CLASSES);
    const size_t lowest_other = first == 0 ? 1 : 0;
    const uint8_t second = largest(step->of, lowest_other, first);
    const bool close = step->of[first] - step->of[second] < header->second_margin;
    return (decisions){first, close ? second : first};
}

static decisions filtered(const lx_classes_header *header, const lx_estimates *estimates,
                          size_t steps, size_t step)
{
    const size_t reach = header->filter_steps / 2u;
    uint8_t first_votes[LX_CLASSES] = {0}, second_votes[LX_CLASSES] = {0};
    for (size_t i = step < reach ? 0 : step - reach; i <= step + reach && i < steps; i++) {
        const decisions vote = decide(header, &estimates[i]);
        first_votes[vote.first]++;
        second_votes[vote.second]++;
    }
    const decisions own = decide(header, &estimates[step]);
    return (decisions){largest(first_votes, own.first, LX_CLASSES),
                       largest(second_votes, own.second, LX_CLASSES)};
}

lx_micro_segment lx_micro_segment_at(const lx_classes *classes, const lx_estimates *estimates,
                                     size_t steps, size_t start)
{
    LX_ASSERT(start < steps);
    const decisions labels = filtered(classes->header, estimates, steps, start);
    int32_t first = 0, second = 0, loudness = 0;
    size_t step = start;
    for (decisions now = labels; now.first == labels.first && now.second == labels.second;) {
        first += estimates[step].of[labels.first];
        second += estimates[step].of[labels.second];
        loudness += estimates[step].loudness;
        if (++step == steps) {
            break;
        }
        now = filtered(classes->header, estimates, steps, step);
    }
    const int32_t length = (int32_t)(step - start);
    return (lx_micro_segment){
        (uint16_t)start,
        (uint16_t)length,
        {(uint16_t)lx_min(first >> 4, 0xFFFE), (uint16_t)lx_min(second >> 4, 0xFFFE)},
        {labels.first, labels.second},
        (uint8_t)(loudness / length)};
}
