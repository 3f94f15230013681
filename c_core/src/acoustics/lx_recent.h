/* The last five seconds: how loud each step was, how much like speech, and whether it was steady.
 *
 * From these come the level of the nearest voice, and what went before and after an entry. The
 * scorer writes a step's level as its audio goes in, so levels are known one look-ahead before
 * costs. Steps are named by their age: 1 is the latest that was scored, and 0 the next. */
#ifndef LX_RECENT_H
#define LX_RECENT_H

#include "../scorers/lx_scorer.h"
#include "../search/lx_loop.h"

#define LX_DB(decibels) ((decibels) * 8 / 3) /* in levels */

#define LX_LEAD_IN_STEPS 2u /* these may be padding, and say nothing about the room */

typedef struct {
    uint8_t levels[LX_LEVEL_RING];
    uint8_t evidences[LX_LEVEL_RING];  /* silence's cost above the phone loop's */
    uint8_t steady[LX_LEVEL_RING / 8]; /* a bit for each step */
    uint32_t clock;                    /* of the next step; the rings are indexed by its low byte */
    uint32_t look_ahead;
    int32_t voice_q5;      /* the fading peak level of the utterance's speech; 0 before any */
    int32_t evidence;      /* the utterance's sum */
    uint32_t speech_steps; /* the utterance's steps with any evidence */
    uint16_t since_wake;   /* steps since a wake phrase ended; it stops counting at the top */
    int16_t wake_contrast; /* that phrase's, as in lx_onset */
} lx_recent;

void lx_recent_reset(lx_recent *recent, uint32_t look_ahead);

static inline void lx_recent_forget_totals(lx_recent *recent)
{
    recent->evidence = 0;
    recent->speech_steps = 0;
}

/* Forgets the totals and the voice, so that a quieter voice can be heard. */
void lx_recent_start_utterance(lx_recent *recent);

/* Call it when the loop has taken a step. */
void lx_recent_step(lx_recent *recent, const lx_loop *loop, const lx_cost *costs);

/* For a step that was slept through, and so was much like the others. */
void lx_recent_skip(lx_recent *recent);

/* A step has arrived, for this place in the rings. So many steps up to it are steady. */
void lx_recent_note_steady(lx_recent *recent, uint8_t place, uint32_t steps);

/* The latest steps were understood, and so do not count as talk before the next entry. */
void lx_recent_forget_speech(lx_recent *recent, uint32_t steps);

/* A wake phrase of this age is about to end. It does not count as talk before the entry. */
void lx_recent_note_wake(lx_recent *recent, uint32_t age);

static inline uint8_t lx_recent_place(const lx_recent *recent, uint32_t age)
{
    return (uint8_t)(recent->clock - age);
}

static inline bool lx_recent_is_steady(const lx_recent *recent, uint32_t age)
{
    const uint8_t place = lx_recent_place(recent, age);
    return recent->steady[place / 8] >> place % 8 & 1;
}

static inline uint8_t lx_recent_voice(const lx_recent *recent)
{
    return (uint8_t)(recent->voice_q5 >> 5);
}

/* The loudest level in the look-ahead. */
int32_t lx_recent_peak_ahead(const lx_recent *recent);

/* How far that peak lies below the voice, in levels. It is negative if something louder comes. */
int32_t lx_recent_fall(const lx_recent *recent);

/* For how many of the latest steps the sound has lain so many dB below the voice. */
uint32_t lx_recent_faded_for(const lx_recent *recent, int32_t decibels, uint32_t most_steps);

/* Whether the next step is near the voice's level, and so many levels above the quietest step of
 * the last seconds. */
bool lx_recent_stands_out(const lx_recent *recent, int32_t levels);

/* The latest step's cost of silence, reduced as far as the sound lay below the voice. */
int32_t lx_recent_cost_of_ignoring(const lx_recent *recent, const lx_cost *costs);

/* One voice's words seldom peak further apart than this. */
#define LX_ANOTHER_VOICE LX_DB(12)

typedef struct {
    int32_t evidence, steady_evidence;
    int32_t peak;        /* level, of any sound */
    int32_t speech_peak; /* level, of the steps that were like speech */
    uint32_t speech_steps, steady_steps;
} lx_stretch_sums;

/* Over the steps from age `oldest` to just before age `after`, as far as they are remembered. */
lx_stretch_sums lx_recent_sums(const lx_recent *recent, uint32_t oldest, uint32_t after);

/* How a path began, and what was heard before it. */
typedef struct {
    uint32_t clock;
    int32_t evidence;      /* the utterance's, until then */
    uint32_t speech_steps; /* the utterance's, until then */
    int32_t peak;          /* the level of the path's loudest speech */
    int32_t first_peak;    /* the level of its loudest sound in the first LX_EDGE_STEPS */
    int32_t earlier;       /* evidence in the 0.8 s before, as far as it was the same voice's */
    int32_t evidence_before, peak_before; /* in the LX_EDGE_STEPS before */
    int32_t lead;                         /* of `peak` over any speech in the seconds before */
    int32_t contrast;                     /* of `peak` over the background */
    int32_t chatter;                      /* steps of speech in the seconds before */
} lx_onset;

#define LX_EDGE_STEPS   10u  /* about a short word */
#define LX_OLDEST_ONSET 120u /* the greatest age at which an onset can be measured */

lx_onset lx_recent_onset(const lx_recent *recent, uint32_t age);

#endif
