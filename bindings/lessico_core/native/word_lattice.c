/* The running search of the core, with every good word end kept and nothing decided. */
#include <stdlib.h>

#include "host.h"
#include "spotting/lx_running.h"

#define JUNCTIONS 12

/* A history is a row of a ring, one for each step, and a phone. */
#define ROWS (65536 / LX_MAX_PHONES)

typedef struct {
    lx_viterbi search;
    int32_t cost_at[ROWS * LX_MAX_PHONES];
    lx_junction junctions[JUNCTIONS + 1]; /* the first is silence */
    size_t count;
} walk;

static uint16_t history_of(uint32_t step, uint32_t phone)
{
    return (uint16_t)(step % ROWS * LX_MAX_PHONES + phone);
}

static uint32_t age_of(uint32_t step, uint16_t history)
{
    return (step - (uint32_t)history / LX_MAX_PHONES) % ROWS;
}

/* Writes the arcs that end at the latest step, and returns how many there are, room or not. */
static size_t end_words(walk *w, const lxh_lattice_beams *beams, lxh_arc *arcs, size_t room)
{
    const uint32_t step = w->search.steps;
    lx_junction *const silence = &w->junctions[0];
    const int32_t in_a_word = w->search.count ? w->search.offset + w->search.best.cost : LX_CLOSED;
    const int32_t limit = (silence->cost < in_a_word ? silence->cost : in_a_word) + beams->ends;
    size_t count = 0, linked = 0;
    for (lx_word_end end = {0}; lx_running_next_end(&w->search, &end);) {
        lx_junction to = end.junction;
        if (to.cost > limit) {
            continue;
        }
        if (count++ < room) {
            arcs[count - 1] = (lxh_arc){(int32_t)end.word,
                                        (int32_t)(step - age_of(step, to.history)),
                                        to.history % LX_MAX_PHONES,
                                        (int32_t)step,
                                        to.phone,
                                        to.cost - w->cost_at[to.history]};
        }
        to.cost += beams->word_cost;
        if (to.phone != LX_SILENCE_PHONE) {
            lx_keep_best_junction(w->junctions + 1, &linked, JUNCTIONS, to);
        } else if (to.cost < silence->cost) {
            *silence = to;
        }
    }
    w->count = 1 + linked;
    return count;
}

size_t lxh_word_lattice(const lx_recognizer *r, const uint16_t *costs, size_t steps,
                        const lxh_lattice_beams *beams, lxh_arc *arcs, size_t capacity)
{
    const lx_hmm *hmm = &r->model.hmm;
    lx_viterbi trial;
    lx_arena arena = {NULL, sizeof(walk)};
    lx_running_init(&trial, hmm, r->model.tree, beams->max_active, beams->paths, &arena);
    walk *w = malloc(arena.used);
    if (!w) {
        return SIZE_MAX;
    }
    arena = (lx_arena){(uint8_t *)w, sizeof(walk)};
    lx_running_init(&w->search, hmm, r->model.tree, beams->max_active, beams->paths, &arena);
    lx_running_start(&w->search);
    w->search.enabled = r->search.enabled;
    w->junctions[0] = (lx_junction){0, 0, LX_SILENCE_PHONE};
    w->count = 1;

    size_t count = 0;
    for (uint32_t step = 0; step < steps; step++, costs += hmm->header->states) {
        for (lx_junction *j = w->junctions; j < w->junctions + w->count; j++) {
            j->history = history_of(step, j->phone);
            w->cost_at[j->history] = j->cost;
        }
        for (lx_token *t = w->search.tokens; t < w->search.tokens + w->search.count; t++) {
            if (age_of(step, t->history) == ROWS - 1) {
                lx_running_drop(t);
            }
        }
        lx_running_step(&w->search, costs, w->junctions, w->count);
        w->junctions[0].cost += hmm->transitions[LX_SILENCE_STATE].stay + costs[LX_SILENCE_STATE];
        const size_t written = count < capacity ? count : capacity;
        count += end_words(w, beams, arcs + written, capacity - written);
    }
    free(w);
    return count;
}
