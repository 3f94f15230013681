#include <stdlib.h>

#include "host.h"

#define ROW (3 + LX_FEATURES)

static void write_row(int32_t *row, const lx_hit *hit, const lx_features *features)
{
    row[0] = (int32_t)hit->word;
    row[1] = (int32_t)hit->start;
    row[2] = (int32_t)hit->end;
    for (size_t i = 0; i < LX_FEATURES; i++) {
        row[3 + i] = features->q8[i];
    }
}

size_t lxh_keyword_candidates(lx_recognizer *r, const uint16_t *costs, const uint8_t *levels,
                              size_t steps, int32_t *rows, size_t capacity)
{
    const uint32_t max_active = 4 * r->max_active, beam = 70 * LX_COST_PER_NAT;
    lx_viterbi search;
    lx_arena arena = {NULL, 0};
    lx_running_init(&search, &r->model.hmm, r->model.tree, max_active, beam, &arena);
    arena = (lx_arena){malloc(arena.used), 0};
    if (!arena.base) {
        return 0;
    }
    lx_running_init(&search, &r->model.hmm, r->model.tree, max_active, beam, &arena);
    lx_running_start(&search);
    lx_close_stream(r);
    lx_open_stream(r);
    lx_acoustics a = r->acoustics;
    lx_judge judge = {.acoustics = &a};
    size_t count = 0;
    for (size_t step = 0; step < steps; step++) {
        for (size_t ahead = step; ahead <= step + a.recent->look_ahead; ahead++) {
            a.recent->levels[ahead % LX_LEVEL_RING] = ahead < steps ? levels[ahead] : 0;
        }
        a.costs = (lx_cost *)costs + step * r->model.hmm.header->states;
        lx_loop_forget(&a.loop);
        lx_recent_start_utterance(a.recent);
        lx_acoustics_advance(&a);
        lx_keywords_advance(&judge, &search);
        for (lx_word_end end = {0}; count < capacity && lx_running_next_end(&search, &end);) {
            const lx_hit hit = lx_hit_of(&search, &end);
            lx_features features;
            if (lx_keyword_features(&judge, &search, &end, &features)) {
                write_row(rows + ROW * count++, &hit, &features);
            }
        }
    }
    free(arena.base);
    lx_close_stream(r);
    return count;
}

size_t lxh_wake_candidates(lx_recognizer *r, const int16_t *samples, size_t count, int32_t *rows,
                           size_t capacity)
{
    lx_close_stream(r);
    lx_open_stream(r);
    r->is_stream = true;
    size_t written = 0;
    for (const uint8_t *seen;
         r->wake && (seen = lx_acoustics_next(&r->acoustics, &samples, &count, false)) != NULL;) {
        lx_take_step(r, seen);
        const lx_viterbi *search = &r->wake->search;
        for (lx_word_end end = {0}; written < capacity && lx_running_next_end(search, &end);) {
            const lx_hit hit = lx_hit_of(search, &end);
            lx_features features;
            if (lx_wake_features(r->wake, &end, &features)) {
                write_row(rows + ROW * written++, &hit, &features);
            }
        }
    }
    lx_close_stream(r);
    return written;
}
