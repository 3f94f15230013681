#include "lx_kernels.h"

void lx_matvec_plain(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                     int32_t *sums)
{
    for (size_t row = 0; row < rows; row++) {
        const size_t within = row % LX_TILE_ROWS;
        const int8_t *w = weights + (row - within) * columns + within * LX_TILE_COLUMNS;
        int32_t sum = 0;
        for (size_t column = 0; column < columns; column += LX_TILE_COLUMNS) {
            const int8_t *four = w + column * LX_TILE_ROWS;
            const uint8_t *x = input + column;
            sum += four[0] * x[0] + four[1] * x[1] + four[2] * x[2] + four[3] * x[3];
        }
        sums[row] = sum;
    }
}

lx_matvec *lx_matvec_kernel(size_t rank)
{
#if defined(LX_KERNELS_X86)
    if (__builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512vl") && rank-- == 0) {
        return lx_matvec_vnni;
    }
    if (__builtin_cpu_supports("avx2") && rank-- == 0) {
        return lx_matvec_avx2;
    }
#elif defined(LX_TUNED_MATVEC)
    if (rank-- == 0) {
        return LX_TUNED_MATVEC;
    }
#endif
    return rank == 0 ? lx_matvec_plain : NULL;
}
