/* The inside of a recogniser, for the core, the host's tools and the tests.
 *
 *   acoustics -> search and rivals -> endpoint -> confidence -> result
 */
#ifndef LX_RECOGNIZER_H
#define LX_RECOGNIZER_H

#include "listener/lx_menu.h"
#include "listener/lx_rivals.h"
#include "listener/lx_wake.h"
#include "second_pass/lx_two_pass.h"
#include "sentences/lx_sentences.h"

/*   asleep <-> awaiting a wake phrase <-> awaiting speech -> in speech -> done
 *
 * Any state may be muted. Only lx_enter changes it. */
typedef enum {
    LX_ASLEEP,          /* the background is calm, and only the front end runs */
    LX_AWAITING_WAKE,   /* only wake phrases are searched for */
    LX_AWAITING_SPEECH, /* the search runs, but has heard nothing that is surely speech */
    LX_IN_SPEECH,
    LX_DONE, /* the search holds a result; the next step starts an utterance */
    LX_MUTED
} lx_listener_state;

/* What the listener remembers of the best path. */
typedef struct {
    int16_t *root_lags; /* a ring beside lx_recent's: how far silence was behind the phone loop */
    lx_onset onset;     /* kept from before the rings lost it */
    int32_t onset_lag;
    int32_t cost;        /* at the latest step */
    int32_t loud_misfit; /* its cost above the phone loop's, where the voice was loud */
    uint16_t loud_steps;
    uint16_t state, stay, longest_stay; /* its HMM state, and for how many steps it has held one */
    uint32_t spoken_until;              /* the step after the last at which it was not silent */
    uint16_t offered_restart;           /* unless 0, what a new start costs at the next step */
} lx_trail;

#define LX_NOT_WOKEN INT32_MIN

struct lx_recognizer {
    lx_image image;
    lx_model model;
    lx_acoustics acoustics;
    lx_viterbi search;
    lx_menu menu;
    lx_trail trail;
    lx_sentences *sentences; /* these three are null where the image has no use for them */
    lx_wake_search *wake;
    lx_rivals *rivals;
    lx_preselect preselect;
    lx_rescore rescore;
    lx_search_kind kind;
    uint32_t max_active;
    uint16_t threshold;

    lx_listener_state state;
    bool is_stream; /* its audio came through lx_listen, and so may sleep and needs waking */
    int32_t window; /* steps left for an entry to begin, and then negative; or LX_NOT_WOKEN */
    uint32_t steps; /* of the utterance */

    /* Of the latest result. */
    lx_features features;
    lx_challenge challenge; /* its times are milliseconds, as the result's are */
    uint32_t first_pass_operations;
};

/* These are constants where a build leaves the part out. */

static inline lx_search_kind lx_search_of(const lx_recognizer *r)
{
    return LX_HAS_SECOND_PASS ? r->kind : LX_SEARCH_DIRECT;
}

static inline lx_sentences *lx_sentences_of(const lx_recognizer *r)
{
    return LX_HAS_MORE_THAN_LISTS ? r->sentences : NULL;
}

static inline lx_wake_search *lx_wake_of(const lx_recognizer *r)
{
    return LX_HAS_MORE_THAN_LISTS ? r->wake : NULL;
}

static inline lx_rivals *lx_rivals_of(const lx_recognizer *r)
{
    return LX_HAS_NEURAL ? r->rivals : NULL;
}

/* Or else an utterance is judged as a whole, as it is after any second pass. */
static inline bool lx_checks_parts(const lx_recognizer *r)
{
    return r->model.checks_entry_parts && lx_search_of(r) == LX_SEARCH_DIRECT;
}

static inline bool lx_has_speech(const lx_recognizer *r)
{
    return lx_loop_evidence(&r->acoustics.loop) >= r->model.settings->least_evidence;
}

/* The time of the step of this age, which lies midway between the middles of its 25 ms frames. */
static inline uint32_t lx_milliseconds(const lx_recognizer *r, uint32_t age)
{
    const uint32_t step = r->acoustics.clock - age, lead_in = r->acoustics.padding.lead_in;
    return (step < lead_in ? 0 : step - lead_in) * 10u * r->model.hmm.header->frames_per_step + 8u;
}

/* listener.c: the states, and each step. */

void lx_enter(lx_recognizer *recognizer, lx_listener_state state);

/* Starts a stream, if the last was finished. */
void lx_open_stream(lx_recognizer *recognizer);

/* Ends it, and leaves the latest result as it is. */
void lx_close_stream(lx_recognizer *recognizer);

typedef enum {
    LX_STEP_TAKEN,
    LX_STEP_WOKE,   /* a wake phrase has opened the window */
    LX_STEP_REFUSED /* the utterance is already as long as one can be */
} lx_step_outcome;

lx_step_outcome lx_take_step(lx_recognizer *recognizer, const uint8_t *observation);

/* paths.c: the search of the vocabulary, and what its paths are doing. */

void lx_paths_start(lx_recognizer *recognizer);

/* Call it when the acoustic stage has taken the step. */
void lx_paths_step(lx_recognizer *recognizer, const uint8_t *observation);

lx_unfinished lx_unfinished_of(const lx_recognizer *recognizer, int32_t most_doubt);

/* Whether the best path is in a grammar, and has yet to finish its sentence. */
bool lx_is_amid_sentence(const lx_recognizer *recognizer);

/* Steps since the best path left silence. */
uint32_t lx_age_of_best_path(const lx_recognizer *recognizer);

/* The onset of a path of this age, and how far it was then behind the phone loop. */
lx_onset lx_onset_of(const lx_recognizer *recognizer, uint32_t age, int32_t *lag);

/* endpoint.c */

typedef enum {
    LX_GOES_ON,
    LX_FINISHED,
    LX_CUT_OFF /* for its length */
} lx_endpoint;

lx_endpoint lx_endpoint_of(const lx_recognizer *recognizer);

/* features.c */

typedef struct {
    lx_path path;
    int32_t margin;
    lx_length length;
    int32_t paid; /* for its words, in a grammar */
} lx_winner;

/* Sets `features` and `challenge`, and the winner's end. */
void lx_describe(lx_recognizer *recognizer, lx_winner *winner);

/* decision.c */

/* False for a click, a murmur or music, which deserves no result at all. */
bool lx_may_be_an_entry(const lx_recognizer *recognizer);

void lx_decide(lx_recognizer *recognizer, lx_endpoint endpoint, lx_result *result);

#endif
