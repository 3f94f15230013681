/* The hidden Markov models: which states each diphone passes through.
 *
 * A cost is a negative natural logarithm in Q4, so 16 is a factor of e. */
#ifndef LX_HMM_H
#define LX_HMM_H

#include "../base/lx_memory.h"

#define LX_COST_PER_NAT  16
#define LX_MAX_STEP_COST 1023 /* of a state, above the step's best state */

#define LX_MAX_PHONES      128
#define LX_MAX_STATES      8192
#define LX_MAX_CHAIN_WIDTH 32

#define LX_SILENCE_PHONE 0
#define LX_SILENCE_STATE 0

/* A link of a chain is a state, with this bit set on the last. */
#define LX_LAST_LINK 0x8000u

typedef uint16_t lx_cost;

typedef struct {
    uint16_t phones, states;
    uint8_t chain_width;     /* links set aside for each diphone */
    uint8_t frames_per_step; /* 1 or 2 frames of 10 ms */
    uint16_t cost_ceiling;   /* so that no single step can rule out a word */
} lx_hmm_header;

typedef struct {
    uint8_t stay, leave;
} lx_transition;

typedef struct {
    const lx_hmm_header *header;
    const uint16_t *links;            /* [phone before][phone][chain_width] */
    const lx_transition *transitions; /* [states] */
} lx_hmm;

bool lx_hmm_load(lx_hmm *hmm, lx_reader section);
bool lx_hmm_valid(const lx_hmm *hmm);

/* Where in `links` the chain starts that leads from the middle of one phone to that of the next. */
static inline uint32_t lx_chain(const lx_hmm *hmm, uint32_t before, uint32_t phone)
{
    LX_ASSERT(before < hmm->header->phones && phone < hmm->header->phones);
    return (before * hmm->header->phones + phone) * hmm->header->chain_width;
}

static inline uint32_t lx_link_state(uint32_t link)
{
    return link & (LX_LAST_LINK - 1);
}

#endif
