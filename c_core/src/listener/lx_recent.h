/* The last five seconds: how loud each step was, and how much like speech.
 *
 * From these come the level of the nearest voice, and what went before an entry. The scorer writes
 * a step's level as its audio goes in, so levels are known a look-ahead before anything else. */
#ifndef LX_RECENT_H
#define LX_RECENT_H

#include "../scorers/lx_scorer.h"
#include "../search/lx_loop.h"

/* How a path began, and what was heard before it. */
typedef struct {
    uint32_t clock;
    int32_t lag;           /* behind the phone loop, when it left the root */
    int32_t evidence;      /* the utterance's, until then */
    uint32_t speech_steps; /* the same */
    int32_t earlier;  /* evidence of speech just before it, as far as it was the same voice's */
    int32_t peak;     /* its own loudest speech */
    int32_t lead;     /* how much louder it is than any speech in the seconds before */
    int32_t contrast; /* how much louder it is than the background */
    int32_t chatter;  /* steps of speech in the seconds before */
} lx_onset;

typedef struct {
    uint8_t levels[LX_LEVEL_RING];
    uint8_t evidences[LX_LEVEL_RING];
    int16_t lags[LX_LEVEL_RING];
    uint32_t clock; /* of the next step; the rings are indexed by its low byte */
    uint32_t look_ahead;
    int32_t voice_q5; /* the fading peak of the utterance's speech; 0 before any */
    int32_t evidence; /* of the utterance */
    uint32_t speech_steps;
    uint16_t since_wake;   /* steps since a wake phrase ended; it stops counting at the top */
    int16_t wake_contrast; /* that phrase's */
} lx_recent;

void lx_recent_reset(lx_recent *recent, uint32_t look_ahead);

static inline void lx_recent_forget_totals(lx_recent *recent)
{
    recent->evidence = 0;
    recent->speech_steps = 0;
}

/* The same, and lets go of the voice, so that a quieter one can be heard. */
void lx_recent_start_utterance(lx_recent *recent);

/* Call it when the loop has taken a step. `lag` is the root's before that step. */
void lx_recent_step(lx_recent *recent, const lx_loop *loop, const lx_cost *costs, int32_t lag);

/* For a step that was slept through, and so was much like the others. */
void lx_recent_skip(lx_recent *recent);

/* Speech that was understood does not count against the next entry. */
void lx_recent_forget_speech(lx_recent *recent, uint32_t steps);

/* Nor does a wake phrase, which began so many steps ago and is about to end. */
void lx_recent_note_wake(lx_recent *recent, uint32_t steps_ago);

static inline uint8_t lx_recent_voice(const lx_recent *recent)
{
    return (uint8_t)(recent->voice_q5 >> 5);
}

int32_t lx_recent_peak_ahead(const lx_recent *recent);

/* For how many of the latest steps the sound has lain so far below the voice. */
uint32_t lx_recent_faded_for(const lx_recent *recent, int32_t decibels, uint32_t most_steps);

/* Whether the look-ahead holds something more than `rise` above the voice. */
bool lx_recent_rises(const lx_recent *recent, int32_t rise);

/* How far all of the look-ahead lies below the voice. */
int32_t lx_recent_fall(const lx_recent *recent);

/* Whether it holds anything much louder than the latest step. */
bool lx_recent_stirs(const lx_recent *recent);

/* Whether it holds anything loud enough to be more from the same voice. */
bool lx_recent_may_be_the_voice(const lx_recent *recent);

/* Whether it holds anything too loud to be that. */
bool lx_recent_may_be_nearer(const lx_recent *recent);

/* Whether the step that the loop is about to take is near the voice, and so many levels above the
 * quietest of the last seconds. */
bool lx_recent_stands_out(const lx_recent *recent, int32_t levels);

/* The latest step's cost of silence, less as far as the sound lay below the voice. */
int32_t lx_recent_cost_of_ignoring(const lx_recent *recent, const lx_cost *costs);

/* The most steps ago that an onset can still be measured. */
#define LX_OLDEST_ONSET 120u

lx_onset lx_recent_onset(const lx_recent *recent, uint32_t steps_ago);

#endif
