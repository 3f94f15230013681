#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_lithan.h"

#define LONGEST_THREE_SEGMENTS_MS 250u /* (4) */
#define SHORTEST_ELONGATED_MS     100u /* (5) */
#define MS_FOR_A_POINT            10   /* (6) */
#define SPARE_SEGMENTS            5u
#define LOST_AFTER_SEGMENTS       6u
#define MAX_ELEMENTS              4096u

static const lx_partial_match no_match = {INT32_MIN / 2, 0, 0}, empty_match = {0, 0, 0};

static bool all_below(const uint8_t *values, size_t count, uint32_t limit)
{
    while (count > 0 && values[count - 1] < limit) {
        count--;
    }
    return count == 0;
}

bool lx_lithan_load(lx_lithan_tables *t, lx_reader section, uint32_t states, uint32_t words)
{
    const lx_lithan_header *header = t->header = lx_read(&section, 1, sizeof *header);
    if (!header || header->sounds < 2 || header->coarticulation > 100) {
        return false;
    }
    const size_t pairs = (size_t)header->sounds * header->sounds;
    t->sound_of = lx_read(&section, states, 1);
    t->similarity = lx_read(&section, pairs, 1);
    t->entries = lx_read(&section, header->entries, sizeof *t->entries);
    t->elements = lx_read(&section, header->elements, sizeof *t->elements);
    if (!lx_read_exactly(&section) || header->elements >= 1u << 24 ||
        !all_below(t->sound_of, states, header->sounds) || !all_below(t->similarity, pairs, 101)) {
        return false;
    }
    uint32_t left = header->elements;
    for (const lx_lithan_entry *e = t->entries; e < t->entries + header->entries; e++) {
        if (e->word >= words || e->elements == 0 || e->elements > lx_at_most(left, MAX_ELEMENTS)) {
            return false;
        }
        left -= e->elements;
    }
    for (const lx_element *e = t->elements; e < t->elements + header->elements; e++) {
        if (e->main >= header->sounds || e->sub >= header->sounds || e->sub_weight > 100 ||
            !(e->traits & LX_ELEMENT_SIGNIFICANCE)) {
            return false;
        }
    }
    return left == 0;
}

void lx_lithan_init(lx_lithan *m, const lx_lithan_tables *tables, uint32_t step_ms, bool sequential,
                    lx_arena *arena)
{
    *m = (lx_lithan){.tables = *tables, .step_ms = step_ms, .sequential = sequential};
    m->rows = lx_take(arena, tables->header->elements, sizeof *m->rows);
    m->likelihood = lx_take(arena, tables->header->entries, 1);
}

void lx_lithan_start(lx_lithan *m)
{
    m->origin = (lx_row){{no_match, no_match, no_match, no_match}, {no_match, no_match, no_match}};
    for (size_t i = 0; i < m->tables.header->elements; i++) {
        m->rows[i] = m->origin;
    }
    m->origin.best[0] = empty_match;
    memset(m->seen, 0, sizeof m->seen);
    m->unmatched = 0;
}

/* The paper's S0. */
static int32_t similarity_q4(const lx_lithan *m, const lx_element *element, lx_phone_segment heard)
{
    const uint8_t *main = m->tables.similarity + element->main * m->tables.header->sounds;
    const uint8_t *sub = m->tables.similarity + element->sub * m->tables.header->sounds;
    const int32_t p = heard.reliability;
    const int32_t by_main =
        lx_max(100 * main[heard.first], p * main[heard.first] + (100 - p) * main[heard.second]);
    const int32_t by_sub =
        lx_max(100 * sub[heard.first], p * sub[heard.first] + (100 - p) * sub[heard.second]);
    return lx_max(100 * by_main, element->sub_weight * by_sub) * 16 / 10000;
}

/* An element's outer segments are on the way to its neighbours. So they earn more if they are more
 * like that neighbour than the element itself is, and less if they are not. */
static int32_t transition_q4(const lx_lithan *m, const lx_element *neighbour,
                             const lx_element *element, lx_phone_segment heard)
{
    if (!neighbour) {
        return 0;
    }
    const lx_phone_segment itself = {element->main, element->main, 100, 0};
    return (similarity_q4(m, neighbour, heard) - similarity_q4(m, neighbour, itself)) *
           m->tables.header->coarticulation / 100;
}

static void consider(lx_partial_match *best, lx_partial_match from, int32_t gain_q4, uint32_t steps,
                     uint32_t added)
{
    if (from.score_q4 != no_match.score_q4 && from.score_q4 + gain_q4 > best->score_q4) {
        *best = (lx_partial_match){from.score_q4 + gain_q4,
                                   (uint16_t)lx_at_most(from.steps + steps, UINT16_MAX),
                                   (uint16_t)(from.segments + added)};
    }
}

