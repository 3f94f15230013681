#include <string.h>

#include "../search/lx_confidence.h"
#include "lx_keywords.h"

#define JUNCTIONS     8
#define JUNCTION_BEAM (8 * LX_COST_PER_NAT)

/* Neighbouring words may share a sound, so this much overlap does not count. In steps. */
#define SHARED_STEPS 5

/* Fitted on words drawn at random, and then raised by 2 nats: people mean to say their keywords. */
#define INTENT_LOG_ODDS_Q8 512
static const lx_odds odds = {
    .bias_q8 = -1584 + INTENT_LOG_ODDS_Q8, .lead_q8 = 76, .length_q8 = 206};

/* A hit between two pauses cannot be part of a longer word. */
#define ALONE_LOG_ODDS_Q8 556

/* In a murmur of voices every state fits a little, and so does every word. A hit loses log odds
 * for each nat by which silence has lately cost less than this. */
#define CLEAR_SPEECH_Q4    (4 * LX_COST_PER_NAT * 16)
#define MURMUR_LOG_ODDS_Q8 512
#define CLARITY_STEPS      8

/* A history is the low bits of the step at which the word starts, and this flag. */
#define AFTER_PAUSE 0x8000u

/* The loop's best junctions. */
static size_t find_junctions(const lx_loop *loop, uint32_t step, lx_junction *junctions)
{
    const lx_cost *values = loop->values + 2u * loop->hmm->header->states;
    size_t count = 0;
    for (uint16_t phone = 0; phone < loop->hmm->header->phones; phone++) {
        if (values[phone] <= JUNCTION_BEAM) {
            const uint32_t start = lx_word_boundary(step, phone) % AFTER_PAUSE;
            const uint32_t history = start | (phone == LX_SILENCE_PHONE ? AFTER_PAUSE : 0);
            const lx_junction junction = {values[phone], (uint16_t)history, phone};
            lx_keep_best_junction(junctions, &count, JUNCTIONS, junction);
        }
    }
    return count;
}

static bool starts_inside(uint32_t start, uint32_t end)
{
    return (int32_t)(end - start) > SHARED_STEPS;
}

static bool overlaps(const lx_hit *earlier, const lx_hit *hit)
{
    const int32_t shared = (int32_t)(earlier->end - hit->start);
    return starts_inside(hit->start, earlier->end) ||
           2 * shared > (int32_t)(earlier->end - earlier->start);
}

/* A hit takes the place of those that it overlaps, if it is better than each. */
static void offer(lx_keywords *keywords, const lx_hit *hit)
{
    uint32_t place = keywords->count;
    for (; place > 0 && overlaps(&keywords->waiting[place - 1], hit); place--) {
        const lx_hit *rival = &keywords->waiting[place - 1];
        if (hit->log_odds_q8 < rival->log_odds_q8 ||
            (hit->log_odds_q8 == rival->log_odds_q8 && hit->word > rival->word)) {
            return;
        }
    }
    if (place < LX_WAITING_HITS && !starts_inside(hit->start, keywords->reported_end)) {
        keywords->waiting[place] = *hit;
        keywords->count = place + 1;
    }
}

static uint32_t start_of(const lx_viterbi *search, uint16_t history)
{
    const uint32_t latest = search->steps + LX_HALF_PHONE;
    return latest - (latest - history) % AFTER_PAUSE;
}

void lx_keywords_step(lx_keywords *keywords, lx_viterbi *search, const lx_loop *loop,
                      const lx_cost *costs, uint16_t threshold)
{
    const uint32_t step = search->steps;
    lx_junction junctions[JUNCTIONS];
    lx_running_step(search, costs, junctions, find_junctions(loop, step, junctions));
    search->offset -= loop->lowest;
    keywords->clarity_q4 += (16 * costs[LX_SILENCE_STATE] - keywords->clarity_q4) / CLARITY_STEPS;
    const int32_t doubt_q8 = lx_max(CLEAR_SPEECH_Q4 - keywords->clarity_q4, 0) *
                             MURMUR_LOG_ODDS_Q8 / (16 * LX_COST_PER_NAT);

    for (lx_word_end end = {0}; lx_running_next_end(search, &end);) {
        lx_hit hit = {end.word, start_of(search, end.junction.history),
                      lx_word_boundary(step, end.junction.phone), 0};
        const int32_t steps = (int32_t)(hit.end - hit.start);
        const int32_t lead = search->tree.full_toll - end.junction.cost;
        hit.log_odds_q8 = lx_log_odds_q8(odds, lead, (uint32_t)lx_max(steps, 0)) - doubt_q8;
        if (end.junction.history & AFTER_PAUSE && end.junction.phone == LX_SILENCE_PHONE) {
            hit.log_odds_q8 += ALONE_LOG_ODDS_Q8;
        }
        if (steps > 0 && lx_logistic(hit.log_odds_q8) >= threshold) {
            offer(keywords, &hit);
        }
    }
}

static bool has_rival(const lx_viterbi *search, const lx_hit *hit)
{
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        const lx_hit rival = {.start = start_of(search, token->history)};
        if (overlaps(hit, &rival)) {
            return true;
        }
    }
    return false;
}

bool lx_keywords_take(lx_keywords *keywords, const lx_viterbi *search, lx_hit *hit)
{
    if (keywords->count == 0) {
        /* It follows at a distance, so that it is still in the past when the clock wraps. */
        if ((int32_t)(search->steps - keywords->reported_end) > UINT16_MAX) {
            keywords->reported_end++;
        }
        return false;
    }
    if (keywords->count < LX_WAITING_HITS && has_rival(search, keywords->waiting)) {
        return false;
    }
    *hit = keywords->waiting[0];
    keywords->reported_end = hit->end;
    memmove(keywords->waiting, keywords->waiting + 1, --keywords->count * sizeof *hit);
    return true;
}
