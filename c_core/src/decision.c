/* What an utterance was: an entry, other speech, or nothing. */
#include "lx_recognizer.h"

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

static bool find_winner(lx_recognizer *r, lx_path *winner, int32_t *margin)
{
    lx_sentences *const sentences = lx_sentences_of(r);
    if (sentences) {
        return lx_sentences_winner(sentences, &r->search, &r->image, r->loop.silence_cost, winner,
                                   margin);
    }
    const bool is_found = lx_viterbi_winner(&r->search, winner);
    *margin = is_found ? lx_viterbi_margin(&r->search, winner) : 0;
    return is_found;
}

static void name_winner(const lx_recognizer *r, const lx_path *winner, lx_result *result)
{
    const lx_sentences *sentences = lx_sentences_of(r);
    result->status = LX_WORD;
    if (sentences) {
        result->index = sentences->intent;
        result->word = sentences->nearest.words;
        return;
    }
    result->index = lx_leaf_word(*lx_node_at(&r->search, winner->leaf));
    result->word = lx_is_added(&r->search, winner->leaf)
                       ? r->search.added->entries[result->index - r->image.word_count].spelling
                       : lx_word(&r->image, result->index);
}

/* Speech that finished no sentence. */
static void give_times_of_speech(const lx_recognizer *r, lx_result *result)
{
    const uint32_t start = lx_token_start(&r->search, &r->search.best);
    const uint32_t end =
        r->search.steps - lx_at_most(lx_loop_silent_for(&r->loop), r->search.steps);
    result->start_ms = lx_milliseconds(r, r->began + lx_at_most(start, end));
    result->end_ms = lx_milliseconds(r, r->began + end);
}

void lx_decide(lx_recognizer *r, lx_result *result)
{
    *result = (lx_result){.status = is_clear_speech(r) ? LX_UNKNOWN : LX_SILENCE};
    if (lx_search_of(r) != LX_SEARCH_DIRECT) {
        look_again(r);
    }
    lx_path winner;
    int32_t margin;
    if (!find_winner(r, &winner, &margin)) {
        if (lx_sentences_of(r) && lx_sentences_of(r)->is_holding) {
            *result = lx_sentences_of(r)->held;
        } else if (lx_sentences_of(r) && result->status == LX_UNKNOWN) {
            give_times_of_speech(r, result);
        }
        return;
    }
    r->fit = (lx_fit){.misfit = winner.cost - r->loop.cost,
                      .margin = margin,
                      .evidence = lx_loop_evidence(&r->loop),
                      .loop_cost = r->loop.cost,
                      .speech_steps = r->loop.speech_steps,
                      .all_speech_steps = r->loop.speech_steps};
    if (lx_checks_parts(r)) {
        lx_listener_judge(r->listener, &r->search, &winner, &r->fit);
    }
    if (r->listener) {
        winner.end = lx_audible_end(r->listener, &winner, r->clock - r->began);
    }
    const uint16_t confidence = lx_may_be_an_entry(r) ? confidence_of(r) : 0;
    if (confidence >= r->threshold) {
        name_winner(r, &winner, result);
    }
    if (lx_may_be_an_entry(r) && result->status != LX_SILENCE) {
        result->confidence = confidence;
        result->start_ms = lx_milliseconds(r, r->began + winner.start);
        /* A word's last state lingers into the silence, so its final step does not count. */
        const bool lingers = winner.end > winner.start + 1;
        result->end_ms = lx_milliseconds(r, r->began + winner.end - lingers);
    }
    /* Not by the user's threshold, on which no confidence may depend. */
    if (r->listener && confidence >= MORE_LIKELY_THAN_NOT) {
        lx_recent_forget_speech(&r->listener->recent, r->search.steps - winner.start);
    }
}
