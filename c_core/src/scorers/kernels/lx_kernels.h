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

/* The rectifier makes some six inputs in ten zero. A processor without vectors does better to list
 * the others once, and to visit only their columns. */
typedef struct {
    uint16_t value;
    uint16_t offset; /* of the column's first weight, from the start of a row of tiles */
} lx_term;

/* Terms of value 0 end a list, and bring its length to a multiple of this. */
#define LX_TERM_GROUP 4

/* Returns how many inputs are not zero. `terms` needs room for `columns + LX_TERM_GROUP`. */
size_t lx_list_terms(const uint8_t *input, size_t columns, lx_term *terms);

/* The sums of one row of tiles. */
typedef void lx_sparse_rows(const int8_t *weights, const lx_term *terms,
                            int32_t sums[LX_TILE_ROWS]);

#ifdef __GNUC__
#define LX_NEVER_INLINE __attribute__((noinline))
#else
#define LX_NEVER_INLINE
#endif

/* Marks a parameter that only assembly reads. */
#define LX_IN_REGISTER __attribute__((unused))

lx_matvec lx_matvec_plain;
lx_sparse_rows lx_sparse_plain;

/* LX_SPARSE_EIGHTHS: the list is faster when at most so many inputs in eight are not zero. */
#if defined(LX_PLAIN_C)
#elif defined(__x86_64__) && defined(__GNUC__)
#define LX_KERNELS_X86
#define LX_SPARSE_EIGHTHS 0
lx_matvec lx_matvec_avx2, lx_matvec_vnni;
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define LX_KERNELS_NEON
#define LX_TUNED_MATVEC   lx_matvec_neon
#define LX_SPARSE_EIGHTHS 0
lx_matvec lx_matvec_neon;
#elif defined(__ARM_FEATURE_MVE)
#define LX_KERNELS_HELIUM
#define LX_TUNED_MATVEC   lx_matvec_helium
#define LX_SPARSE_EIGHTHS 0
lx_matvec lx_matvec_helium;
#elif defined(__ARM_FEATURE_SIMD32) && defined(__thumb2__) && defined(__GNUC__)
#define LX_KERNELS_DSP
#define LX_TUNED_MATVEC   lx_matvec_dsp
#define LX_SPARSE_ROWS    lx_sparse_dsp
#define LX_SPARSE_EIGHTHS 4
lx_matvec lx_matvec_dsp;
lx_sparse_rows lx_sparse_dsp;
#elif defined(__thumb__) && !defined(__thumb2__) && defined(__GNUC__) && __ARM_ARCH >= 6
#define LX_KERNELS_THUMB1
#define LX_SPARSE_ROWS    lx_sparse_thumb1
#define LX_SPARSE_EIGHTHS 8
lx_sparse_rows lx_sparse_thumb1;
#elif (defined(__riscv) || defined(__XTENSA__)) && defined(__GNUC__)
#define LX_KERNELS_SCALAR
#define LX_TUNED_MATVEC lx_matvec_scalar
#define LX_SPARSE_ROWS  lx_sparse_scalar
lx_matvec lx_matvec_scalar;
lx_sparse_rows lx_sparse_scalar;
#endif

#ifndef LX_SPARSE_EIGHTHS
#define LX_SPARSE_EIGHTHS 7
#endif
#ifndef LX_SPARSE_ROWS
#define LX_SPARSE_ROWS lx_sparse_plain
#endif

/* The kernels that this processor can run, fastest first and the plain one last; then null. */
lx_matvec *lx_matvec_kernel(size_t rank);

#endif