static void shift(lx_row *row)
{
    memmove(row->best + 1, row->best, sizeof row->best - sizeof(lx_partial_match));
    memmove(row->sharable + 1, row->sharable, sizeof row->sharable - sizeof(lx_partial_match));
    row->best[0] = row->sharable[0] = no_match;
}

/* The element takes the latest one, two or three segments, and may share the first of them. */
static void match_element(const lx_lithan *m, const lx_element *before, const lx_element *element,
                          const lx_element *after, const lx_row *above, lx_row *row)
{
    const int32_t weight = (int32_t)(element->traits & LX_ELEMENT_SIGNIFICANCE);
    const bool elongated = element->traits & LX_ELEMENT_ELONGATED;
    const uint32_t most = element->traits & LX_ELEMENT_SPANS_THREE ? 3 : 2; /* (1), (2) */
    lx_partial_match own = no_match, shared = no_match;
    int32_t sum_q4 = 0;
    for (uint32_t taken = 1, steps = 0; taken <= most; taken++) {
        const lx_phone_segment first = m->seen[taken - 1];
        const uint32_t later_steps = steps;
        steps += first.steps;
        sum_q4 += similarity_q4(m, element, first);
        if (elongated ? taken == 1 && steps * m->step_ms <= SHORTEST_ELONGATED_MS
                      : taken == 3 && steps * m->step_ms > LONGEST_THREE_SEGMENTS_MS) {
            continue;
        }
        const int32_t transitions_q4 = taken == 1
                                           ? 0
                                           : transition_q4(m, before, element, first) +
                                                 transition_q4(m, after, element, m->seen[0]);
        const int32_t gain_q4 = weight * (sum_q4 + transitions_q4) / (int32_t)taken;
        consider(&own, above->best[taken], gain_q4, steps, taken);
        consider(taken == 1 ? &shared : &own, above->sharable[taken - 1], gain_q4, later_steps,
                 taken - 1);
    }
    row->best[0] = shared.score_q4 > own.score_q4 ? shared : own;
    row->sharable[0] = element->traits & LX_ELEMENT_SHARES ? row->best[0] : own; /* (3) */
}

static uint8_t match_entry(const lx_lithan *m, const lx_lithan_entry *entry,
                           const lx_element *elements, lx_row *rows)
{
    int32_t weights = 0;
    for (uint32_t i = 0; i < entry->elements; i++) {
        match_element(m, i > 0 ? &elements[i - 1] : NULL, &elements[i],
                      i + 1 < entry->elements ? &elements[i + 1] : NULL,
                      i > 0 ? &rows[i - 1] : &m->origin, &rows[i]);
        weights += (int32_t)(elements[i].traits & LX_ELEMENT_SIGNIFICANCE);
    }
    const lx_partial_match whole = rows[entry->elements - 1].best[0];
    if (m->sequential && (whole.segments < (entry->elements + 1) / 2 ||
                          whole.segments > entry->elements + SPARE_SEGMENTS)) {
        return 0;
    }
    const int32_t ms = (int32_t)(whole.steps * m->step_ms);
    const int32_t outside_ms = lx_max(lx_max(entry->shortest_ms - ms, ms - entry->longest_ms), 0);
    const int32_t likelihood = (whole.score_q4 / lx_max(weights, 1) + 8) / 16;
    return (uint8_t)lx_clamp(likelihood - outside_ms / MS_FOR_A_POINT, 0, UINT8_MAX);
}

/* True if any entry is proposed. */
static bool match_entries(lx_lithan *m)
{
    bool word_ends = false;
    for (uint32_t i = 0, first = 0; i < m->tables.header->entries; i++) {
        const lx_lithan_entry *entry = &m->tables.entries[i];
        m->likelihood[i] = match_entry(m, entry, m->tables.elements + first, m->rows + first);
        word_ends = word_ends || lx_lithan_proposes(m, i);
        first += entry->elements;
    }
    return word_ends;
}

void lx_lithan_step(lx_lithan *m, lx_phone_segment segment)
{
    memmove(m->seen + 1, m->seen, 2 * sizeof segment);
    m->seen[0] = segment;
    shift(&m->origin);
    for (size_t i = 0; i < m->tables.header->elements; i++) {
        shift(&m->rows[i]);
    }
    const bool word_ends = match_entries(m);
    /* Sequential matching goes on after a pause or a word, whose last segment it may share. Once
     * it has lost its way, as in a word that is not listed, it tries every place. */
    const bool goes_on = word_ends || segment.first == LX_SILENCE_PHONE;
    m->unmatched = goes_on ? 0 : (uint8_t)lx_at_most(m->unmatched + 1u, LOST_AFTER_SEGMENTS);
    if (!m->sequential || goes_on || m->unmatched == LOST_AFTER_SEGMENTS) {
        m->origin.best[0] = empty_match;
    }
    if (m->sequential && word_ends) {
        m->origin.sharable[0] = empty_match;
        match_entries(m);
    }
}
