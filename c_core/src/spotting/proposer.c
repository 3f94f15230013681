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

/* Counts the menu's part of the tables, and copies it too if there is a place for that. */
static lx_lithan_header select_entries(const lx_lithan_tables *all, const uint8_t *menu,
                                       lx_lithan_entry *entries, lx_element *elements)
{
    lx_lithan_header header = *all->header;
    header.entries = header.elements = 0;
    for (uint32_t i = 0, first = 0; i < all->header->entries; first += all->entries[i++].elements) {
        const lx_lithan_entry entry = all->entries[i];
        if (!lx_word_enabled(menu, entry.word)) {
            continue;
        }
        if (entries) {
            entries[header.entries] = entry;
            memcpy(elements + header.elements, all->elements + first,
                   entry.elements * sizeof *elements);
        }
        header.entries++;
        header.elements += entry.elements;
    }
    return header;
}

/* In sequential matching a word may start where any entry ends, so a mask would not do. The menu
 * gets tables of its own, in the rows that it does not need. */
void lx_proposer_set_menu(lx_proposer *p, const lx_image *image, const lx_model *model,
                          const uint8_t *menu)
{
    lx_lithan_tables *const tables = &p->matcher.tables;
    lx_lithan_load(tables, lx_section(image, LX_TAG_SEGMENTS), model->hmm.header->states, p->words);
    const lx_lithan_header chosen = select_entries(tables, menu, NULL, NULL);
    const size_t spare = (tables->header->elements - chosen.elements) * sizeof(lx_row);
    if (spare >= sizeof chosen + chosen.entries * sizeof(lx_lithan_entry) +
                     chosen.elements * sizeof(lx_element)) {
        lx_lithan_header *const header = (lx_lithan_header *)(p->matcher.rows + chosen.elements);
        lx_lithan_entry *const entries = (lx_lithan_entry *)(header + 1);
        lx_element *const elements = (lx_element *)(entries + chosen.entries);
        *header = select_entries(tables, menu, entries, elements);
        tables->header = header;
        tables->entries = entries;
        tables->elements = elements;
    }
    lx_lithan_start(&p->matcher);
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

static void count_down(lx_proposer *p, const uint8_t *menu)
{
    memset(p->enabled, 0, (p->words + 7) / 8);
    p->proposed = 0;
    for (uint32_t word = 0; word < p->words; word++) {
        if (p->steps_left[word] == 0) {
            continue;
        }
        p->steps_left[word]--;
        if (lx_word_enabled(menu, word)) {
            p->enabled[word / 8] |= (uint8_t)(1u << word % 8);
            p->proposed++;
        }
    }
}

static uint8_t *held(const lx_proposer *p, uint32_t place)
{
    return p->held + (p->oldest + place) % (DELAY_STEPS + 1) * p->observation_size;
}

const uint8_t *lx_proposer_step(lx_proposer *p, const uint8_t *observation, const lx_cost *costs,
                                const uint8_t *menu)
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
    count_down(p, menu);
    const uint8_t *due = held(p, 0);
    p->oldest = (p->oldest + 1) % (DELAY_STEPS + 1);
    p->count--;
    return due;
}
