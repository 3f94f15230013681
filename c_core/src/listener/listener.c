/* The listener's states, and the way of a step through them. */
#include "../image/lx_words.h"
#include "../lx_recognizer.h"

#define LONGEST_WINDOW (1 << 30) /* steps */

static bool needs_waking(const lx_recognizer *r)
{
    return lx_wake_of(r) && r->is_stream;
}

static bool is_woken(const lx_recognizer *r)
{
    return lx_wake_of(r) && r->window != LX_NOT_WOKEN;
}

static lx_listener_state awaiting(const lx_recognizer *r)
{
    return needs_waking(r) && !is_woken(r) ? LX_AWAITING_WAKE : LX_AWAITING_SPEECH;
}

/* Lets go of the voice, and starts the phone loop from silence. */
static void start_utterance(lx_recognizer *r)
{
    lx_loop_start(&r->acoustics.loop);
    lx_recent_start_utterance(r->acoustics.recent);
    r->acoustics.scorer.voice = 0;
    lx_paths_start(r);
}

void lx_enter(lx_recognizer *r, lx_listener_state state)
{
    const lx_listener_state left = r->state;
    r->state = state;
    if (state == left) {
        return;
    }
    if (state == LX_MUTED && r->acoustics.is_open) {
        lx_acoustics_interrupt(&r->acoustics);
        if (lx_wake_of(r)) {
            lx_wake_start(r->wake);
        }
    } else if (state == LX_AWAITING_WAKE || state == LX_AWAITING_SPEECH) {
        if (left == LX_DONE) {
            start_utterance(r);
        } else if (left != LX_ASLEEP) {
            lx_paths_start(r); /* in the same breath: the voice and the phone loop go on */
        }
    }
}

void lx_open_stream(lx_recognizer *r)
{
    if (!lx_acoustics_open(&r->acoustics)) {
        return;
    }
    r->is_stream = false;
    if (lx_wake_of(r)) {
        lx_wake_start(r->wake);
    }
    if (lx_sentences_of(r)) {
        r->sentences->is_holding = false;
    }
}

void lx_close_stream(lx_recognizer *r)
{
    r->acoustics.is_open = false;
    r->window = LX_NOT_WOKEN;
    lx_enter(r, r->state == LX_MUTED ? LX_MUTED : LX_DONE);
}

/* The window is over: the next entry needs a wake phrase again. */
static void close_window(lx_recognizer *r)
{
    if (is_woken(r)) {
        r->window = LX_NOT_WOKEN;
        lx_wake_rest(r->wake);
    }
    if (needs_waking(r) && (r->state == LX_AWAITING_SPEECH || r->state == LX_IN_SPEECH)) {
        lx_enter(r, LX_AWAITING_WAKE);
    }
}

void lx_wake(lx_recognizer *r, uint32_t milliseconds)
{
    const uint32_t step_ms = 10u * r->model.hmm.header->frames_per_step;
    if (milliseconds == 0) {
        close_window(r);
    } else if (lx_wake_of(r)) {
        r->window = (int32_t)lx_at_most((milliseconds - 1) / step_ms + 1, LONGEST_WINDOW);
        /* What was said before is not for the device, and must not hide the voice that is. */
        if (r->state == LX_AWAITING_WAKE || r->state == LX_ASLEEP) {
            lx_enter(r, LX_DONE);
        }
    }
}

void lx_mute(lx_recognizer *r, bool is_muted)
{
    if (is_muted || r->state == LX_MUTED) {
        lx_enter(r, is_muted ? LX_MUTED : LX_DONE);
    }
}

static bool has_paused(const lx_recognizer *r)
{
    return lx_loop_silent_for(&r->acoustics.loop) >= r->model.settings->closing_silence;
}

/* Until someone speaks, start afresh at plainly silent steps, so that clicks do not add up.
 * The search never stops, so a weak first consonant is in it before speech is certain. */
static bool is_idle(const lx_recognizer *r)
{
    return !lx_has_speech(r) && r->acoustics.costs[LX_SILENCE_STATE] == 0 && has_paused(r);
}

