/* Takes the stages through each step, and decides when an utterance is over. */
#include "base/lx_fixed.h"
#include "lx_recognizer.h"

/* Without a listener, a phrase gets time to go on only while it is this close to the best path. */
#define PAUSE_SLACK (2 * LX_COST_PER_NAT)

static bool has_new_menu(const lx_recognizer *r)
{
    return lx_checks_parts(r) && r->listener->menu.has_changed && !lx_sentences_of(r);
}

void lx_start_utterance(lx_recognizer *r)
{
    lx_loop_start(&r->loop);
    if (r->listener) {
        lx_recent_start_utterance(&r->listener->recent);
        r->scorer.voice = 0;
    }
    lx_start_in_same_breath(r);
}

void lx_start_in_same_breath(lx_recognizer *r)
{
    lx_listener *const listener = r->listener;
    lx_loop_forget(&r->loop);
    if (listener) {
        lx_listener_start(listener);
    }
    if (has_new_menu(r)) {
        lx_menu_apply(&listener->menu, &r->search, r->model.tree);
    }
    lx_viterbi_start(&r->search, listener ? listener->menu.tree : r->model.tree);
    if (lx_search_of(r) == LX_SEARCH_GROUPS) {
        const uint32_t narrow = r->max_active / r->model.groups.header->narrowing;
        r->search.capacity = narrow < LX_MIN_ACTIVE ? LX_MIN_ACTIVE : narrow;
    }
    lx_rescore_start(&r->rescore);
    r->began = r->clock;
    r->phase = LX_UNDER_WAY;
}

void lx_recognizer_open_stream(lx_recognizer *r)
{
    if (r->phase == LX_STREAM_OVER) {
        if (r->listener) {
            lx_recent_reset(&r->listener->recent, lx_look_ahead(&r->model));
        }
        if (r->listener && r->listener->sleep) {
            lx_sleep_reset(r->listener->sleep);
        }
        if (lx_wake_of(r)) {
            lx_wake_start(lx_wake_of(r), &r->listener->recent);
        }
        if (lx_sentences_of(r)) {
            lx_sentences_of(r)->is_holding = false;
        }
        lx_scorer_reset(&r->scorer);
        r->clock = 0;
        lx_start_utterance(r);
    }
}

/* Until someone speaks, start afresh at plainly silent steps, so that clicks do not add up.
 * The search never stops, so a weak first consonant is in it before speech is certain. */
static bool is_idle(const lx_recognizer *r)
{
    return !lx_has_speech(r) && r->costs[LX_SILENCE_STATE] == 0 &&
           lx_loop_silent_for(&r->loop) >= r->model.settings->closing_silence;
}

/* A change of menu waits for the utterance to end, unless a new voice would go unheard. */
static bool needs_new_menu(const lx_recognizer *r)
{
    const lx_listener *listener = r->listener;
    return has_new_menu(r) &&
           (r->clock == r->began || (listener->menu.tree.nodes != r->model.tree.nodes &&
                                     lx_recent_rises(&listener->recent, listener->settings->rise)));
}

static void search_step(lx_recognizer *r, const uint8_t *observation)
{
    const lx_search_kind kind = lx_search_of(r);
    if (r->listener) {
        lx_recent_step(&r->listener->recent, &r->loop, r->costs, 0);
    }
    const bool kept =
        kind != LX_SEARCH_DIRECT && lx_rescore_keep(&r->rescore, &r->model, observation, r->costs);
    if (kind != LX_SEARCH_TWO_PASS) {
        lx_viterbi_step(&r->search, r->costs);
    } else if (kept) {
        lx_scorer_estimate(&r->scorer, r->costs, &r->two_pass.estimates[r->rescore.steps - 1]);
    }
}

/* A grammar has words for any babble, so silence is favoured wherever the sound may be that. */
static void discount_murmur(lx_recognizer *r)
{
    const lx_grammar_header *header = lx_sentences_of(r)->grammar.header;
    if (!header->above_murmur ||
        !lx_recent_stands_out(&r->listener->recent, header->above_murmur)) {
        lx_cost *silence = &r->costs[LX_SILENCE_STATE];
        *silence = (lx_cost)lx_max(*silence - header->murmur, 0);
    }
}

bool lx_recognizer_step(lx_recognizer *r, const uint8_t *observation)
{
    if (r->listener) {
        lx_menu_read(&r->listener->menu, r->search.enabled, r->image.word_count);
    }
    if (r->phase == LX_UTTERANCE_OVER) {
        lx_start_utterance(r);
    }
    if (r->clock - r->began >= LX_MAX_STEPS) {
        return false;
    }
    lx_scorer_costs(&r->scorer, observation, r->costs);
    if (lx_sentences_of(r) && !lx_awaits_wake_phrase(r)) {
        discount_murmur(r);
    }
    if (!lx_awaits_wake_phrase(r) && (is_idle(r) || needs_new_menu(r))) {
        lx_start_utterance(r);
    }
    lx_loop_step(&r->loop, r->costs);
    if (lx_awaits_wake_phrase(r)) {
        lx_recent_step(&r->listener->recent, &r->loop, r->costs, 0);
    } else if (lx_checks_parts(r)) {
        lx_listener_step(r->listener, &r->search, &r->loop, r->costs);
    } else {
        search_step(r, observation);
    }
    if (r->listener) {
        r->scorer.voice = lx_recent_voice(&r->listener->recent);
    }
    r->clock++;
    if (lx_uses_wake_phrases(r)) {
        lx_listen_for_wake(r);
    }
    return true;
}

bool lx_has_finished(const lx_recognizer *r)
{
    const lx_settings *settings = r->model.settings;
    if (!lx_has_speech(r)) {
        return false;
    }
    const uint32_t silent_for = lx_checks_parts(r)
                                    ? lx_listener_silent_for(r->listener, &r->search, &r->loop)
                                    : lx_loop_silent_for(&r->loop);
    if (silent_for < settings->closing_silence) {
        return false;
    }
    if (lx_checks_parts(r)) {
        return !lx_listener_waits(r->listener, &r->search, settings, silent_for);
    }
    if (r->listener && lx_listener_has_faded(r->listener, settings->longest_pause)) {
        return true;
    }
    /* Preselection alone cannot tell whether a phrase is under way. */
    return silent_for >= settings->longest_pause ||
           !(lx_search_of(r) == LX_SEARCH_TWO_PASS || lx_viterbi_pausing(&r->search, PAUSE_SLACK));
}

/* A radio may have used up the time, so a path that began lately gets some of its own. */
static bool is_too_long(const lx_recognizer *r)
{
    const uint32_t steps = r->clock - r->began, longest = r->model.settings->longest_utterance;
    const bool is_young =
        lx_checks_parts(r) && steps - lx_token_start(&r->search, &r->search.best) < longest / 5;
    return steps >= (is_young ? lx_at_most(longest + longest / 5, LX_MAX_STEPS) : longest);
}

bool lx_has_ended(const lx_recognizer *r)
{
    return lx_has_finished(r) || is_too_long(r);
}
