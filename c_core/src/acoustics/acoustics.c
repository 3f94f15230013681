#include "lx_acoustics.h"

/* Every state but silence costs at least this much in a steady sound. */
#define STEADY_COST (2 * LX_COST_PER_NAT)

#define LEAD_OUT_STEPS (LX_LEAD_IN_STEPS + 1) /* the audio may end in the middle of one */

static lx_sleep *sleep_of(const lx_acoustics *a)
{
    return LX_HAS_NEURAL ? a->sleep : NULL;
}

void lx_acoustics_init(lx_acoustics *a, const lx_model *model, lx_arena *arena)
{
    *a = (lx_acoustics){.costs = lx_take_costs(model, arena)};
    lx_scorer_init(&a->scorer, model, arena);
    lx_loop_init(&a->loop, &model->loop, &model->hmm, arena);
    a->recent = lx_take(arena, 1, sizeof *a->recent);
    a->scorer.levels = a->recent ? a->recent->levels : NULL;
    if (lx_is_neural(model) && model->hmm.header->frames_per_step == LX_SLEEP_FRAMES) {
        a->sleep = lx_take(arena, 1, sizeof *a->sleep);
    }
}

static void forget_audio(lx_acoustics *a)
{
    lx_recent_reset(a->recent, lx_look_ahead(a->scorer.model));
    lx_loop_start(&a->loop);
    if (sleep_of(a)) {
        *a->sleep = (lx_sleep){0};
    }
}

bool lx_acoustics_open(lx_acoustics *a)
{
    if (a->is_open) {
        return false;
    }
    lx_scorer_reset(&a->scorer);
    forget_audio(a);
    a->background = (lx_background){0};
    a->padding = (lx_padding){.is_wanted = a->padding.is_wanted};
    a->clock = 0;
    return a->is_open = true;
}

static uint32_t steps_held_back(const lx_acoustics *a)
{
    return a->scorer.pending + (sleep_of(a) ? a->sleep->count : 0u);
}

void lx_acoustics_interrupt(lx_acoustics *a)
{
    a->clock += steps_held_back(a);
    lx_scorer_forget(&a->scorer);
    forget_audio(a);
}

void lx_acoustics_ignore(lx_acoustics *a, const int16_t **samples, size_t *count)
{
    a->padding.is_in_audio |= *count > 0;
    while (lx_scorer_gather(&a->scorer, samples, count)) {
        a->clock++;
    }
}

const uint8_t *lx_acoustics_take_frames(lx_acoustics *a, bool may_sleep)
{
    lx_scorer *const scorer = &a->scorer;
    if (a->clock + steps_held_back(a) >= a->padding.lead_in) {
        lx_background_step(&a->background, scorer->frames_q8, lx_frames_analysed(scorer->model));
    }
    const uint32_t place = scorer->next_level + (sleep_of(a) ? a->sleep->count : 0u);
    lx_recent_note_steady(a->recent, (uint8_t)place, lx_background_newly_steady(&a->background));
    const bool sleeps = may_sleep && lx_background_is_calm(&a->background);
    const lx_sleep_verdict verdict =
        sleep_of(a) ? lx_sleep_take(a->sleep, scorer->frames_q8, sleeps) : LX_SLEEP_PASS;
    if (verdict == LX_SLEEP_SKIP) {
        lx_recent_skip(a->recent);
        scorer->next_level++;
        a->clock++;
    }
    return verdict == LX_SLEEP_PASS ? lx_scorer_take_step(scorer) : NULL;
}

/* Returns the steps that it has added. */
static uint8_t pad(lx_acoustics *a, uint8_t steps)
{
    steps = LX_HAS_NEURAL && a->padding.is_wanted ? steps : 0;
    a->padding.zeros =
        (uint16_t)(steps * a->scorer.model->hmm.header->frames_per_step * LX_HOP_SAMPLES);
    return steps;
}

/* As lx_scorer_gather, but any padding comes first. */
static bool gather(lx_acoustics *a, const int16_t **samples, size_t *count)
{
    static const int16_t zeros[32];
    if (*count > 0 && !a->padding.is_in_audio) {
        a->padding.is_in_audio = true;
        a->padding.lead_in = pad(a, LX_LEAD_IN_STEPS);
    }
    while (LX_HAS_NEURAL && a->padding.zeros > 0) {
        const int16_t *next = zeros;
        size_t left = lx_at_most(a->padding.zeros, sizeof zeros / sizeof *zeros);
        const bool is_whole = lx_scorer_gather(&a->scorer, &next, &left);
        a->padding.zeros = (uint16_t)(a->padding.zeros - (next - zeros));
        if (is_whole) {
            return true;
        }
    }
    return lx_scorer_gather(&a->scorer, samples, count);
}

const uint8_t *lx_acoustics_next(lx_acoustics *a, const int16_t **samples, size_t *count,
                                 bool may_sleep)
{
    const uint8_t *observation = NULL;
    while (!observation) {
        if (sleep_of(a) && lx_sleep_replay(a->sleep, a->scorer.frames_q8)) {
            observation = lx_scorer_take_step(&a->scorer);
        } else if (gather(a, samples, count)) {
            observation = lx_acoustics_take_frames(a, may_sleep);
        } else {
            break;
        }
    }
    return observation;
}

const uint8_t *lx_acoustics_drain(lx_acoustics *a)
{
    const int16_t *no_samples = NULL;
    size_t none = 0;
    if (a->padding.is_in_audio) {
        a->padding.is_in_audio = false;
        pad(a, LEAD_OUT_STEPS);
    }
    const uint8_t *observation = lx_acoustics_next(a, &no_samples, &none, false);
    while (!observation && sleep_of(a) && lx_sleep_give_back(a->sleep, a->scorer.frames_q8)) {
        observation = lx_scorer_take_step(&a->scorer);
    }
    return observation ? observation : lx_scorer_flush(&a->scorer);
}

void lx_acoustics_score(lx_acoustics *a, const uint8_t *observation)
{
    lx_scorer_costs(&a->scorer, observation, a->costs);
    if (lx_recent_is_steady(a->recent, 0) && a->costs[LX_SILENCE_STATE] > 0) {
        for (size_t state = 0; state < a->scorer.model->hmm.header->states; state++) {
            a->costs[state] = (lx_cost)lx_max(a->costs[state], STEADY_COST);
        }
        a->costs[LX_SILENCE_STATE] = 0;
    }
}

void lx_acoustics_advance(lx_acoustics *a)
{
    lx_loop_step(&a->loop, a->costs);
    lx_recent_step(a->recent, &a->loop, a->costs);
    a->clock++;
}
