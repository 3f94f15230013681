/* The scale of the signal, stage by stage, where `gain` is the bits of gain that a frame gets:
 *
 *   windowed sample   x * 2^gain                  under 2^16, whatever the level
 *   FFT bin           X * 2^(gain + 1)            under 2^25
 *   band energy       E * 2^(2 gain + 2 + 8)      under 2^59, by Parseval's theorem
 *
 * The logarithm turns the scale into an offset, which is then subtracted exactly. */
#include <string.h>

#include "../base/lx_fixed.h"
#include "lx_tables.h"

#define FLOOR_BITS 9

size_t lx_frontend_take(lx_frontend *frontend, const int16_t *samples, size_t count)
{
    const size_t room = (size_t)(LX_WINDOW_SAMPLES - frontend->filled);
    const size_t taken = count < room ? count : room;
    memcpy(frontend->samples + frontend->filled, samples, taken * sizeof *samples);
    frontend->filled = (uint16_t)(frontend->filled + taken);
    return taken;
}

void lx_frontend_advance(lx_frontend *frontend)
{
    LX_ASSERT(lx_frontend_full(frontend));
    frontend->filled = LX_WINDOW_SAMPLES - LX_HOP_SAMPLES;
    memmove(frontend->samples, frontend->samples + LX_HOP_SAMPLES,
            frontend->filled * sizeof *frontend->samples);
}

/* Removes the frame's own mean, applies the window and lays the result out for the FFT.
 * Returns the bits of gain. */
static int32_t apply_window(const int16_t *samples, lx_complex *points)
{
    int32_t sum = 0, lowest = INT16_MAX, highest = INT16_MIN;
    for (size_t n = 0; n < LX_WINDOW_SAMPLES; n++) {
        sum += samples[n];
        lowest = lx_min(lowest, samples[n]);
        highest = lx_max(highest, samples[n]);
    }
    const int32_t mean =
        (sum + (sum < 0 ? -LX_WINDOW_SAMPLES : LX_WINDOW_SAMPLES) / 2) / LX_WINDOW_SAMPLES;
    const int32_t peak = lx_max(highest - mean, mean - lowest);
    const int32_t shift = lx_bit_length((uint32_t)peak >> 1);

    const size_t pairs = LX_WINDOW_SAMPLES / 2;
    for (size_t n = 0; n < pairs / 2; n++) {
        const int16_t *head = samples + 2 * n, *tail = samples + 2 * (pairs - 1 - n);
        const int32_t outer_q15 = lx_hann_q15[2 * n], inner_q15 = lx_hann_q15[2 * n + 1];
        points[lx_digit_reversed[n]] = (lx_complex){((head[0] - mean) * outer_q15) >> shift,
                                                    ((head[1] - mean) * inner_q15) >> shift};
        points[lx_digit_reversed[pairs - 1 - n]] = (lx_complex){
            ((tail[0] - mean) * inner_q15) >> shift, ((tail[1] - mean) * outer_q15) >> shift};
    }
    for (size_t n = pairs; n < LX_FFT_SIZE / 2; n++) {
        points[lx_digit_reversed[n]] = (lx_complex){0, 0};
    }
    return 15 - shift;
}

void lx_frontend_analyse(const lx_frontend *frontend, lx_fft_scratch *scratch,
                         int16_t log_mel_q8[LX_BANDS])
{
    LX_ASSERT(lx_frontend_full(frontend));
    const int32_t gain = apply_window(frontend->samples, scratch->points);
    const int32_t floor_bits = FLOOR_BITS + 2 * gain + 2 + 8;
    lx_real_fft(scratch->points);

    /* Between two edges one band falls while the next rises, and their weights add up to one. */
    uint64_t risen = 0;
    for (size_t edge = 0; edge <= LX_BANDS; edge++) {
        uint64_t total = 0, rising = 0;
        for (size_t k = lx_band_edges[edge]; k < lx_band_edges[edge + 1]; k++) {
            const lx_complex bin = scratch->points[k];
            const uint64_t power = lx_power(bin.re, bin.im);
            total += power;
            rising += lx_weigh(power, lx_rising_weight_q8[k]);
        }
        if (edge > 0) {
            const uint64_t energy = risen + (total << 8) - rising + ((uint64_t)1 << floor_bits);
            log_mel_q8[edge - 1] = (int16_t)(lx_log2_q8(energy) - floor_bits * 256);
            LX_ASSERT(energy >> 59 == 0);
            LX_ASSERT(log_mel_q8[edge - 1] >= 0 && log_mel_q8[edge - 1] < 38 * 256);
        }
        risen = rising;
    }
}

void lx_cepstra(const int16_t log_mel_q8[LX_BANDS], int16_t *cepstra_q7, size_t count)
{
    const size_t angle_unit = LX_FFT_SIZE / (4 * LX_BANDS);
    for (size_t k = 0; k < count; k++) {
        /* The basis is even or odd about the middle band, which halves the multiplications. */
        const int32_t mirror = k & 1 ? -1 : 1;
        int32_t sum_q19 = 0;
        for (size_t b = 0; b < LX_BANDS / 2; b++) {
            const int32_t pair_q8 = log_mel_q8[b] + mirror * log_mel_q8[LX_BANDS - 1 - b];
            sum_q19 += (pair_q8 * LX_COSINE_Q15[angle_unit * k * (2 * b + 1) % LX_FFT_SIZE]) >> 4;
        }
        cepstra_q7[k] = (int16_t)((sum_q19 + (1 << 14)) >> 15);
    }
}
