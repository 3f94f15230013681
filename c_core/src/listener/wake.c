#include "../image/lx_container.h"
#include "../image/lx_words.h"
#include "../search/lx_confidence.h"
#include "lx_wake.h"

typedef char wake_fits[sizeof(lx_wake_search) <= LX_WAKE_BYTES ? 1 : -1];

bool lx_wake_load(lx_wake_phrases *phrases, const lx_image *image)
{
    lx_reader section = lx_section(image, LX_TAG_WAKE);
    const lx_wake_header *header = phrases->header = lx_read(&section, 1, sizeof *header);
    const uint8_t *nodes = header ? lx_read(&section, header->nodes, sizeof(lx_node)) : NULL;
    phrases->spellings = section;
    phrases->odds = lx_keyword_odds(image);
    return nodes && header->threshold <= 1000 && header->max_active >= LX_MIN_ACTIVE &&
           header->beam > 0 && header->beam <= LX_MAX_BEAM &&
           lx_tree_load(&phrases->tree, (lx_reader){nodes, header->nodes * sizeof(lx_node)});
}

bool lx_wake_valid(const lx_wake_phrases *phrases, const lx_hmm *hmm)
{
    return lx_tree_valid(&phrases->tree, hmm->header->phones,
                         lx_words_validate(phrases->spellings));
}

void lx_wake_init(lx_wake_search *wake, const lx_wake_phrases *phrases, const lx_hmm *hmm,
                  lx_arena *arena)
{
    *wake = (lx_wake_search){.phrases = *phrases};
    lx_running_init(&wake->search, hmm, phrases->tree, phrases->header->max_active,
                    phrases->header->beam, arena);
}

void lx_wake_start(lx_wake_search *wake, const lx_recent *recent)
{
    lx_running_start(&wake->search);
    wake->judge = (lx_judge){.odds = wake->phrases.odds, .recent = recent};
    wake->has_hit = wake->is_in_force = wake->is_awake = wake->is_unreported = false;
    wake->rested_at = 0;
}

void lx_wake_rest(lx_wake_search *wake)
{
    wake->is_awake = false;
    wake->rested_at = wake->search.steps;
}

/* An entry may end in a phrase, as "turn off the computer" does, and its path outlive the entry. */
static bool is_part_of_last_entry(const lx_wake_search *wake, const lx_hit *hit)
{
    const uint32_t age = wake->search.steps - hit->start;
    return wake->search.steps - wake->rested_at < age / 2;
}

void lx_wake_step(lx_wake_search *wake, const lx_loop *loop, const lx_cost *costs)
{
    lx_viterbi *search = &wake->search;
    lx_keywords_advance(&wake->judge, search, loop, costs);
    wake->has_hit = false;
    for (lx_word_end end = {0}; lx_running_next_end(search, &end);) {
        const lx_hit hit = lx_judge_keyword(&wake->judge, search, &end);
        if (is_part_of_last_entry(wake, &hit)) {
            continue;
        }
        const int32_t lead = lx_lead_of(search, &end);
        /* A phrase that has been taken goes on to its end, whatever its confidence there. */
        const bool is_same = wake->is_awake && hit.start == wake->hit.start;
        if ((is_same || lx_logistic(hit.log_odds_q8) >= wake->phrases.header->threshold) &&
            (!wake->has_hit || lead > wake->lead)) {
            wake->base_lead = is_same ? wake->base_lead : lead;
            wake->hit = hit;
            wake->lead = lead;
            wake->has_hit = true;
        }
    }
}
