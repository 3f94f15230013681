#include "../image/lx_container.h"
#include "../image/lx_words.h"
#include "lx_wake.h"

typedef char wake_fits[sizeof(lx_wake_search) <= LX_WAKE_BYTES ? 1 : -1];

#define NO_HIT        (-1000 * LX_COST_PER_NAT)
#define FADING        LX_COST_PER_NAT /* a step: how soon a part's hit gives way to a later one */
#define DECISIVE_GAIN (24 * LX_COST_PER_NAT)
#define USUAL_PACE    4 /* steps for each phone */

bool lx_wake_load(lx_wake_phrases *phrases, const lx_image *image)
{
    lx_reader section = lx_section(image, LX_TAG_WAKE);
    const lx_reader parts = lx_section(image, LX_TAG_WAKE_PARTS);
    const lx_wake_header *header = phrases->header = lx_read(&section, 1, sizeof *header);
    const uint8_t *nodes = header ? lx_read(&section, header->nodes, sizeof(lx_node)) : NULL;
    phrases->spellings = section;
    phrases->phrase_count = lx_words_validate(section);
    phrases->parts = (const lx_wake_part *)parts.at;
    phrases->part_count = (uint32_t)(parts.left / sizeof(lx_wake_part));
    return nodes && header->threshold <= 1000 && header->max_active >= LX_MIN_ACTIVE &&
           header->beam > 0 && header->beam <= LX_MAX_BEAM &&
           lx_tree_load(&phrases->tree, (lx_reader){nodes, header->nodes * sizeof(lx_node)});
}

bool lx_wake_valid(const lx_wake_phrases *phrases, const lx_hmm *hmm)
{
    return phrases->phrase_count > 0 && lx_tree_valid(&phrases->tree, hmm->header->phones,
                                                      phrases->phrase_count + phrases->part_count);
}

void lx_wake_init(lx_wake_search *wake, const lx_wake_phrases *phrases,
                  const lx_acoustics *acoustics, lx_arena *arena)
{
    *wake = (lx_wake_search){.phrases = *phrases, .judge = {.acoustics = acoustics}};
    wake->part_hits = lx_take(arena, phrases->part_count, sizeof(lx_part_hit));
    lx_running_init(&wake->search, acoustics->loop.hmm, phrases->tree, phrases->header->max_active,
                    phrases->header->beam, arena);
}

void lx_wake_start(lx_wake_search *wake)
{
    lx_running_start(&wake->search);
    wake->judge = (lx_judge){.acoustics = wake->judge.acoustics};
    wake->hit = (lx_hit){.start = UINT32_MAX};
    wake->rested_at = 0;
    for (uint32_t part = 0; part < wake->phrases.part_count; part++) {
        wake->part_hits[part] = (lx_part_hit){.lead = NO_HIT};
    }
}

static void note_parts(lx_wake_search *wake)
{
    for (lx_word_end end = {0}; lx_running_next_end(&wake->search, &end);) {
        if (end.word >= wake->phrases.phrase_count) {
            lx_part_hit *kept = &wake->part_hits[end.word - wake->phrases.phrase_count];
            const lx_hit hit = lx_hit_of(&wake->search, &end);
            const int32_t lead = lx_lead_of(&wake->search, &end);
            const int32_t since = lx_clamp((int32_t)(hit.end - kept->end), 0, UINT16_MAX);
            /* Hits that began after the kept one was over are another saying. */
            const bool is_later = (int32_t)(hit.start - kept->end) >= 0;
            if (lead > kept->lead - (is_later ? FADING * since : 0)) {
                *kept = (lx_part_hit){hit.start, hit.end, lead};
            }
        }
    }
}

/* The part that comes nearest to the phrase in this hit, or `part_count` if none was heard in it.
 */
static uint32_t strongest_part(const lx_wake_search *wake, const lx_hit *hit)
{
    uint32_t strongest = wake->phrases.part_count;
    int32_t lead = NO_HIT;
    for (uint32_t part = 0; part < wake->phrases.part_count; part++) {
        const lx_part_hit *own = &wake->part_hits[part];
        if (wake->phrases.parts[part].phrase == hit->word && own->lead > lead &&
            (int32_t)(own->end - hit->start) > 0) {
            strongest = part;
            lead = own->lead;
        }
    }
    return strongest;
}

