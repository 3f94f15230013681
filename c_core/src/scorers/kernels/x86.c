/* x86-64. Each function is compiled for its own extension, and chosen at run time. */
#include "lx_kernels.h"

#ifdef LX_KERNELS_X86

#include <immintrin.h>
#include <string.h>

#define AVX2 __attribute__((target("avx2")))
#define VNNI __attribute__((target("avx2,avx512vnni,avx512vl")))

AVX2 static inline __m256i load_tile(const int8_t *weights)
{
    return _mm256_loadu_si256((const void *)weights);
}

AVX2 static inline __m256i repeat_four(const uint8_t *input)
{
    int32_t four;
    memcpy(&four, input, sizeof four);
    return _mm256_set1_epi32(four);
}

/* The byte-wise multiply-add saturates unless inputs are at most 128. So their top bits go apart,
 * and since few activations have one, mostly not at all. */
#define TOP_BITS 0x80808080u

AVX2 static inline void add_products(const int8_t *weights, size_t columns, uint32_t four,
                                     size_t tiles, __m256i *sums)
{
    const __m256i inputs = _mm256_set1_epi32((int32_t)four), ones = _mm256_set1_epi16(1);
    for (size_t tile = 0; tile < tiles; tile++, weights += LX_TILE_ROWS * columns) {
        const __m256i pairs = _mm256_maddubs_epi16(inputs, load_tile(weights));
        sums[tile] = _mm256_add_epi32(sums[tile], _mm256_madd_epi16(pairs, ones));
    }
}

AVX2 static inline void multiply_tiles(const int8_t *weights, const uint8_t *input, size_t columns,
                                       size_t tiles, int32_t *sums)
{
    __m256i own[4] = {{0}};
    for (size_t column = 0; column < columns; column += LX_TILE_COLUMNS, weights += LX_TILE_BYTES) {
        uint32_t four;
        memcpy(&four, input + column, sizeof four);
        add_products(weights, columns, four & ~TOP_BITS, tiles, own);
        if (four & TOP_BITS) {
            add_products(weights, columns, four & TOP_BITS, tiles, own);
        }
    }
    for (size_t tile = 0; tile < tiles; tile++) {
        _mm256_storeu_si256((void *)(sums + tile * LX_TILE_ROWS), own[tile]);
    }
}

AVX2 void lx_matvec_avx2(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                         int32_t *sums)
{
    size_t row = 0;
    for (; row + 4 * LX_TILE_ROWS <= rows; row += 4 * LX_TILE_ROWS) {
        multiply_tiles(weights + row * columns, input, columns, 4, sums + row);
    }
    for (; row < rows; row += LX_TILE_ROWS) {
        multiply_tiles(weights + row * columns, input, columns, 1, sums + row);
    }
}

/* Two sums, so that each instruction need not wait for the one before. */
VNNI void lx_matvec_vnni(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                         int32_t *sums)
{
    for (size_t row = 0; row < rows; row += LX_TILE_ROWS) {
        __m256i first = _mm256_setzero_si256(), second = first;
        for (size_t column = 0; column < columns; column += 2 * LX_TILE_COLUMNS) {
            first = _mm256_dpbusd_epi32(first, repeat_four(input + column), load_tile(weights));
            second = _mm256_dpbusd_epi32(second, repeat_four(input + column + LX_TILE_COLUMNS),
                                         load_tile(weights + LX_TILE_BYTES));
            weights += 2 * LX_TILE_BYTES;
        }
        _mm256_storeu_si256((void *)(sums + row), _mm256_add_epi32(first, second));
    }
}

#endif
