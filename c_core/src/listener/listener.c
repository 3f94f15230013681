#include "../search/lx_doubt.h"
#include "lx_listener.h"

typedef char listener_fits[sizeof(lx_listener) <= LX_LISTENER_BYTES ? 1 : -1];

#define KEEP_ONSET_FROM (LX_OLDEST_ONSET - 16u)
#define SAME_ONSET      8u /* steps, either way */

#define LONGER_THAN_A_STOP 8u /* steps */
#define LONGER_THAN_A_HISS 10u
#define FAR_BELOW_DB       18
#define VERY_FAR_BELOW_DB  22
#define INAUDIBLE_DB       50

/* A grammar counts as the longest list of phrases that confidence is fitted on. */
#define SENTENCES_AS_ENTRIES 200u

/* Nothing is known to have gone before it. */
static lx_onset out_of_silence(uint32_t clock)
{
    return (lx_onset){.clock = clock, .lead = UINT8_MAX, .contrast = UINT8_MAX};
}

void lx_listener_start(lx_listener *listener)
{
    lx_recent_forget_totals(&listener->recent);
    listener->onset = out_of_silence(listener->recent.clock);
    listener->spoken_until = listener->offered_restart = 0;
}

/* How far behind the loop a path would be that left the root now, its tolls apart. */
static int32_t lag_of_root(const lx_viterbi *search, int32_t loop_cost)
{
    return search->offset + search->tokens[0].cost + search->tree.full_toll - loop_cost;
}

void lx_listener_step(lx_listener *listener, lx_viterbi *search, const lx_loop *loop,
                      const lx_cost *costs)
{
    const lx_listening *settings = listener->settings;
    lx_recent *recent = &listener->recent;
    lx_recent_step(recent, loop, costs, lag_of_root(search, loop->cost - loop->lowest));

    /* Something louder may be a nearer voice, or the same one's stressed syllable. So a new start
     * competes with the paths that there are, and does not replace them. */
    search->carries_marks = true;
    search->restart_cost = lx_recent_rises(recent, settings->rise) ? settings->restart_cost : 0;
    if (listener->offered_restart) {
        search->restart_cost = listener->offered_restart;
        listener->offered_restart = 0;
    }
    if (LX_HAS_MORE_THAN_LISTS && listener->sentences) {
        lx_sentences_link(listener->sentences, search);
    }
    lx_viterbi_step(search, costs);
    lx_doubt_step(search, costs, lx_recent_cost_of_ignoring(recent, costs),
                  loop->lowest + settings->allowance);

    if (lx_link_state(search->hmm->links[search->best.link]) != LX_SILENCE_STATE) {
        listener->spoken_until = search->steps;
    }
    const uint32_t age = search->steps - lx_token_start(search, &search->best);
    if (search->best.key != 0 && age >= KEEP_ONSET_FROM && age <= LX_OLDEST_ONSET) {
        listener->onset = lx_recent_onset(recent, age);
    }
}

static lx_unfinished unfinished_paths(const lx_listener *listener, const lx_viterbi *search,
                                      int32_t most_doubt)
{
    return lx_has_copies(search) ? lx_unfinished_sentences(listener->sentences, search, most_doubt)
                                 : lx_unfinished_paths(search, most_doubt);
}

bool lx_is_amid_sentence(const lx_listener *listener, const lx_viterbi *search)
{
    return lx_has_copies(search) &&
           unfinished_paths(listener, search, 0).cost == search->offset + search->best.cost;
}

