#include <string.h>

#include "../image/lx_container.h"
#include "lx_proposer.h"

#define DELAY_STEPS 100u
#define SLACK_STEPS 15u /* by which the search may put a word's end after the matcher's */

int lx_proposer_init(lx_proposer *p, const lx_image *image, const lx_model *model, bool sequential,
                     lx_arena *arena)
{
    const lx_reader section = lx_section(image, LX_TAG_SEGMENTS);
    const lx_hmm_header *hmm = model->hmm.header;
    lx_lithan_tables tables;
    if (!lx_lithan_load(&tables, section, hmm->states, image->word_count)) {
        return section.at ? LX_ERR_MALFORMED : LX_ERR_SEARCH;
    }
    lx_phone_string_init(&p->string, &model->hmm, tables.sound_of, tables.header->sounds, arena);
    lx_lithan_init(&p->matcher, &tables, 10u * hmm->frames_per_step, sequential, arena);
    p->observation_size = (uint32_t)lx_observation_size(model);
    p->words = image->word_count;
    p->held = lx_take(arena, DELAY_STEPS + 1, p->observation_size);
    p->steps_left = lx_take(arena, p->words, 1);
    p->enabled = lx_take(arena, (p->words + 7) / 8, 1);
    return 0;
}

void lx_proposer_start(lx_proposer *p)
{
    lx_phone_string_start(&p->string);
    lx_lithan_start(&p->matcher);
    memset(p->steps_left, 0, p->words);
    p->oldest = p->count = 0;
}

static void propose(lx_proposer *p, lx_phone_segment segment)
{
    lx_lithan_step(&p->matcher, segment);
    for (uint32_t entry = 0; entry < p->matcher.tables.header->entries; entry++) {
        if (lx_lithan_proposes(&p->matcher, entry)) {
            p->steps_left[p->matcher.tables.entries[entry].word] =
                (uint8_t)(p->count + SLACK_STEPS);
        }
    }
}

static void count_down(lx_proposer *p)
{
    memset(p->enabled, 0, (p->words + 7) / 8);
    p->proposed = 0;
    for (uint32_t word = 0; word < p->words; word++) {
        if (p->steps_left[word] > 0) {
            p->steps_left[word]--;
            p->enabled[word / 8] |= (uint8_t)(1u << word % 8);
            p->proposed++;
        }
    }
}

static uint8_t *held(const lx_proposer *p, uint32_t place)
{
    return p->held + (p->oldest + place) % (DELAY_STEPS + 1) * p->observation_size;
}

const uint8_t *lx_proposer_step(lx_proposer *p, const uint8_t *observation, const lx_cost *costs)
{
    lx_phone_segment segment;
    if (lx_phone_string_step(&p->string, costs, &segment)) {
        propose(p, segment);
    }
    if (observation) {
        memcpy(held(p, p->count++), observation, p->observation_size);
    }
    if (p->count <= (observation ? DELAY_STEPS : 0)) {
        return NULL;
    }
    count_down(p);
    const uint8_t *due = held(p, 0);
    p->oldest = (p->oldest + 1) % (DELAY_STEPS + 1);
    p->count--;
    return due;
}
