/* Artificial utterances (Laface, Fissore and Ravera). They are made and decoded along the tree,
 * depth first, so that words with a common beginning share its templates and its trellis. */
#include <stdlib.h>
#include <string.h>

#include "host.h"

typedef struct {
    lx_viterbi *search;
    const lxh_templates *templates;
    uint64_t random;
    bool share;
    lx_match *matches;
    size_t nbest;
    double operations;
} walk;

/* The templates of one node, and through `parent` those before them. */
typedef struct piece {
    const struct piece *parent;
    int32_t choices[LX_MAX_CHAIN_WIDTH];
    size_t count;
} piece;

bool lxh_costs(lx_recognizer *r, const uint8_t *observations, size_t steps, uint16_t *costs)
{
    const lxh_shape shape = lxh_shape_of(r);
    for (size_t step = 0; step < steps; step++) {
        const uint8_t *observation = observations + step * shape.observation_size;
        for (size_t i = 0; !r->model.is_neural && i < shape.observation_size; i++) {
            if (observation[i] >= r->model.vq.streams[i].codes) {
                return false;
            }
        }
        lx_scorer_costs(&r->acoustics.scorer, observation, r->acoustics.costs);
        memcpy(costs + step * shape.states, r->acoustics.costs, shape.states * sizeof *costs);
    }
    return true;
}

static void choose(walk *w, piece *p, uint32_t chain)
{
    for (uint32_t link = 0; !(link & LX_LAST_LINK); p->count++) {
        link = w->search->hmm->links[chain + p->count];
        const int32_t *range = &w->templates->first_choice[lx_link_state(link)];
        w->random = w->random * 6364136223846793005u + 1442695040888963407u;
        p->choices[p->count] =
            range[0] + (int32_t)((w->random >> 33) % (uint64_t)(range[1] - range[0]));
    }
}

static void decode(walk *w, const piece *p)
{
    const size_t states = w->search->hmm->header->states;
    if (!w->share && p->parent) {
        decode(w, p->parent);
    } else if (!p->parent) {
        lx_viterbi_start(w->search, w->search->tree);
    }
    w->search->operations = 0;
    for (const int32_t *choice = p->choices; choice < p->choices + p->count; choice++) {
        for (int32_t step = w->templates->start[*choice];
             step < w->templates->end[*choice] && w->search->steps < LX_MAX_STEPS; step++) {
            lx_viterbi_step(w->search, w->templates->costs + (size_t)step * states);
        }
    }
    w->operations += w->search->operations;
}

static bool visit(walk *w, uint32_t index, uint32_t phone_before, const piece *parent)
{
    const lx_tree tree = w->search->tree;
    const uint32_t phone = lx_node_phone(tree.nodes[index]);
    piece own = {.parent = parent};
    choose(w, &own, lx_chain(w->search->hmm, phone_before, phone));
    if (w->share || lx_is_leaf(&tree, index)) {
        decode(w, &own);
    }
    if (lx_is_leaf(&tree, index)) {
        lx_viterbi_nbest(w->search, 0, w->matches + index * w->nbest, w->nbest);
        return true;
    }
    const lx_viterbi saved = *w->search;
    const size_t size = saved.count * sizeof(lx_token);
    lx_token *tokens = malloc(size);
    bool going = tokens && memcpy(tokens, saved.tokens, size);
    const uint32_t first = lx_first_child(&tree, index), end = lx_siblings_end(&tree, first);
    for (uint32_t child = first; going && child < end; child++) {
        *w->search = saved;
        memcpy(saved.tokens, tokens, size);
        going = visit(w, child, phone, &own);
    }
    free(tokens);
    return going;
}

double lxh_say_every_word(lx_recognizer *r, const lxh_templates *templates, uint64_t seed,
                          bool share, lx_match *matches, size_t nbest)
{
    walk w = {&r->search, templates, seed, share, matches, nbest, 0};
    lx_viterbi_start(&r->search, r->model.tree);
    lx_close_stream(r);
    return visit(&w, 0, LX_SILENCE_PHONE, NULL) ? w.operations : -1;
}
