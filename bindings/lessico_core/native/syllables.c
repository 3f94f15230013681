/* The forward pass of Merialdo's syllabic tree, from one junction of the looped phonetic model. */
#include <stdlib.h>

#include "host.h"

typedef struct {
    const lxh_syllable_tree *tree;
    const lx_hmm *hmm;
    float *alpha;    /* nodes x chain_width; all 0 outside `active` */
    float *entering; /* each node, at the coming step */
    int32_t *active;
    uint32_t *chain; /* of each active node, plus 1; 0 for the others */
    size_t count;
} pass;

static void enter_children(pass *p, int32_t node, uint32_t phone, float share)
{
    for (int32_t child = p->tree->first[node]; child < p->tree->first[node + 1]; child++) {
        if (!p->chain[child]) {
            p->chain[child] = lx_chain(p->hmm, phone, (uint32_t)p->tree->phone[child]) + 1;
            p->active[p->count++] = child;
        }
        p->entering[child] = share;
    }
}

/* Moves a node on by a step. Returns what then leaves it, or -1 if nothing is left in it. */
static float advance(pass *p, int32_t node, const float *likelihood, float least)
{
    const uint16_t *link = p->hmm->links + p->chain[node] - 1;
    float *alpha = p->alpha + (size_t)node * p->hmm->header->chain_width;
    float arriving = p->entering[node], leaving = 0;
    bool is_alive = false;
    p->entering[node] = 0;
    do {
        const uint32_t state = lx_link_state(*link);
        /* A pause is over as soon as it is silent: another can follow it. */
        const float staying = state == LX_SILENCE_STATE ? 0 : *alpha * p->tree->stay[state];
        const float share = (arriving + staying) * likelihood[state];
        arriving = *alpha * p->tree->leave[state];
        *alpha = share >= least || p->tree->phone[node] == LX_SILENCE_PHONE ? share : 0;
        is_alive = is_alive || *alpha > 0;
        leaving = *alpha++ * p->tree->leave[state];
    } while (!(*link++ & LX_LAST_LINK));
    return is_alive ? leaving : -1;
}

static size_t run(pass *p, const float *likelihood, size_t steps, float least, lxh_ending *endings,
                  size_t capacity, float *leaving)
{
    size_t found = 0;
    for (size_t step = 0; step < steps && p->count > 0; step++) {
        size_t kept = 0;
        for (size_t i = 0; i < p->count; i++) {
            const int32_t node = p->active[i];
            leaving[kept] = advance(p, node, likelihood + step * p->hmm->header->states, least);
            if (leaving[kept] >= 0) {
                p->active[kept++] = node;
            } else {
                p->chain[node] = 0;
            }
        }
        p->count = kept;
        for (size_t i = 0; i < kept; i++) {
            const int32_t node = p->active[i];
            if (leaving[i] > 0) {
                enter_children(p, node, (uint32_t)p->tree->phone[node], leaving[i]);
                if (p->tree->syllable[node] >= 0 && found < capacity) {
                    endings[found++] =
                        (lxh_ending){p->tree->syllable[node], (int32_t)step + 1, leaving[i]};
                }
            }
        }
    }
    return found;
}

size_t lxh_match_syllables(const lx_recognizer *r, const lxh_syllable_tree *tree, uint32_t phone,
                           const float *likelihood, size_t steps, float least, lxh_ending *endings,
                           size_t capacity)
{
    const size_t nodes = tree->nodes, width = r->model.hmm.header->chain_width;
    float *floats = calloc(nodes * (width + 2), sizeof *floats);
    uint32_t *numbers = calloc(2 * nodes, sizeof *numbers);
    size_t found = SIZE_MAX;
    if (floats && numbers) {
        pass p = {
            tree, &r->model.hmm, floats + 2 * nodes, floats, (int32_t *)numbers + nodes, numbers,
            0};
        enter_children(&p, 0, phone, 1);
        found = run(&p, likelihood, steps, least, endings, capacity, floats + nodes);
    }
    free(floats);
    free(numbers);
    return found;
}
