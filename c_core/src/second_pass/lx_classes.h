/* Broad phonetic classes, after Fissore et al.: their estimates at each step, and the lattice of
 * micro-segments that those make. A plain "segment" is always LITHAN's: see spotting/. */
#ifndef LX_CLASSES_H
#define LX_CLASSES_H

#include "../search/lx_hmm.h"

/* Plosive or silence, fricative, liquid or nasal, front, central and back vowel. */
#define LX_CLASSES       6
#define LX_CLASS_PLOSIVE 0

#define LX_MAX_SYMBOLS       127 /* in the alphabet that words are written in */
#define LX_RELIABILITY_BINS  16
#define LX_POLYNOMIAL_INPUTS 10
#define LX_POLYNOMIAL_TERMS  286

typedef enum {
    LX_MATCH_OPTIMAL,    /* a path for each label of a micro-segment */
    LX_MATCH_SUBOPTIMAL, /* only the better of the two goes on */
    LX_MATCH_FIRST_ONLY  /* second labels are ignored */
} lx_matcher;

typedef struct {
    uint8_t symbols;
    uint8_t matcher;
    uint8_t filter_steps;         /* H1: the width of the majority filter; odd */
    uint8_t second_margin;        /* a second class this close to the first is kept */
    uint16_t beam;                /* of the 3DP */
    uint16_t final_beam;          /* of its candidates */
    uint16_t final_nodes;         /* H4: how many nodes may give candidates */
    uint16_t too_loud;            /* H3: a micro-segment louder than this is not a plosive */
    uint16_t certain[LX_CLASSES]; /* H2: a first label more reliable than this is right */
    /* The cost of a reliability, for a label taken as right, as wrong, or as inserted. */
    uint8_t reliability_costs[3][LX_RELIABILITY_BINS];
} lx_classes_header;

typedef struct {
    uint8_t once, each_step;
} lx_edit_cost;

typedef struct {
    uint16_t own_class;
    uint16_t deletion;
    lx_edit_cost substitution[LX_CLASSES], insertion[LX_CLASSES];
} lx_symbol;

typedef struct {
    const lx_classes_header *header;
    const lx_symbol *symbols;      /* symbol s of a class tree is symbols[s - 1] */
    const uint8_t *state_classes;  /* for the neural scorer; or else */
    const int16_t *polynomial_q12; /* [class][term], for vq */
} lx_classes;

typedef struct {
    uint8_t of[LX_CLASSES]; /* 255 is certain */
    uint8_t loudness;
} lx_estimates;

/* Steps with the same two decisions. Where there is only one, both labels are that. */
typedef struct {
    uint16_t start, length;
    uint16_t reliability[2]; /* the sum of a label's estimates, in Q4 */
    uint8_t label[2];
    uint8_t loudness;
} lx_micro_segment;

bool lx_classes_load(lx_classes *classes, lx_reader section, const lx_hmm *hmm, bool from_states);
bool lx_classes_valid(const lx_classes *classes, const lx_hmm *hmm);

/* The cubic polynomial classifier, on the first components of the vq scorer's vector. */
void lx_estimate_from_vector(const lx_classes *classes, const int8_t *vector, lx_estimates *out);
void lx_estimate_from_costs(const lx_classes *classes, const lx_cost *costs, size_t states,
                            lx_estimates *out);

/* The micro-segment that starts at step `start`, which must be less than `steps`. */
lx_micro_segment lx_micro_segment_at(const lx_classes *classes, const lx_estimates *estimates,
                                     size_t steps, size_t start);

#endif
