/* The settings that an image is built with. Durations are in steps. */
#ifndef LX_SETTINGS_H
#define LX_SETTINGS_H

#include <stddef.h>
#include <stdint.h>

#define LX_CONFIDENCE_TERMS 6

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
    int32_t log_odds_weights_q12[LX_CONFIDENCE_TERMS];
} lx_settings;

#endif
