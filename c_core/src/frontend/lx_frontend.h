/* The front end: samples in, one frame of log mel energies out every 10 ms.
 *
 * A frame depends on its own 25 ms of audio and on nothing before it, so there is nothing to
 * settle after start-up and nothing to drift. */
#ifndef LX_FRONTEND_H
#define LX_FRONTEND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LX_WINDOW_SAMPLES 400
#define LX_HOP_SAMPLES    160
#define LX_FFT_SIZE       512
#define LX_BANDS          32
#define LX_MAX_CEPSTRA    18

typedef struct {
    int32_t re, im;
} lx_complex;

/* Working memory for one frame. It holds nothing between calls. */
typedef struct {
    lx_complex points[LX_FFT_SIZE / 2];
} lx_fft_scratch;

typedef struct {
    int16_t samples[LX_WINDOW_SAMPLES];
    uint16_t filled;
} lx_frontend;

static inline void lx_frontend_reset(lx_frontend *frontend)
{
    frontend->filled = 0;
}

static inline bool lx_frontend_full(const lx_frontend *frontend)
{
    return frontend->filled == LX_WINDOW_SAMPLES;
}

/* Takes samples until the window is full, and returns how many it took. */
size_t lx_frontend_take(lx_frontend *frontend, const int16_t *samples, size_t count);

/* Analyses a full window. Each band is log2(1 + energy / 512): 0 for digital silence, about 1 for
 * noise of one least significant bit, and under 38 for any input. */
void lx_frontend_analyse(const lx_frontend *frontend, lx_fft_scratch *scratch,
                         int16_t log_mel_q8[LX_BANDS]);

/* Moves a full window on by one hop. */
void lx_frontend_advance(lx_frontend *frontend);

/* The first `count` terms of the cosine transform, divided by 8: c0 is 4 times the bands' mean. */
void lx_cepstra(const int16_t log_mel_q8[LX_BANDS], int16_t *cepstra_q7, size_t count);

/* In place: from 512 real samples, paired and in digit-reversed order, to twice bins 0 to 255 of
 * their transform. The samples' magnitudes must add up to less than 2^27. */
void lx_real_fft(lx_complex points[LX_FFT_SIZE / 2]);

#endif
