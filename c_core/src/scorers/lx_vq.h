/* The vq scorer: cepstra, a projection, codebooks, and discrete densities.
 *
 * The cepstra of a few steps are projected onto a short vector. Each stream quantises some of its
 * components, and the codes are the step's observation. A state's cost is a sum of table entries,
 * one for each stream. Fissore et al.'s system is one step, no mixing, and one stream. */
#ifndef LX_VQ_H
#define LX_VQ_H

#include "../frontend/lx_frontend.h"
#include "../search/lx_hmm.h"

#define LX_MAX_DELAY      4
#define LX_MAX_DIMENSIONS 48
#define LX_MAX_STREAMS    24

typedef struct {
    uint8_t cepstra;
    uint8_t delay; /* steps of context on each side */
    uint8_t dimensions, streams;
    uint16_t states; /* a multiple of 4 */
    uint16_t shift;  /* of the projection's sums */
} lx_vq_header;

typedef struct {
    uint8_t first, dimensions;
    uint16_t codes; /* at most 256 */
} lx_vq_stream;

typedef struct {
    const lx_vq_header *header;
    const int16_t *projection; /* [dimension][input] */
    const int16_t *centre;     /* [dimension], taken off after the shift */
    const lx_vq_stream *streams;
    const int8_t *codebooks; /* [stream][code][dimension] */
    const uint32_t *costs;   /* [stream][code][state], a byte each */
} lx_vq_model;

typedef struct {
    const lx_vq_model *model;
    int16_t *inputs; /* the context's cepstra, oldest first; then the peak and the floor of c0 */
    int8_t *vector;
    uint8_t *codes;
    bool started;
} lx_vq;

static inline size_t lx_vq_inputs(const lx_vq_header *header)
{
    return (2u * header->delay + 1u) * header->cepstra + 2u;
}

bool lx_vq_load(lx_vq_model *model, lx_reader section);
bool lx_vq_valid(const lx_vq_model *model);

void lx_vq_init(lx_vq *vq, const lx_vq_model *model, lx_arena *arena);

static inline void lx_vq_reset(lx_vq *vq)
{
    vq->started = false;
}

/* Takes the first of a step's `frames`, and returns the observation of `delay` steps before. The
 * first step stands for those before it, and with no frames the latest is repeated. */
const uint8_t *lx_vq_observe(lx_vq *vq, const int16_t *log_mel_q8, size_t frames);

/* How far the latest observation's energy is above the noise floor, in steps of 3/8 dB. */
uint8_t lx_vq_loudness(const lx_vq *vq);

/* Writes up to three costs more than `states`, to make a multiple of 4. */
void lx_vq_costs(const lx_vq *vq, const uint8_t *observation, lx_cost *costs, size_t states);

#endif
