#include <string.h>

#include "../image/lx_words.h"
#include "lx_rivals.h"

typedef char rivals_fit[sizeof(lx_rivals) <= LX_RIVALS_BYTES ? 1 : -1];

#define GAP_UNIT (LX_COST_PER_NAT / 2)
#define DECISIVE (64 * LX_COST_PER_NAT) /* a longer lead over one word says nothing more */

/* In steps. */
#define LONG_WORD  25
#define SHORT_WORD 12
#define SLIP       3 /* by which the two searches may disagree on where a word begins or ends */

bool lx_rivals_load(lx_rival_words *words, lx_reader section)
{
    const lx_rivals_header *header = words->header = lx_read(&section, 1, sizeof *header);
    const uint8_t *nodes = header ? lx_read(&section, header->nodes, sizeof(lx_node)) : NULL;
    words->spellings = section;
    return nodes && header->max_active >= LX_MIN_ACTIVE && header->beam > 0 &&
           header->beam <= LX_MAX_BEAM &&
           lx_tree_load(&words->tree, (lx_reader){nodes, header->nodes * sizeof(lx_node)});
}

bool lx_rivals_valid(const lx_rival_words *words, const lx_hmm *hmm)
{
    const uint32_t count = lx_words_validate(words->spellings);
    return words->header->sides <= lx_at_most(count, LX_MOST_SIDES) &&
           lx_tree_valid(&words->tree, hmm->header->phones, count);
}

void lx_rivals_init(lx_rivals *rivals, const lx_rival_words *words, const lx_hmm *hmm,
                    uint32_t lent, lx_arena *arena)
{
    const lx_rivals_header *header = words->header;
    const uint32_t room = lx_running_room(&words->tree, header->max_active);
    *rivals = (lx_rivals){.words = *words, .borrows = lent >= room};
    rivals->search = (lx_viterbi){.hmm = hmm,
                                  .tree = words->tree,
                                  .tokens = lx_take(arena, room, sizeof(lx_token)),
                                  .capacity = header->max_active,
                                  .full_beam = header->beam};
    rivals->search.spare = rivals->borrows ? NULL : lx_take(arena, room, sizeof(lx_token));
}

void lx_rivals_start(lx_rivals *rivals)
{
    lx_running_start(&rivals->search);
    rivals->junctions[0] = (lx_junction){0, 0, LX_SILENCE_PHONE};
    rivals->junction_count = 1;
    rivals->gap = 0;
}

/* Spare tokens hold nothing between steps, so two searches can take turns with them. */
static void search_step(lx_rivals *rivals, lx_token *lent, const lx_cost *costs)
{
    lx_viterbi *const search = &rivals->search;
    lx_token *const own = search->tokens;
    search->spare = rivals->borrows ? lent : search->spare;
    lx_running_step(search, costs, rivals->junctions, rivals->junction_count);
    if (rivals->borrows && search->tokens != own) {
        search->tokens = memcpy(own, search->tokens, search->count * sizeof *own);
    }
}

/* A word that ends leads into the next word, or into silence. */
static void end_words(lx_rivals *rivals)
{
    const lx_viterbi *search = &rivals->search;
    lx_junction *const silence = rivals->junctions;
    size_t linked = 0;
    for (lx_word_end end = {0}; lx_running_next_end(search, &end);) {
        if (end.word < rivals->words.header->sides) {
            end.junction.history |= (uint16_t)(1u << end.word);
        }
        if (end.junction.phone != LX_SILENCE_PHONE) {
            lx_keep_best_junction(silence + 1, &linked, LX_RIVAL_JUNCTIONS, end.junction);
        } else if (end.junction.cost < silence->cost) {
            *silence = end.junction;
        }
    }
    rivals->junction_count = 1 + (uint32_t)linked;
}

void lx_rivals_step(lx_rivals *rivals, const lx_viterbi *vocabulary, const lx_cost *costs)
{
    const lx_viterbi *search = &rivals->search;
    lx_junction *const silence = rivals->junctions;
    search_step(rivals, vocabulary->spare, costs);
    silence->cost += search->hmm->transitions[LX_SILENCE_STATE].stay + costs[LX_SILENCE_STATE];
    end_words(rivals);

    const int32_t in_a_word = search->count > 0 ? search->offset + search->best.cost : LX_CLOSED;
    const int32_t own = vocabulary->offset + vocabulary->best.cost + vocabulary->tree.full_toll;
    const int32_t gap = (own - lx_min(in_a_word, silence->cost)) / GAP_UNIT;
    const int32_t gain = lx_clamp(gap - rivals->gap, INT8_MIN, INT8_MAX);
    rivals->gains[(search->steps - 1) % LX_GAP_RING] = (int8_t)gain;
    rivals->gap += gain;
}

/* What the rivals gained from step `start` to just before `end`, as far as it is remembered. */
static int32_t gained(const lx_rivals *rivals, int32_t start, int32_t end)
{
    const int32_t now = (int32_t)rivals->search.steps;
    int32_t sum = 0;
    for (int32_t step = lx_max(start, lx_max(now - (int32_t)LX_GAP_RING, 0));
         step < lx_min(end, now); step++) {
        sum += rivals->gains[(uint32_t)step % LX_GAP_RING];
    }
    return sum * GAP_UNIT;
}

/* A rival word that is begun and never finished leads only for a moment. So a gain counts as far as
 * it lasts for a short word's time. */
static int32_t lasting_gain(const lx_rivals *rivals, int32_t start, int32_t end)
{
    int32_t gain = gained(rivals, start, end), least = gain;
    for (int32_t step = end; step < end + SHORT_WORD; step++) {
        gain += gained(rivals, step, step + 1);
        least = lx_min(least, gain);
    }
    return least;
}

static int16_t lead_q8(int32_t lead, int32_t decisive)
{
    return lx_nats_for_each_q8(lx_clamp(lead, 0, decisive), 8);
}

lx_challenge lx_rivals_judge(const lx_rivals *rivals, const lx_path *path, int32_t handicap,
                             lx_features *features)
{
    const int32_t start = (int32_t)path->start - SLIP, end = (int32_t)path->end + SLIP;
    lx_challenge worst = {path->start, path->end, 0, false};
    for (int32_t from = lx_max(start, end - (int32_t)LX_GAP_RING); from < end; from += SLIP) {
        const int32_t to = lx_min(from + LONG_WORD, end), lead = lasting_gain(rivals, from, to);
        if (lead > worst.lead) {
            worst = (lx_challenge){(uint32_t)lx_max(from, 0), (uint32_t)to, lead, false};
        }
    }
    const int32_t head = lasting_gain(rivals, start - SHORT_WORD, start + SHORT_WORD);
    const int32_t tail = gained(rivals, end - SHORT_WORD - SLIP, INT32_MAX);
    int16_t *const q8 = features->q8;
    q8[LX_FEATURE_RIVAL_LEAD] = lead_q8(lasting_gain(rivals, start, end) + handicap, 3 * DECISIVE);
    q8[LX_FEATURE_RIVAL_STRETCH] = lead_q8(worst.lead, DECISIVE);
    q8[LX_FEATURE_RIVAL_BEFORE] = lead_q8(gained(rivals, start - LONG_WORD, start), DECISIVE);
    q8[LX_FEATURE_RIVAL_AFTER] = lead_q8(gained(rivals, end, INT32_MAX), DECISIVE);
    q8[LX_FEATURE_RIVAL_HEAD] = lead_q8(head, DECISIVE);
    q8[LX_FEATURE_RIVAL_TAIL] = lead_q8(tail, DECISIVE);
    return worst;
}