static lx_stretch_sums sums_between(const lx_wake_search *wake, uint32_t start, uint32_t end)
{
    const uint32_t now = wake->search.steps;
    return lx_recent_sums(wake->judge.acoustics->recent,
                          (uint32_t)lx_max((int32_t)(now - start), 0),
                          (uint32_t)lx_max((int32_t)(now - end), 0));
}

/* The word that a part lacks lies in what the phrase covers before the part, or after it. */
static void describe_weakest_word(const lx_wake_search *wake, const lx_hit *hit, int32_t lead,
                                  int16_t *q8)
{
    const uint32_t part = strongest_part(wake, hit);
    if (part == wake->phrases.part_count) {
        return;
    }
    const lx_part_hit *own = &wake->part_hits[part];
    const int32_t before = (int32_t)(own->start - hit->start),
                  after = (int32_t)(hit->end - own->end);
    const lx_stretch_sums word = before >= after ? sums_between(wake, hit->start, own->start)
                                                 : sums_between(wake, own->end, hit->end);
    const int32_t peak = sums_between(wake, hit->start, hit->end).peak;
    const int32_t steps = lx_clamp(lx_max(before, after), 0, UINT8_MAX);
    q8[LX_FEATURE_SEVERAL_WORDS] = 256;
    q8[LX_FEATURE_WEAKEST_GAIN] = lx_nats_for_each_q8(lx_min(lead - own->lead, DECISIVE_GAIN), 4);
    q8[LX_FEATURE_WEAKEST_PACE] = (int16_t)lx_min(
        lx_nats_for_each_q8(steps * LX_COST_PER_NAT, wake->phrases.parts[part].missing_phones),
        2 * USUAL_PACE * 256);
    q8[LX_FEATURE_WEAKEST_CLARITY] = lx_compressed_q8(word.evidence);
    q8[LX_FEATURE_WEAKEST_LEVEL] = lx_octaves_q8(peak - word.peak);
}

bool lx_wake_features(const lx_wake_search *wake, const lx_word_end *end, lx_features *features)
{
    if (end->word >= wake->phrases.phrase_count ||
        !lx_keyword_features(&wake->judge, &wake->search, end, features)) {
        return false;
    }
    const lx_hit hit = lx_hit_of(&wake->search, end);
    describe_weakest_word(wake, &hit, lx_lead_of(&wake->search, end), features->q8);
    return true;
}

/* An entry may end in a phrase, as "turn off the computer" does, and its path outlive the entry. */
static bool is_part_of_last_entry(const lx_wake_search *wake, const lx_hit *hit)
{
    const uint32_t age = wake->search.steps - hit->start;
    return wake->search.steps - wake->rested_at < age / 2;
}

bool lx_wake_step(lx_wake_search *wake, bool is_woken)
{
    lx_viterbi *search = &wake->search;
    const lx_classifier *classifier = &wake->judge.acoustics->scorer.model->wake_phrases;
    lx_keywords_advance(&wake->judge, search);
    note_parts(wake);
    bool has_hit = false;
    for (lx_word_end end = {0}; lx_running_next_end(search, &end);) {
        lx_hit hit = lx_hit_of(search, &end);
        lx_features features;
        if (is_part_of_last_entry(wake, &hit) || !lx_wake_features(wake, &end, &features)) {
            continue;
        }
        hit.log_odds_q8 = lx_log_odds_q8(classifier, &features);
        const int32_t lead = lx_lead_of(search, &end);
        const bool is_same = is_woken && hit.start == wake->hit.start;
        if ((is_same || lx_confidence(hit.log_odds_q8) >= wake->phrases.header->threshold) &&
            (!has_hit || lead > wake->lead)) {
            wake->base_lead = is_same ? wake->base_lead : lead;
            wake->hit = hit;
            wake->lead = lead;
            has_hit = true;
        }
    }
    return has_hit;
}