/* A change of menu waits for the utterance to end, unless a new voice would go unheard. */
static bool needs_new_menu(const lx_recognizer *r)
{
    const bool has_own_tree = r->menu.tree.nodes != r->model.tree.nodes;
    return r->menu.has_changed &&
           (r->steps == 0 ||
            (has_own_tree && -lx_recent_fall(r->acoustics.recent) > r->model.listening->rise));
}

/* A grammar has words for any babble, so silence is favoured wherever the sound may be babble. */
static void discount_babble(lx_recognizer *r)
{
    const lx_grammar_header *header = r->sentences->grammar.header;
    if (!header->above_murmur || !lx_recent_stands_out(r->acoustics.recent, header->above_murmur)) {
        lx_cost *silence = &r->acoustics.costs[LX_SILENCE_STATE];
        *silence = (lx_cost)lx_max(*silence - header->murmur, 0);
    }
}

static void search_vocabulary(lx_recognizer *r, const uint8_t *observation)
{
    if (lx_sentences_of(r)) {
        discount_babble(r);
    }
    if (is_idle(r) || needs_new_menu(r)) {
        lx_enter(r, LX_DONE);
        lx_enter(r, LX_AWAITING_SPEECH);
    }
    lx_acoustics_advance(&r->acoustics);
    lx_paths_step(r, observation);
    if (lx_has_speech(r)) {
        lx_enter(r, LX_IN_SPEECH);
    }
}

/* The vocabulary's search begins where the wake phrase ends. That end is uncertain, so each
 * candidate competes with the paths that began at earlier ones, as if both were one search. */
static void follow_wake_phrase(lx_recognizer *r, lx_wake_search *wake)
{
    const lx_viterbi *search = &r->search;
    const int32_t root =
        r->acoustics.loop.cost - search->tree.full_toll - (wake->lead - wake->base_lead);
    const int32_t behind = root - search->offset - search->best.cost;
    if (r->state != LX_AWAITING_WAKE && behind > 0) {
        r->trail.offered_restart = (uint16_t)lx_min(behind, LX_MAX_BEAM);
        return;
    }
    lx_enter(r, LX_AWAITING_WAKE);
    lx_enter(r, LX_AWAITING_SPEECH);
    lx_recent_note_wake(r->acoustics.recent, wake->search.steps - wake->hit.start);
    wake->base_lead = wake->lead;
    r->window = lx_max(r->window, wake->phrases.header->window);
}

lx_step_outcome lx_take_step(lx_recognizer *r, const uint8_t *observation)
{
    lx_acoustics *const a = &r->acoustics;
    lx_menu_read(&r->menu, &r->search);
    if (r->state != LX_IN_SPEECH) {
        lx_enter(r, awaiting(r));
    }
    if (r->steps >= LX_MAX_STEPS) {
        return LX_STEP_REFUSED;
    }
    lx_acoustics_score(a, observation);
    const bool awaits_wake = LX_HAS_MORE_THAN_LISTS && r->state == LX_AWAITING_WAKE;
    if (awaits_wake) {
        lx_loop_forget(&a->loop);
        lx_recent_forget_totals(a->recent);
        if (has_paused(r)) {
            lx_recent_start_utterance(a->recent);
        }
        lx_acoustics_advance(a);
    } else {
        search_vocabulary(r, observation);
    }
    a->scorer.voice = lx_recent_voice(a->recent);
    if (!needs_waking(r)) {
        return LX_STEP_TAKEN;
    }
    r->window -= is_woken(r);
    if (!lx_wake_step(r->wake, !awaits_wake)) {
        return LX_STEP_TAKEN;
    }
    follow_wake_phrase(r, r->wake);
    return awaits_wake ? LX_STEP_WOKE : LX_STEP_TAKEN;
}

static void report_wake_phrase(const lx_recognizer *r, lx_result *result)
{
    const lx_wake_search *wake = r->wake;
    const uint32_t now = wake->search.steps;
    *result = (lx_result){LX_WAKE,
                          lx_spelling(wake->phrases.spellings, wake->hit.word),
                          wake->hit.word,
                          lx_confidence(wake->hit.log_odds_q8),
                          lx_milliseconds(r, (uint32_t)lx_max((int32_t)(now - wake->hit.start), 0)),
                          lx_milliseconds(r, (uint32_t)lx_max((int32_t)(now - wake->hit.end), 0))};
}

