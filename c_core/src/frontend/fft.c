/* A 512-point real FFT: a 256-point complex one in four radix-4 passes, then a split.
 *
 * No value in any pass can exceed the sum of the input's magnitudes, so with 32-bit data the
 * passes need no scaling. */
#include "../base/lx_fixed.h"
#include "lx_tables.h"

#define POINTS (LX_FFT_SIZE / 2)

/* z * exp(-2 pi i angle / LX_FFT_SIZE) */
static inline lx_complex rotate(lx_complex z, size_t angle)
{
    const int16_t cosine = LX_COSINE_Q15[angle], sine = lx_sine_q15[angle];
    const lx_complex rotated = {lx_mul_q15(z.re, cosine) + lx_mul_q15(z.im, sine),
                                lx_mul_q15(z.im, cosine) - lx_mul_q15(z.re, sine)};
    return rotated;
}

static inline void butterfly(lx_complex *out, size_t span, lx_complex b, lx_complex c, lx_complex d)
{
    const lx_complex a = out[0];
    const lx_complex a_plus_c = {a.re + c.re, a.im + c.im}, a_less_c = {a.re - c.re, a.im - c.im};
    const lx_complex b_plus_d = {b.re + d.re, b.im + d.im}, b_less_d = {b.re - d.re, b.im - d.im};
    out[0] = (lx_complex){a_plus_c.re + b_plus_d.re, a_plus_c.im + b_plus_d.im};
    out[span] = (lx_complex){a_less_c.re + b_less_d.im, a_less_c.im - b_less_d.re};
    out[2 * span] = (lx_complex){a_plus_c.re - b_plus_d.re, a_plus_c.im - b_plus_d.im};
    out[3 * span] = (lx_complex){a_less_c.re - b_less_d.im, a_less_c.im + b_less_d.re};
}

static inline void radix4_pass(lx_complex *points, size_t span)
{
    const size_t angle_step = LX_FFT_SIZE / (4 * span);
    for (lx_complex *group = points; group < points + POINTS; group += 4 * span) {
        butterfly(group, span, group[span], group[2 * span], group[3 * span]);
        for (size_t k = 1; k < span; k++) {
            lx_complex *z = group + k;
            const size_t angle = k * angle_step;
            butterfly(z, span, rotate(z[span], angle), rotate(z[2 * span], 2 * angle),
                      rotate(z[3 * span], 3 * angle));
        }
    }
}

/* Separates the transforms of the even and the odd samples, and joins them into that of all. */
static void split(lx_complex *points)
{
    points[0] = (lx_complex){2 * (points[0].re + points[0].im), 0};
    for (size_t k = 1; k <= POINTS / 2; k++) {
        const lx_complex low = points[k], high = points[POINTS - k];
        const lx_complex even = {low.re + high.re, low.im - high.im};
        const lx_complex odd = rotate((lx_complex){low.im + high.im, high.re - low.re}, k);
        points[k] = (lx_complex){even.re + odd.re, even.im + odd.im};
        points[POINTS - k] = (lx_complex){even.re - odd.re, odd.im - even.im};
    }
}

void lx_real_fft(lx_complex points[POINTS])
{
    radix4_pass(points, 1);
    radix4_pass(points, 4);
    radix4_pass(points, 16);
    radix4_pass(points, 64);
    split(points);
}
