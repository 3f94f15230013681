/* The front end's constants. */
#ifndef LX_TABLES_H
#define LX_TABLES_H

#include "lx_frontend.h"

/* The first half of the window; the second mirrors it. */
extern const int16_t lx_hann_q15[LX_WINDOW_SAMPLES / 2];

/* A turn and a quarter of a sine, so that cosines come from the same table. */
extern const int16_t lx_sine_q15[LX_FFT_SIZE + LX_FFT_SIZE / 4];
#define LX_COSINE_Q15 (lx_sine_q15 + LX_FFT_SIZE / 4)

/* Each index with its four base-4 digits in reverse order. */
extern const uint8_t lx_digit_reversed[LX_FFT_SIZE / 2];

/* Band b rises over bins [edge b, edge b+1) and falls over [edge b+1, edge b+2). */
extern const uint8_t lx_band_edges[LX_BANDS + 2];

/* A bin's share in the band that rises over it. The rest goes to the band that falls. */
extern const uint8_t lx_rising_weight_q8[LX_FFT_SIZE / 2];

/* log2(1 + i/32). */
extern const uint16_t lx_log2_mantissa_q15[33];

#endif
