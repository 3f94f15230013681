#include "../search/lx_doubt.h"
#include "lx_judge.h"

#define HOPELESS_LEAD   (-25 * LX_COST_PER_NAT)
#define CLARITY_STEPS   8
#define MURMUR_STEPS    32
#define CLEAR_SPEECH_Q4 (4 * LX_COST_PER_NAT * 16)

void lx_judge_step(lx_judge *judge)
{
    const lx_acoustics *a = judge->acoustics;
    judge->clarity_q4 += (16 * a->costs[LX_SILENCE_STATE] - judge->clarity_q4) / CLARITY_STEPS;
    judge->murmur_q4 += (16 * a->loop.lowest - judge->murmur_q4) / MURMUR_STEPS;
}

lx_hit lx_hit_of(const lx_viterbi *search, const lx_word_end *end)
{
    return (lx_hit){end->word, lx_keyword_start(search, end->junction.history),
                    lx_word_boundary(search->steps - 1, end->junction.phone == LX_SILENCE_PHONE),
                    LX_HOPELESS_Q8};
}

static void describe_parts(const lx_judge *judge, const lx_viterbi *search, const lx_word_end *end,
                           uint32_t steps, int16_t *q8)
{
    const lx_token *token = &search->tokens[end->token];
    const lx_recent *recent = judge->acoustics->recent;
    const uint32_t age = lx_at_most(steps, LX_OLDEST_ONSET);
    const lx_onset onset = lx_recent_onset(recent, age);
    const uint32_t phones = lx_length_of(&search->tree, lx_token_node(token)).phones;
    q8[LX_FEATURE_DOUBT] = lx_compressed_q8(lx_doubt_of(token->mark));
    q8[LX_FEATURE_LINEAR_DOUBT] = lx_nats_for_each_q8(lx_doubt_of(token->mark), 4);
    q8[LX_FEATURE_PHONES] = lx_doublings_q8(phones);
    q8[LX_FEATURE_LEAD_PER_PHONE] = lx_nats_for_each_q8(lx_lead_of(search, end), phones);
    q8[LX_FEATURE_CLARITY] = lx_nats_for_each_q8(recent->evidence - onset.evidence, age);
    q8[LX_FEATURE_EARLIER] = lx_compressed_q8(onset.earlier);
    q8[LX_FEATURE_LOUDER] = lx_lead_in_octaves_q8(onset.lead);
    q8[LX_FEATURE_CONTRAST] = lx_octaves_q8(onset.contrast);
    q8[LX_FEATURE_FALL] = lx_octaves_q8(onset.peak - lx_recent_peak_ahead(recent));
    q8[LX_FEATURE_CHATTER] = lx_compressed_q8(onset.chatter * LX_COST_PER_NAT);
    q8[LX_FEATURE_MURMUR] = lx_nats_for_each_q8(judge->murmur_q4, 16);
}

bool lx_keyword_features(const lx_judge *judge, const lx_viterbi *search, const lx_word_end *end,
                         lx_features *features)
{
    const int32_t lead = lx_lead_of(search, end);
    const int32_t steps = (int32_t)(search->steps - lx_hit_of(search, end).start);
    if (steps <= 0 || (lx_judge_checks_parts(judge) && lead < HOPELESS_LEAD)) {
        return false;
    }
    const bool is_after_pause = end->junction.history & LX_AFTER_PAUSE;
    const bool is_before_pause = end->junction.phone == LX_SILENCE_PHONE;
    *features = (lx_features){{0}};
    int16_t *const q8 = features->q8;
    q8[LX_FEATURE_LEAD] = lx_nats_for_each_q8(lead, 4);
    q8[LX_FEATURE_HIT_STEPS] = lx_doublings_q8((uint32_t)steps);
    q8[LX_FEATURE_AFTER_PAUSE] = is_after_pause ? 256 : 0;
    q8[LX_FEATURE_BEFORE_PAUSE] = is_before_pause ? 256 : 0;
    q8[LX_FEATURE_ALONE] = is_after_pause && is_before_pause ? 256 : 0;
    q8[LX_FEATURE_BLUR] = lx_nats_for_each_q8(lx_max(CLEAR_SPEECH_Q4 - judge->clarity_q4, 0), 16);
    if (lx_judge_checks_parts(judge)) {
        describe_parts(judge, search, end, (uint32_t)steps, q8);
    }
    return true;
}
