/* The stages of LX_SPOT_SEGMENTS, one by one. */
#include <stdlib.h>

#include "host.h"
#include "image/lx_container.h"
#include "spotting/lx_lithan.h"

static bool load(lx_lithan_tables *tables, const lx_recognizer *r)
{
    return lx_lithan_load(tables, lx_section(&r->image, LX_TAG_SEGMENTS),
                          r->model.hmm.header->states, r->image.word_count);
}

size_t lxh_phone_string(const lx_recognizer *r, const uint16_t *costs, size_t steps,
                        uint8_t *segments)
{
    lx_lithan_tables tables;
    if (!load(&tables, r)) {
        return 0;
    }
    uint64_t memory[128]; /* three bytes for each of at most 255 sounds */
    lx_arena arena = {(uint8_t *)memory, 0};
    lx_phone_string string;
    lx_phone_string_init(&string, &r->model.hmm, tables.sound_of, tables.header->sounds, &arena);
    lx_phone_string_start(&string);
    size_t count = 0;
    for (size_t step = 0; step <= steps; step++) {
        const lx_cost *own = step < steps ? costs + step * r->model.hmm.header->states : NULL;
        count += lx_phone_string_step(&string, own, (lx_phone_segment *)segments + count);
    }
    return count;
}

bool lxh_match_entries(const lx_recognizer *r, bool sequential, const uint8_t *segments,
                       size_t count, uint8_t *likelihood, size_t entries)
{
    const uint32_t step_ms = 10u * r->model.hmm.header->frames_per_step;
    lx_lithan_tables tables;
    lx_lithan matcher;
    lx_arena arena = {NULL, 0};
    if (!load(&tables, r) || tables.header->entries != entries) {
        return false;
    }
    lx_lithan_init(&matcher, &tables, step_ms, sequential, &arena);
    arena = (lx_arena){malloc(arena.used), 0};
    bool is_valid = arena.base != NULL;
    if (is_valid) {
        lx_lithan_init(&matcher, &tables, step_ms, sequential, &arena);
        lx_lithan_start(&matcher);
    }
    for (size_t i = 0; is_valid && i < count; i++) {
        const lx_phone_segment segment = ((const lx_phone_segment *)segments)[i];
        is_valid = segment.first < tables.header->sounds &&
                   segment.second < tables.header->sounds && segment.reliability <= 100;
        if (is_valid) {
            matcher.likelihood = likelihood + i * entries;
            lx_lithan_step(&matcher, segment);
        }
    }
    free(arena.base);
    return is_valid;
}
