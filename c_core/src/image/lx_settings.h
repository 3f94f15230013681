/* The settings that an image is built with. Durations are in steps. */
#ifndef LX_SETTINGS_H
#define LX_SETTINGS_H

#include <stddef.h>
#include <stdint.h>

#define LX_WHOLE_FEATURES     6   /* the first of lx_feature, which need no check of each part */
#define LX_LONGEST_LOOK_AHEAD 32u /* that the listener makes use of */

typedef struct {
    uint16_t search, max_active, beam; /* as in lx_config */
    uint16_t threshold;                /* as in lx_set_threshold */
    uint16_t least_evidence;           /* for speech over silence; less is a click or a rustle */
    uint16_t closing_silence;          /* that ends an utterance */
    uint16_t longest_pause;            /* inside a phrase */
    uint16_t longest_utterance;
    uint16_t least_clarity; /* evidence for each step of speech; less is a murmur or music */
    uint16_t reserved;
    /* A bias and weights as in lx_classifier, for an utterance that is judged as a whole. */
    int32_t whole_weights[1 + LX_WHOLE_FEATURES];
} lx_settings;

/* The listener's. They are the model's own, whatever the list. */
typedef struct {
    uint16_t rise;         /* in levels above the voice: what may be a nearer voice */
    uint16_t restart_cost; /* of starting a path afresh at such a rise */
    uint16_t allowance;    /* what a step may cost above the phone loop's, and raise no doubt */
    uint16_t most_doubt;   /* of a path that is worth waiting for */
    uint16_t slack;        /* how far behind the best such a path may be */
    uint16_t menu_beam;    /* in a menu's own tree; 0 if it gets none */
    int32_t
        list_weight_q12; /* what the bias of `whole_weights` gained for each doubling of the list */
} lx_listening;

#endif
