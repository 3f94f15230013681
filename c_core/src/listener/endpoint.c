/* Whether an utterance is over: it is once the voice has been silent for longer than any rule that
 * applies would wait. */
#include "../lx_recognizer.h"

/* What may be true of a silence. */
enum {
    /* The look-ahead holds more of the same voice: this may be only the closure of a stop, or the
     * gap before a word that is not listed. */
    VOICE_AHEAD = 1 << 0,
    /* It holds something much louder: what has ended may have been only a radio. */
    NEARER_VOICE_AHEAD = 1 << 1,
    BETWEEN_WORDS = 1 << 2, /* a good path is between two words of an entry */
    AMID_SENTENCE = 1 << 3  /* the best path has yet to finish its sentence */
};

/* The wait is the sum of so many closing silences, look-aheads and longest pauses. */
typedef struct {
    uint8_t cues;
    uint8_t closings, look_aheads, pauses;
} waiting_rule;

static const waiting_rule waiting_rules[] = {
    {0, 1, 0, 0},
    {VOICE_AHEAD, 1, 1, 0},
    {NEARER_VOICE_AHEAD, 1, 2, 0},
    {BETWEEN_WORDS, 0, 0, 1},
    {BETWEEN_WORDS | AMID_SENTENCE, 0, 0, 2}, /* someone is thinking of the next word */
};

/* A sound that lies so far below the voice for so long is silence, whatever the phone loop says. */
typedef struct {
    uint8_t decibels, steps;
    bool only_after_path; /* the best path must be silent too */
} fading_rule;

static const fading_rule fading_rules[] = {
    {18, 8, true},
    {22, 10, false}, /* a final fricative or nasal can match background noise indefinitely */
};

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define ABOVE_A_PAUSE   LX_DB(6)

static uint32_t steps_faded(const lx_recognizer *r)
{
    uint32_t most = 0;
    for (const fading_rule *rule = fading_rules; rule < fading_rules + COUNT_OF(fading_rules);
         rule++) {
        const uint32_t since = r->steps - (rule->only_after_path ? r->trail.spoken_until : 0);
        const uint32_t steps = lx_recent_faded_for(r->acoustics.recent, rule->decibels, since);
        most = steps >= rule->steps && steps > most ? steps : most;
    }
    return most;
}

static uint32_t cues_of(const lx_recognizer *r, bool is_unfinished, bool is_pausing)
{
    const lx_recent *recent = r->acoustics.recent;
    const int32_t fall = lx_recent_fall(recent);
    const bool stirs =
        lx_recent_peak_ahead(recent) > recent->levels[lx_recent_place(recent, 1)] + ABOVE_A_PAUSE;
    /* Preselection alone cannot tell whether a phrase is under way. */
    const bool may_go_on = is_pausing || lx_search_of(r) == LX_SEARCH_TWO_PASS;
    return (stirs && (is_unfinished || fall < LX_ANOTHER_VOICE) ? VOICE_AHEAD : 0u) |
           (-fall > LX_ANOTHER_VOICE ? NEARER_VOICE_AHEAD : 0u) | (may_go_on ? BETWEEN_WORDS : 0u) |
           (is_pausing && lx_is_amid_sentence(r) ? AMID_SENTENCE : 0u);
}

static bool has_finished(const lx_recognizer *r)
{
    const lx_settings *settings = r->model.settings;
    const uint32_t quiet = lx_loop_silent_for(&r->acoustics.loop), faded = steps_faded(r);
    if (quiet < settings->closing_silence && faded < settings->closing_silence) {
        return false;
    }
    const lx_unfinished paths = lx_unfinished_of(r, r->model.listening->most_doubt);
    const int32_t good = r->search.offset + r->search.best.cost + r->model.listening->slack;
    /* In the middle of an entry, a faint sound may be the user's own weak syllable. */
    const uint32_t silent_for = paths.cost <= good || quiet > faded ? quiet : faded;
    const uint32_t cues = cues_of(r, paths.cost <= good, paths.pausing_cost <= good);
    for (const waiting_rule *rule = waiting_rules; rule < waiting_rules + COUNT_OF(waiting_rules);
         rule++) {
        const uint32_t wait = (uint32_t)rule->closings * settings->closing_silence +
                              rule->look_aheads * r->acoustics.recent->look_ahead +
                              (uint32_t)rule->pauses * settings->longest_pause;
        if ((rule->cues & ~cues) == 0 && silent_for < wait) {
            return false;
        }
    }
    return true;
}

/* A radio may have used up the time, so a path that began lately gets some of its own. */
static bool is_too_long(const lx_recognizer *r)
{
    const uint32_t longest = r->model.settings->longest_utterance;
    const bool is_young = lx_checks_parts(r) && lx_age_of_best_path(r) < longest / 5;
    return r->steps >= (is_young ? lx_at_most(longest + longest / 5, LX_MAX_STEPS) : longest);
}

lx_endpoint lx_endpoint_of(const lx_recognizer *r)
{
    if (lx_has_speech(r) && has_finished(r)) {
        return LX_FINISHED;
    }
    return is_too_long(r) ? LX_CUT_OFF : LX_GOES_ON;
}