/* An entry that began in time may go on. */
static bool is_too_late(const lx_recognizer *r)
{
    return is_woken(r) && (int32_t)lx_age_of_best_path(r) < -r->window;
}

static bool has_result(lx_recognizer *r, lx_result *result)
{
    if (is_too_late(r)) {
        close_window(r);
        *result = (lx_result){.status = LX_SILENCE};
        return true;
    }
    const lx_endpoint endpoint = r->state == LX_AWAITING_WAKE ? LX_GOES_ON : lx_endpoint_of(r);
    if (endpoint == LX_GOES_ON) {
        return false;
    }
    lx_enter(r, LX_DONE);
    if (!lx_may_be_an_entry(r)) {
        return false;
    }
    lx_decide(r, endpoint, result);
    if (result->status == LX_WORD) {
        close_window(r);
    }
    return result->status != LX_SILENCE;
}

static bool may_sleep(const lx_recognizer *r)
{
    return r->state == LX_ASLEEP || (r->state != LX_IN_SPEECH && r->state != LX_DONE &&
                                     !is_woken(r) && lx_loop_silent_for(&r->acoustics.loop) > 0);
}

bool lx_listen(lx_recognizer *r, const int16_t **samples, size_t *count, lx_result *result)
{
    lx_acoustics *const a = &r->acoustics;
    lx_open_stream(r);
    r->is_stream = true;
    if (lx_sentences_of(r)) {
        r->sentences->is_holding = false;
    }
    if (r->state == LX_MUTED) {
        lx_acoustics_ignore(a, samples, count);
        return false;
    }
    for (const uint8_t *seen;
         (seen = lx_acoustics_next(a, samples, count, may_sleep(r))) != NULL;) {
        const lx_step_outcome outcome = lx_take_step(r, seen);
        if (LX_HAS_MORE_THAN_LISTS && outcome == LX_STEP_WOKE) {
            report_wake_phrase(r, result);
            return true;
        }
        if (has_result(r, result)) {
            return true;
        }
    }
    if (lx_acoustics_is_asleep(a) && may_sleep(r)) {
        lx_enter(r, LX_ASLEEP);
    }
    return false;
}

/* A grammar would take the noise after a sentence for more words. So in a clip too, a sentence
 * ends where it would in a stream, and the strongest is the result. */
static void hold_finished_sentence(lx_recognizer *r, lx_sentences *sentences)
{
    if (lx_endpoint_of(r) == LX_FINISHED && !lx_is_amid_sentence(r)) {
        lx_result result;
        lx_decide(r, LX_FINISHED, &result);
        sentences->held = result;
        sentences->is_holding = sentences->reading_count > 0;
        lx_enter(r, LX_DONE);
    }
}

int lx_feed(lx_recognizer *r, const int16_t *samples, size_t count)
{
    lx_acoustics *const a = &r->acoustics;
    lx_open_stream(r);
    if (r->state == LX_MUTED) {
        lx_acoustics_ignore(a, &samples, &count);
    }
    for (const uint8_t *seen; (seen = lx_acoustics_next(a, &samples, &count, false)) != NULL;) {
        if (lx_take_step(r, seen) == LX_STEP_REFUSED) {
            return LX_ERR_TOO_LONG;
        }
        if (lx_sentences_of(r) && r->state == LX_IN_SPEECH) {
            hold_finished_sentence(r, r->sentences);
        }
    }
    return 0;
}

void lx_finish(lx_recognizer *r, lx_result *result)
{
    lx_open_stream(r);
    *result = (lx_result){.status = LX_SILENCE};
    if (r->state == LX_MUTED) {
        lx_close_stream(r);
        return;
    }
    if (r->state != LX_IN_SPEECH) {
        lx_enter(r, awaiting(r));
    }
    bool has_woken = false;
    for (const uint8_t *seen; (seen = lx_acoustics_drain(&r->acoustics)) != NULL;) {
        has_woken |= lx_take_step(r, seen) == LX_STEP_WOKE;
    }
    if (LX_HAS_MORE_THAN_LISTS && has_woken) {
        report_wake_phrase(r, result);
    } else if (r->state != LX_AWAITING_WAKE && !is_too_late(r)) {
        lx_decide(r, LX_FINISHED, result);
    }
    lx_close_stream(r);
}
