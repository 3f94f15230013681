#include <string.h>

#include "../search/lx_doubt.h"
#include "lx_keywords.h"

#define JUNCTIONS     8
#define JUNCTION_BEAM (8 * LX_COST_PER_NAT)

/* Neighbouring words may share a sound, so this much overlap does not count. In steps. */
#define SHARED_STEPS 5

/* Where each part is checked: what a step may cost above the loop's for free, the doubt at which a
 * path is given up, and the longest pause inside a phrase, in steps. */
#define ALLOWANCE     LX_COST_PER_NAT
#define MOST_DOUBT    (45 * LX_COST_PER_NAT)
#define LONGEST_PAUSE 50u

/* The loop's best junctions. */
static size_t find_junctions(const lx_loop *loop, uint32_t step, lx_junction *junctions)
{
    const lx_cost *values = loop->values + 2u * loop->hmm->header->states;
    size_t count = 0;
    for (uint16_t phone = 0; phone < loop->hmm->header->phones; phone++) {
        if (values[phone] <= JUNCTION_BEAM) {
            const uint32_t start =
                lx_word_boundary(step, phone == LX_SILENCE_PHONE) % LX_AFTER_PAUSE;
            const uint32_t history = start | (phone == LX_SILENCE_PHONE ? LX_AFTER_PAUSE : 0);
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

static void drop_hopeless(lx_viterbi *search, const lx_loop *loop)
{
    const bool is_over = lx_loop_silent_for(loop) > LONGEST_PAUSE;
    for (lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        if (is_over || lx_doubt_of(token->mark) > MOST_DOUBT) {
            lx_running_drop(token);
        }
    }
}

void lx_keywords_advance(lx_judge *judge, lx_viterbi *search)
{
    const lx_loop *loop = &judge->acoustics->loop;
    const lx_cost *costs = judge->acoustics->costs;
    lx_junction junctions[JUNCTIONS];
    search->carries_marks = lx_judge_checks_parts(judge);
    if (lx_judge_checks_parts(judge)) {
        drop_hopeless(search, loop);
    }
    lx_running_step(search, costs, junctions, find_junctions(loop, search->steps, junctions));
    search->offset -= loop->lowest;
    if (lx_judge_checks_parts(judge)) {
        lx_doubt_step(search, costs, costs[LX_SILENCE_STATE], loop->lowest + ALLOWANCE);
    }
    lx_judge_step(judge);
}

void lx_keywords_step(lx_keywords *keywords, lx_viterbi *search, uint16_t threshold)
{
    const lx_judge *judge = &keywords->judge;
    lx_keywords_advance(&keywords->judge, search);
    for (lx_word_end end = {0}; lx_running_next_end(search, &end);) {
        lx_hit hit = lx_hit_of(search, &end);
        lx_features features;
        if ((int32_t)(hit.end - hit.start) > 0 &&
            lx_keyword_features(judge, search, &end, &features)) {
            hit.log_odds_q8 = lx_log_odds_q8(&judge->acoustics->scorer.model->keywords, &features);
            if (lx_confidence(hit.log_odds_q8) >= threshold) {
                offer(keywords, &hit);
            }
        }
    }
}

static bool has_rival(const lx_viterbi *search, const lx_hit *hit)
{
    for (const lx_token *token = search->tokens; token < search->tokens + search->count; token++) {
        const lx_hit rival = {.start = lx_keyword_start(search, token->history)};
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
