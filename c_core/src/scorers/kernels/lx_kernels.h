/* The neural scorer's inner loop, once in plain C and once for each instruction set that can do
 * better. All give the same integers. Define LX_PLAIN_C to use only the plain one. */
#ifndef LX_KERNELS_H
#define LX_KERNELS_H

#include <stddef.h>
#include <stdint.h>

/* Weights lie in tiles of 8 rows by 4 columns, a row after a row; tiles go along the columns
 * first. A tile fills a 256-bit register, and a word of it a Cortex-M register. */
#define LX_TILE_ROWS    8
#define LX_TILE_COLUMNS 4
#define LX_TILE_BYTES   (LX_TILE_ROWS * LX_TILE_COLUMNS)

/* sums = weights * input. Rows and columns are positive multiples of 8; all are aligned to 4. */
typedef void lx_matvec(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                       int32_t *sums);

lx_matvec lx_matvec_plain;

#if defined(LX_PLAIN_C)
#elif defined(__x86_64__) && defined(__GNUC__)
#define LX_KERNELS_X86
lx_matvec lx_matvec_avx2, lx_matvec_vnni;
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define LX_KERNELS_NEON
#define LX_TUNED_MATVEC lx_matvec_neon
lx_matvec lx_matvec_neon;
#elif defined(__ARM_FEATURE_MVE)
#define LX_KERNELS_HELIUM
#define LX_TUNED_MATVEC lx_matvec_helium
lx_matvec lx_matvec_helium;
#elif defined(__ARM_FEATURE_SIMD32) && defined(__thumb2__) && defined(__GNUC__)
#define LX_KERNELS_DSP
#define LX_TUNED_MATVEC lx_matvec_dsp
lx_matvec lx_matvec_dsp;
#endif

/* The kernels that this processor can run, fastest first and the plain one last; then null. */
lx_matvec *lx_matvec_kernel(size_t rank);

#endif
