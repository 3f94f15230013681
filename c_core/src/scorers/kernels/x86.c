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

/* The byte-wise multiply-add would saturate, so even and odd bytes are widened to 16 bits. */
AVX2 void lx_matvec_avx2(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                         int32_t *sums)
{
    const __m256i low_bytes = _mm256_set1_epi16(0xFF);
    for (size_t row = 0; row < rows; row += LX_TILE_ROWS) {
        __m256i sum = _mm256_setzero_si256();
        for (size_t column = 0; column < columns; column += LX_TILE_COLUMNS) {
            const __m256i w = load_tile(weights), x = repeat_four(input + column);
            const __m256i even = _mm256_madd_epi16(_mm256_srai_epi16(_mm256_slli_epi16(w, 8), 8),
                                                   _mm256_and_si256(x, low_bytes));
            const __m256i odd = _mm256_madd_epi16(_mm256_srai_epi16(w, 8), _mm256_srli_epi16(x, 8));
            sum = _mm256_add_epi32(sum, _mm256_add_epi32(even, odd));
            weights += LX_TILE_BYTES;
        }
        _mm256_storeu_si256((void *)(sums + row), sum);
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
