#include <string.h>

#include "lx_fixed.h"
#include "spotting/lx_phone_string.h"

/* Support halves with each nat of cost: more gently than likelihood, which overstates. */
#define HALVING LX_COST_PER_NAT

void lx_phone_string_init(lx_phone_string *string, const lx_hmm *hmm, const uint8_t *sound_of,
                          uint32_t sounds, lx_arena *arena)
{
    *string = (lx_phone_string){.hmm = hmm, .sound_of = sound_of, .sounds = sounds};
    string->support = lx_take(arena, sounds, sizeof *string->support);
    string->latest = lx_take(arena, sounds, sizeof *string->latest);
}

void lx_phone_string_start(lx_phone_string *string)
{
    memset(string->support, 0, string->sounds * sizeof *string->support);
    string->steps = 0;
}

/* Fills in `latest`, and returns the likeliest sound. */
static uint8_t weigh(lx_phone_string *string, const lx_cost *costs)
{
    size_t best = 0;
    memset(string->latest, 0, string->sounds);
    for (size_t state = 0; state < string->hmm->header->states; state++) {
        const int32_t cost = lx_min(costs[state], 8 * HALVING);
        const int32_t support = (255 - cost % HALVING * 128 / HALVING) >> cost / HALVING;
        uint8_t *own = &string->latest[string->sound_of[state]];
        *own = (uint8_t)lx_max(*own, support);
        best = costs[state] < costs[best] ? state : best;
    }
    return string->sound_of[best];
}

static lx_phone_segment close_segment(lx_phone_string *string)
{
    const uint16_t *support = string->support;
    const uint8_t first = string->sound;
    uint8_t second = first == 0;
    for (uint8_t sound = 0; sound < string->sounds; sound++) {
        second = sound != first && support[sound] > support[second] ? sound : second;
    }
    const int32_t sum = lx_max(support[first] + support[second], 1);
    const int32_t reliability = 100 * (support[first] - support[second]) / sum;
    const lx_phone_segment segment = {first, second, (uint8_t)reliability, string->steps};
    lx_phone_string_start(string);
    return segment;
}

bool lx_phone_string_step(lx_phone_string *string, const lx_cost *costs, lx_phone_segment *closed)
{
    const uint8_t sound = costs ? weigh(string, costs) : 0;
    const bool closes =
        string->steps > 0 && (!costs || sound != string->sound || string->steps == UINT8_MAX);
    if (closes) {
        *closed = close_segment(string);
    }
    if (costs) {
        for (size_t i = 0; i < string->sounds; i++) {
            string->support[i] = (uint16_t)(string->support[i] + string->latest[i]);
        }
        string->sound = sound;
        string->steps++;
    }
    return closes;
}
