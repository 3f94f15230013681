#include "lx_hmm.h"

static size_t link_count(const lx_hmm_header *header)
{
    return (size_t)header->phones * header->phones * header->chain_width;
}

bool lx_hmm_load(lx_hmm *hmm, lx_reader section)
{
    const lx_hmm_header *header = lx_read(&section, 1, sizeof *header);
    if (!header || header->phones < 2 || header->phones > LX_MAX_PHONES || header->states == 0 ||
        header->states > LX_MAX_STATES || header->chain_width == 0 ||
        header->chain_width > LX_MAX_CHAIN_WIDTH || link_count(header) > UINT16_MAX ||
        header->frames_per_step == 0 || header->frames_per_step > 2 ||
        header->cost_ceiling > LX_MAX_STEP_COST) {
        return false;
    }
    hmm->header = header;
    hmm->links = lx_read(&section, link_count(header), sizeof *hmm->links);
    hmm->transitions = lx_read(&section, header->states, sizeof *hmm->transitions);
    return lx_read_exactly(&section);
}

bool lx_hmm_valid(const lx_hmm *hmm)
{
    const size_t width = hmm->header->chain_width;
    for (size_t chain = 0; chain < link_count(hmm->header); chain += width) {
        for (size_t i = chain; i < chain + width; i++) {
            if (lx_link_state(hmm->links[i]) >= hmm->header->states) {
                return false;
            }
        }
        /* Unused links repeat the last one, so no walk along a chain can run past its end. */
        if (!(hmm->links[chain + width - 1] & LX_LAST_LINK)) {
            return false;
        }
    }
    return true;
}
