/* The settings that an image is built with. Durations are in steps. */
#ifndef LX_SETTINGS_H
#define LX_SETTINGS_H

#include <stddef.h>
#include <stdint.h>

#define LX_WHOLE_TERMS      6 /* those of confidence that judge an utterance as a whole */
#define LX_CONFIDENCE_TERMS 15
#define LX_HINGES           8

typedef struct {
    uint16_t search, max_active, beam; /* as in lx_config */
    uint16_t threshold;                /* as in lx_set_threshold */
    uint16_t least_evidence;           /* for speech over silence; less is a click or a rustle */
    uint16_t closing_silence;          /* that ends an utterance */
    uint16_t longest_pause;            /* that does not, in the middle of a phrase */
    uint16_t longest_utterance;
    uint16_t least_clarity; /* evidence for each step of speech; less is a murmur or music */
    uint16_t reserved;
    int32_t log_odds_bias_q8;
    int32_t log_odds_weights_q12[LX_WHOLE_TERMS];
} lx_settings;

#define LX_LONGEST_LOOK_AHEAD 32u /* that a listener can work with */

typedef struct {
    int32_t bias_q8;
    int32_t weights_q12[LX_CONFIDENCE_TERMS];
} lx_weighted_sum;

/* Log odds from the terms. Each hinge adds to the plain sum only while its own is positive, so that
 * one term can excuse another: a poor fit says less in a noisy room than in a quiet one. */
typedef struct {
    lx_weighted_sum plain, hinges[LX_HINGES];
    int32_t gains_q12[LX_HINGES];
} lx_regression;

/* The listener's. They are the model's own, whatever the list. */
typedef struct {
    uint16_t rise;         /* in levels above the voice: what may be a nearer one */
    uint16_t restart_cost; /* of taking it for one */
    uint16_t allowance;    /* what a step may cost above the phone loop's, and raise no doubt */
    uint16_t most_doubt;   /* of a path that is worth waiting for */
    uint16_t slack;        /* how far behind the best such a path may be */
    uint16_t menu_beam;
    int32_t list_weight_q12; /* what lx_settings' bias gained for each doubling of the list */
    lx_regression odds;
} lx_listening;

#endif