uint32_t lx_listener_silent_for(const lx_listener *listener, const lx_viterbi *search,
                                const lx_loop *loop)
{
    const lx_recent *recent = &listener->recent;
    const uint32_t after_path =
        lx_recent_faded_for(recent, FAR_BELOW_DB, search->steps - listener->spoken_until);
    /* A last hiss or hum can hold its path on a murmur for as long as that goes on. */
    const uint32_t whatever_path = lx_recent_faded_for(recent, VERY_FAR_BELOW_DB, search->steps);
    const int32_t faded_for =
        lx_max(after_path >= LONGER_THAN_A_STOP ? (int32_t)after_path : 0,
               whatever_path >= LONGER_THAN_A_HISS ? (int32_t)whatever_path : 0);
    const uint32_t silent_for = lx_loop_silent_for(loop);
    if ((uint32_t)faded_for <= silent_for) {
        return silent_for;
    }
    /* In the middle of an entry, it may be the user's own weak syllables. */
    const int32_t unfinished =
        unfinished_paths(listener, search, listener->settings->most_doubt).cost;
    return unfinished <= search->offset + search->best.cost + listener->settings->slack
               ? silent_for
               : (uint32_t)faded_for;
}

bool lx_listener_has_faded(const lx_listener *listener, uint32_t steps)
{
    return lx_recent_faded_for(&listener->recent, VERY_FAR_BELOW_DB, steps) == steps;
}

bool lx_listener_waits(const lx_listener *listener, const lx_viterbi *search,
                       const lx_settings *settings, uint32_t silent_for)
{
    const lx_unfinished unfinished =
        unfinished_paths(listener, search, listener->settings->most_doubt);
    const int32_t good = search->offset + search->best.cost + listener->settings->slack;
    /* This may be only the closure of a stop, or the gap before a word that is not listed. */
    const lx_recent *recent = &listener->recent;
    if (silent_for < settings->closing_silence + recent->look_ahead && lx_recent_stirs(recent) &&
        (unfinished.cost <= good || lx_recent_may_be_the_voice(recent))) {
        return true;
    }
    /* What has ended may be only a radio, so a nearer voice gets the time to arrive. */
    if (silent_for < settings->closing_silence + 2 * recent->look_ahead &&
        lx_recent_may_be_nearer(recent)) {
        return true;
    }
    /* Someone who is thinking of the next word gets twice as long. */
    const uint32_t longest = (uint32_t)settings->longest_pause
                             << lx_is_amid_sentence(listener, search);
    return silent_for < longest && unfinished.pausing_cost <= good;
}

static lx_onset onset_of(const lx_listener *listener, uint32_t age)
{
    if (age > 0 && age <= LX_OLDEST_ONSET) {
        return lx_recent_onset(&listener->recent, age);
    }
    const uint32_t clock = listener->recent.clock - age;
    const bool was_kept = clock - listener->onset.clock + SAME_ONSET <= 2 * SAME_ONSET;
    return was_kept ? listener->onset : out_of_silence(clock);
}

void lx_listener_judge(const lx_listener *listener, const lx_viterbi *search, lx_path *winner,
                       lx_fit *fit)
{
    const lx_onset onset = onset_of(listener, search->steps - winner->start);
    fit->misfit -= onset.lag;
    fit->evidence = listener->recent.evidence - onset.evidence;
    fit->speech_steps = listener->recent.speech_steps - onset.speech_steps;
    fit->doubt = lx_doubt_of(winner->mark);
    fit->unfinished = winner->cost - unfinished_paths(listener, search, 0).cost;
    fit->lead = onset.lead;
    fit->earlier = onset.earlier;
    fit->contrast = onset.contrast;
    fit->chatter = onset.chatter;
    fit->fall = lx_recent_fall(&listener->recent);
    fit->entries = listener->menu.count;
    if (LX_HAS_MORE_THAN_LISTS) {
        fit->entries = search->copies ? SENTENCES_AS_ENTRIES
                                      : fit->entries + (search->added ? search->added->count : 0);
    }
    winner->end = listener->spoken_until > winner->start ? listener->spoken_until : search->steps;
    fit->span = winner->end - winner->start;
}

uint32_t lx_audible_end(const lx_listener *listener, const lx_path *path, uint32_t steps)
{
    const uint32_t inaudible_for =
        lx_recent_faded_for(&listener->recent, INAUDIBLE_DB, steps - path->start - 1);
    return lx_at_most(path->end, steps - inaudible_for + 1);
}
