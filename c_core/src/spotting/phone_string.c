#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_phone_string.h"

/* Support halves with each nat of cost: more gently than likelihood, which overstates. */
#define HALVING      LX_COST_PER_NAT
#define FULL_SUPPORT 255

/* A segment goes on while its sound has this much, so that near ties do not chop it up. */
#define LEAST_SUPPORT (FULL_SUPPORT / 4)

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

static void weigh(lx_phone_string *string, const lx_cost *costs)
{
    memset(string->latest, 0, string->sounds);
    for (size_t state = 0; state < string->hmm->header->states; state++) {
        const int32_t cost = lx_min(costs[state], 8 * HALVING);
        const int32_t support = (FULL_SUPPORT - cost % HALVING * 128 / HALVING) >> cost / HALVING;
        uint8_t *own = &string->latest[string->sound_of[state]];
        *own = (uint8_t)lx_max(*own, support);
    }
}

/* The sound with the most support so far, leaving out `excluded`. */
static uint8_t likeliest(const lx_phone_string *string, uint32_t excluded)
{
    uint8_t best = excluded == 0;
    for (uint8_t sound = 0; sound < string->sounds; sound++) {
        best = sound != excluded && string->support[sound] > string->support[best] ? sound : best;
    }
    return best;
}

static lx_phone_segment close_segment(lx_phone_string *string)
{
    const uint16_t *support = string->support;
    const uint8_t first = string->sound, second = likeliest(string, first);
    const int32_t sum = lx_max(support[first] + support[second], 1);
    const int32_t reliability = 100 * (support[first] - support[second]) / sum;
    const lx_phone_segment segment = {first, second, (uint8_t)reliability, string->steps};
    lx_phone_string_start(string);
    return segment;
}

bool lx_phone_string_step(lx_phone_string *string, const lx_cost *costs, lx_phone_segment *closed)
{
    if (costs) {
        weigh(string, costs);
    }
    const bool closes = string->steps > 0 && (!costs || string->steps == UINT8_MAX ||
                                              string->latest[string->sound] < LEAST_SUPPORT);
    if (closes) {
        *closed = close_segment(string);
    }
    if (costs) {
        for (size_t i = 0; i < string->sounds; i++) {
            string->support[i] = (uint16_t)(string->support[i] + string->latest[i]);
        }
        string->sound = likeliest(string, string->sounds);
        string->steps++;
    }
    return closes;
}
