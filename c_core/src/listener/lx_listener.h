/* Who is speaking, whether they have finished, and how well each part of an entry was said.
 *
 * An image without a `hear` section has no listener: it takes all speech for the user's, and judges
 * an entry as a whole. */
#ifndef LX_LISTENER_H
#define LX_LISTENER_H

#include "../search/lx_confidence.h"
#include "../sentences/lx_sentences.h"
#include "lx_menu.h"
#include "lx_recent.h"
#include "lx_sleep.h"
#include "lx_wake.h"

typedef struct {
    const lx_listening *settings;
    lx_sentences *sentences; /* these three are null where the image has no use for them */
    lx_wake_search *wake;
    lx_sleep *sleep;
    lx_recent recent;
    lx_menu menu;
    lx_onset onset;           /* the best path's, kept from before the rings lost it */
    uint32_t spoken_until;    /* the step after the last at which the best path was not silent */
    uint16_t offered_restart; /* unless 0, what a new start costs at the next step */
} lx_listener;

/* The structure's own size depends on that of a pointer; the memory that it asks for must not. */
#define LX_LISTENER_BYTES 1208

void lx_listener_start(lx_listener *listener);

/* Takes the search through a step that the loop has taken. */
void lx_listener_step(lx_listener *listener, lx_viterbi *search, const lx_loop *loop,
                      const lx_cost *costs);

/* Whether the best path is in a grammar, and has yet to finish its sentence. */
bool lx_is_amid_sentence(const lx_listener *listener, const lx_viterbi *search);

/* The steps since the voice ended. A murmur far below it does not count as speech. */
uint32_t lx_listener_silent_for(const lx_listener *listener, const lx_viterbi *search,
                                const lx_loop *loop);

/* Whether all of so many steps have lain very far below the voice. */
bool lx_listener_has_faded(const lx_listener *listener, uint32_t steps);

/* Whether to wait for more after a silence of so many steps. */
bool lx_listener_waits(const lx_listener *listener, const lx_viterbi *search,
                       const lx_settings *settings, uint32_t silent_for);

/* Narrows a fit of the whole utterance to the winner's own part, and sets the winner's end. */
void lx_listener_judge(const lx_listener *listener, const lx_viterbi *search, lx_path *winner,
                       lx_fit *fit);

/* A last hiss can hold its path after the sound has died away. `steps` are the utterance's. */
uint32_t lx_audible_end(const lx_listener *listener, const lx_path *path, uint32_t steps);

#endif
