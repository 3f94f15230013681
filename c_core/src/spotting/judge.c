#include "../image/lx_container.h"
#include "../search/lx_confidence.h"
#include "../search/lx_doubt.h"
#include "lx_judge.h"

#define HOPELESS_LEAD (-25 * LX_COST_PER_NAT)
#define CLARITY_STEPS 8
#define MURMUR_STEPS  32

/* For images without odds of their own. These were fitted on words drawn at random, and then
 * raised by 2 nats: people mean to say their keywords. */
#define INTENT_LOG_ODDS_Q8 512
static const lx_odds whole_odds = {
    .bias_q8 = -1584 + INTENT_LOG_ODDS_Q8, .lead_q8 = 76, .length_q8 = 206};

/* A hit between two pauses cannot be part of a longer word. */
#define ALONE_LOG_ODDS_Q8 556

/* In a murmur of voices every state fits a little, and so does every word. A hit loses log odds
 * for each nat by which silence has lately cost less than this. */
#define CLEAR_SPEECH_Q4    (4 * LX_COST_PER_NAT * 16)
#define MURMUR_LOG_ODDS_Q8 512

const lx_regression *lx_keyword_odds(const lx_image *image)
{
    lx_reader section = lx_section(image, LX_TAG_KEYWORD_ODDS);
    const bool has_listener = lx_section(image, LX_TAG_LISTENING).at != NULL; /* for lx_recent */
    return LX_HAS_NEURAL && has_listener ? lx_read(&section, 1, sizeof(lx_regression)) : NULL;
}

void lx_judge_step(lx_judge *judge, const lx_loop *loop, const lx_cost *costs)
{
    judge->clarity_q4 += (16 * costs[LX_SILENCE_STATE] - judge->clarity_q4) / CLARITY_STEPS;
    judge->murmur_q4 += (16 * loop->lowest - judge->murmur_q4) / MURMUR_STEPS;
}

static lx_hit hit_of(const lx_viterbi *search, const lx_word_end *end)
{
    return (lx_hit){end->word, lx_keyword_start(search, end->junction.history),
                    lx_word_boundary(search->steps - 1, end->junction.phone), LX_HOPELESS_Q8};
}

/* A node's phones from the root: at each level, the nodes are one run. */
static uint32_t depth_of(const lx_tree *tree, uint32_t node)
{
    uint32_t depth = 0;
    for (uint32_t first = 0; first <= node; depth++) {
        while (first < tree->count && lx_is_leaf(tree, first)) {
            first++;
        }
        first = first < tree->count ? lx_first_child(tree, first) : UINT32_MAX;
    }
    return depth - 1 - lx_is_leaf(tree, node);
}

bool lx_keyword_terms(const lx_judge *judge, const lx_viterbi *search, const lx_word_end *end,
                      int32_t terms_q8[LX_CONFIDENCE_TERMS])
{
    const lx_token *token = &search->tokens[end->token];
    const int32_t lead = lx_lead_of(search, end);
    const int32_t steps = (int32_t)(search->steps - hit_of(search, end).start);
    if (lead < HOPELESS_LEAD || steps <= 0) {
        return false;
    }
    const lx_recent *recent = judge->recent;
    const uint32_t age = lx_at_most((uint32_t)steps, LX_OLDEST_ONSET);
    const lx_onset onset = lx_recent_onset(recent, age);
    const uint32_t phones = depth_of(&search->tree, lx_token_node(token));
    terms_q8[0] = lx_per_step_q8(lead, 4);
    terms_q8[1] = lx_compressed_q8(lx_doubt_of(token->mark));
    terms_q8[2] = lx_log2_q8((uint32_t)steps);
    terms_q8[3] = lx_log2_q8(phones + !phones);
    terms_q8[4] = lx_per_step_q8(lead, phones + !phones);
    terms_q8[5] = lx_per_step_q8(recent->evidence - onset.evidence, age);
    terms_q8[6] = end->junction.history & LX_AFTER_PAUSE ? 256 : 0;
    terms_q8[7] = end->junction.phone == LX_SILENCE_PHONE ? 256 : 0;
    terms_q8[8] = lx_compressed_q8(onset.earlier);
    terms_q8[9] = lx_lead_in_octaves_q8(onset.lead);
    terms_q8[10] = lx_contrast_in_octaves_q8(onset.contrast);
    terms_q8[11] = lx_contrast_in_octaves_q8(onset.peak - lx_recent_peak_ahead(recent));
    terms_q8[12] = lx_compressed_q8(onset.chatter * LX_COST_PER_NAT);
    terms_q8[13] = lx_per_step_q8(judge->murmur_q4, 16);
    terms_q8[14] = lx_per_step_q8(lx_doubt_of(token->mark), 4);
    return true;
}

static int32_t as_a_whole_q8(const lx_judge *judge, const lx_word_end *end, int32_t lead,
                             uint32_t steps)
{
    const int32_t unclear_q4 = lx_max(CLEAR_SPEECH_Q4 - judge->clarity_q4, 0);
    const bool is_alone =
        end->junction.history & LX_AFTER_PAUSE && end->junction.phone == LX_SILENCE_PHONE;
    return lx_log_odds_q8(whole_odds, lead, steps) + (is_alone ? ALONE_LOG_ODDS_Q8 : 0) -
           unclear_q4 * MURMUR_LOG_ODDS_Q8 / (16 * LX_COST_PER_NAT);
}

lx_hit lx_judge_keyword(const lx_judge *judge, const lx_viterbi *search, const lx_word_end *end)
{
    lx_hit hit = hit_of(search, end);
    int32_t terms_q8[LX_CONFIDENCE_TERMS];
    if (!LX_HAS_NEURAL || !judge->odds) {
        const uint32_t steps = (uint32_t)lx_max((int32_t)(hit.end - hit.start), 0);
        hit.log_odds_q8 = as_a_whole_q8(judge, end, lx_lead_of(search, end), steps);
    } else if (lx_keyword_terms(judge, search, end, terms_q8)) {
        hit.log_odds_q8 = lx_regress_q8(judge->odds, terms_q8);
    }
    return hit;
}
