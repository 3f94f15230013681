/* What an utterance was: an entry, other speech, or nothing. */
#include "lx_recognizer.h"

/* A step lies midway between the middles of its frames, which are 25 ms long. */
#define FIRST_STEP_MS 8u

#define MORE_LIKELY_THAN_NOT 500

/* Distant talk and music gather evidence too, but slowly. */
static bool is_clear_speech(const lx_recognizer *r)
{
    const int32_t steps = (int32_t)r->loop.speech_steps + 1;
    return lx_has_speech(r) &&
           lx_loop_evidence(&r->loop) / steps >= r->model.settings->least_clarity;
}

/* A listener's confidence weighs the clarity with all else. */
bool lx_may_be_an_entry(const lx_recognizer *r)
{
    return lx_checks_parts(r) ? lx_has_speech(r) : is_clear_speech(r);
}

static uint32_t milliseconds(const lx_recognizer *r, uint32_t step)
{
    return (r->began + step) * 10u * r->model.hmm.header->frames_per_step + FIRST_STEP_MS;
}

static void look_again(lx_recognizer *r)
{
    if (lx_search_of(r) == LX_SEARCH_TWO_PASS) {
        lx_two_pass_propose(&r->two_pass, &r->rescore, &r->model, r->search.enabled);
        r->first_pass_operations = r->two_pass.preselect.operations;
    } else {
        r->rescore.count = lx_groups_widen(&r->model.groups, &r->search, r->rescore.leaves);
        r->first_pass_operations = r->search.operations;
        r->search.capacity = r->max_active;
    }
    lx_rescore_run(&r->rescore, &r->scorer, &r->search, r->costs);
}

static uint16_t confidence_of(const lx_recognizer *r)
{
    const lx_listening *listening = r->model.listening;
    if (!r->listener) {
        return lx_whole_confidence(&r->fit, r->model.settings, 0);
    }
    if (lx_checks_parts(r)) {
        return lx_confidence(&r->fit, &listening->odds);
    }
    const uint32_t enabled = r->listener->menu.count;
    const int64_t doublings_q8 = lx_log2_q8(enabled + !enabled) - lx_log2_q8(r->image.word_count);
    return lx_whole_confidence(&r->fit, r->model.settings,
                               (listening->list_weight_q12 * doublings_q8) >> 12);
}

void lx_decide(lx_recognizer *r, lx_result *result)
{
    *result = (lx_result){.status = is_clear_speech(r) ? LX_UNKNOWN : LX_SILENCE};
    if (lx_search_of(r) != LX_SEARCH_DIRECT) {
        look_again(r);
    }
    lx_path winner;
    if (!lx_viterbi_winner(&r->search, &winner)) {
        return;
    }
    r->fit = (lx_fit){.misfit = winner.cost - r->loop.cost,
                      .margin = lx_viterbi_margin(&r->search, &winner),
                      .evidence = lx_loop_evidence(&r->loop),
                      .loop_cost = r->loop.cost,
                      .speech_steps = r->loop.speech_steps,
                      .all_speech_steps = r->loop.speech_steps};
    if (lx_checks_parts(r)) {
        lx_listener_judge(r->listener, &r->search, &winner, &r->fit);
    }
    const uint16_t confidence = lx_may_be_an_entry(r) ? confidence_of(r) : 0;
    if (confidence >= r->threshold) {
        result->status = LX_WORD;
        result->index = lx_leaf_word(r->search.tree.nodes[winner.leaf]);
        result->word = lx_word(&r->image, result->index);
    }
    if (lx_may_be_an_entry(r) && result->status != LX_SILENCE) {
        result->confidence = confidence;
        result->start_ms = milliseconds(r, winner.start);
        /* A word's last state lingers into the silence, so its final step does not count. */
        const bool lingers = winner.end > winner.start + 1;
        result->end_ms = milliseconds(r, lingers ? winner.end - 1u : winner.end);
    }
    /* Not by the user's threshold, on which no confidence may depend. */
    if (r->listener && confidence >= MORE_LIKELY_THAN_NOT) {
        lx_recent_forget_speech(&r->listener->recent, r->search.steps - winner.start);
    }
}
