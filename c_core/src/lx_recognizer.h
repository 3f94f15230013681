/* The inside of a recogniser, for the host's tools and the tests. */
#ifndef LX_RECOGNIZER_H
#define LX_RECOGNIZER_H

#include "listener/lx_listener.h"
#include "second_pass/lx_two_pass.h"

typedef enum {
    LX_STREAM_OVER,    /* the next audio starts a stream */
    LX_UTTERANCE_OVER, /* the next step starts an utterance */
    LX_UNDER_WAY
} lx_phase;

struct lx_recognizer {
    lx_image image;
    lx_model model;
    lx_scorer scorer;
    lx_loop loop;
    lx_viterbi search;
    lx_listener *listener; /* null if the image has no settings for one */
    lx_two_pass two_pass;
    lx_rescore rescore;
    lx_search_kind kind;
    uint32_t max_active;
    uint32_t first_pass_operations; /* of the latest result */
    lx_cost *costs;
    lx_fit fit; /* of the latest result */
    lx_phase phase;
    uint32_t clock; /* steps since the stream began; it wraps */
    uint32_t began; /* the clock at the utterance's first step */
    uint16_t threshold;
    bool is_muted;
};

/* A constant where the build has no second pass. */
static inline lx_search_kind lx_search_of(const lx_recognizer *r)
{
    return LX_HAS_SECOND_PASS ? r->kind : LX_SEARCH_DIRECT;
}

/* A second pass follows the nearest voice too, but judges an utterance as a whole. */
static inline bool lx_checks_parts(const lx_recognizer *r)
{
    return r->listener && lx_search_of(r) == LX_SEARCH_DIRECT;
}

static inline bool lx_has_speech(const lx_recognizer *r)
{
    return lx_loop_evidence(&r->loop) >= r->model.settings->least_evidence;
}

static inline lx_sentences *lx_sentences_of(const lx_recognizer *r)
{
    return LX_HAS_MORE_THAN_LISTS && r->listener ? r->listener->sentences : NULL;
}

static inline lx_wake_search *lx_wake_of(const lx_recognizer *r)
{
    return LX_HAS_MORE_THAN_LISTS && r->listener ? r->listener->wake : NULL;
}

static inline bool lx_uses_wake_phrases(const lx_recognizer *r)
{
    return lx_wake_of(r) && lx_wake_of(r)->is_in_force;
}

static inline bool lx_awaits_wake_phrase(const lx_recognizer *r)
{
    return lx_uses_wake_phrases(r) && !lx_wake_of(r)->is_awake;
}

/* A step lies midway between the middles of its frames, which are 25 ms long. */
static inline uint32_t lx_milliseconds(const lx_recognizer *r, uint32_t clock)
{
    return clock * 10u * r->model.hmm.header->frames_per_step + 8u;
}

/* listening.c */

/* As lx_scorer_observe, but a stream may be slept through. */
const uint8_t *lx_observe(lx_recognizer *recognizer, const int16_t **samples, size_t *count,
                          bool is_stream);

/* Takes all the steps that are still owed since it woke. */
void lx_catch_up(lx_recognizer *recognizer);

/* Call it at the end of each step. */
void lx_listen_for_wake(lx_recognizer *recognizer);

/* Whether it has just woken, or has given up waiting for an entry. */
bool lx_wake_has_news(lx_recognizer *recognizer, lx_result *result);

/* utterance.c */

void lx_start_utterance(lx_recognizer *recognizer);

/* The same, but the voice is still followed and the phone loop goes on. */
void lx_start_in_same_breath(lx_recognizer *recognizer);

/* Whether the speaker has finished; and the same, or the utterance is too long. */
bool lx_has_finished(const lx_recognizer *recognizer);
bool lx_has_ended(const lx_recognizer *recognizer);

/* Takes one step's observation. False if the utterance is already as long as it can be. */
bool lx_recognizer_step(lx_recognizer *recognizer, const uint8_t *observation);

/* Readies the scorer, if the last stream was finished. */
void lx_recognizer_open_stream(lx_recognizer *recognizer);

/* decision.c */

bool lx_may_be_an_entry(const lx_recognizer *recognizer);
void lx_decide(lx_recognizer *recognizer, lx_result *result);

#endif
