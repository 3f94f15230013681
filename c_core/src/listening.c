/* What only a stream has: sleep while nothing happens, and a wake phrase before each entry. */
#include "image/lx_words.h"
#include "lx_recognizer.h"

static lx_sleep *sleep_of(const lx_recognizer *r)
{
    return r->listener && LX_HAS_NEURAL ? r->listener->sleep : NULL;
}

static bool may_sleep(const lx_recognizer *r)
{
    const lx_wake_search *wake = lx_wake_of(r);
    return !lx_has_speech(r) && lx_loop_silent_for(&r->loop) > 0 && !(wake && wake->is_awake);
}

static void sleep_through_step(lx_recognizer *r)
{
    lx_recent_skip(&r->listener->recent);
    r->scorer.next_level++;
    r->began++;
    r->clock++;
}

const uint8_t *lx_observe(lx_recognizer *r, const int16_t **samples, size_t *count, bool is_stream)
{
    lx_sleep *const sleep = sleep_of(r);
    const uint8_t *seen = NULL;
    if (!sleep) {
        return lx_scorer_observe(&r->scorer, samples, count);
    }
    while (!seen) {
        lx_sleep_verdict verdict = LX_SLEEP_PASS;
        if (!lx_sleep_replay(sleep, r->scorer.frames_q8)) {
            if (!lx_scorer_gather(&r->scorer, samples, count)) {
                return NULL;
            }
            verdict = lx_sleep_watch(sleep, r->scorer.frames_q8, is_stream && may_sleep(r));
        }
        if (verdict == LX_SLEEP_SKIP) {
            sleep_through_step(r);
        }
        seen = verdict == LX_SLEEP_PASS ? lx_scorer_take_step(&r->scorer) : NULL;
    }
    return seen;
}

void lx_catch_up(lx_recognizer *r)
{
    lx_sleep *const sleep = sleep_of(r);
    while (sleep && lx_sleep_give_back(sleep, r->scorer.frames_q8)) {
        const uint8_t *seen = lx_scorer_take_step(&r->scorer);
        if (seen) {
            lx_recognizer_step(r, seen);
        }
    }
}

/* The list's search begins where the wake phrase ends. That end is uncertain, so each candidate
 * competes with the paths that began at earlier ones, as if both were one search. */
static void follow_wake_phrase(lx_recognizer *r, lx_wake_search *wake)
{
    const lx_viterbi *search = &r->search;
    const int32_t root = r->loop.cost - search->tree.full_toll - (wake->lead - wake->base_lead);
    const int32_t behind = root - search->offset - search->best.cost;
    if (wake->is_awake && behind > 0) {
        r->listener->offered_restart = (uint16_t)lx_min(behind, LX_MAX_BEAM);
        return;
    }
    lx_start_in_same_breath(r);
    lx_recent_note_wake(&r->listener->recent, wake->search.steps - wake->hit.start);
    wake->base_lead = wake->lead;
    wake->is_unreported |= !wake->is_awake;
    wake->is_awake = true;
    wake->deadline = r->clock + wake->phrases.header->window;
}

void lx_listen_for_wake(lx_recognizer *r)
{
    lx_wake_search *const wake = lx_wake_of(r);
    lx_wake_step(wake, &r->loop, r->costs);
    if (wake->has_hit) {
        follow_wake_phrase(r, wake);
    } else if (!wake->is_awake) {
        if (lx_loop_silent_for(&r->loop) >= r->model.settings->closing_silence) {
            lx_recent_start_utterance(&r->listener->recent);
        }
        lx_start_in_same_breath(r);
    }
}

static uint32_t milliseconds_of_wake_step(const lx_recognizer *r, const lx_wake_search *wake,
                                          uint32_t step)
{
    const uint32_t ago = (uint32_t)lx_max((int32_t)(wake->search.steps - step), 0);
    return lx_milliseconds(r, r->clock - ago);
}

bool lx_wake_has_news(lx_recognizer *r, lx_result *result)
{
    lx_wake_search *const wake = lx_wake_of(r);
    if (wake->is_unreported) {
        wake->is_unreported = false;
        *result = (lx_result){LX_WAKE,
                              lx_spelling(wake->phrases.spellings, wake->hit.word),
                              wake->hit.word,
                              lx_logistic(wake->hit.log_odds_q8),
                              milliseconds_of_wake_step(r, wake, wake->hit.start),
                              milliseconds_of_wake_step(r, wake, wake->hit.end)};
        return true;
    }
    /* An entry that began in time may go on. */
    const lx_token *best = &r->search.best;
    const uint32_t start = best->key ? r->began + lx_token_start(&r->search, best) : r->clock;
    if (!wake->is_awake || (int32_t)(start - wake->deadline) <= 0) {
        return false;
    }
    wake->is_awake = false;
    *result = (lx_result){.status = LX_SILENCE};
    return true;
}
