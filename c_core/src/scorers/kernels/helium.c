/* Cortex-M55 and M85. */
#include "lx_kernels.h"

#ifdef LX_KERNELS_HELIUM

#include <arm_mve.h>

/* Eight weights are four columns of two rows, and give two partial sums for each row. */
static inline int32x4_t add_two_rows(int32x4_t partial, const int8_t *weights, int16x8_t x)
{
    const int16x8_t w = vldrbq_s16(weights);
    return vaddq_s32(partial, vaddq_s32(vmullbq_int_s16(w, x), vmulltq_int_s16(w, x)));
}

static inline void store_two_rows(int32_t *sums, int32x4_t partial)
{
    sums[0] = vgetq_lane_s32(partial, 0) + vgetq_lane_s32(partial, 1);
    sums[1] = vgetq_lane_s32(partial, 2) + vgetq_lane_s32(partial, 3);
}

void lx_matvec_helium(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                      int32_t *sums)
{
    static const uint16_t four_twice[8] = {0, 1, 2, 3, 0, 1, 2, 3};
    const uint16x8_t offsets = vldrhq_u16(four_twice);
    for (size_t row = 0; row < rows; row += LX_TILE_ROWS) {
        int32x4_t a = vdupq_n_s32(0), b = a, c = a, d = a;
        for (size_t column = 0; column < columns; column += LX_TILE_COLUMNS) {
            const int16x8_t x =
                vreinterpretq_s16_u16(vldrbq_gather_offset_u16(input + column, offsets));
            a = add_two_rows(a, weights, x);
            b = add_two_rows(b, weights + 8, x);
            c = add_two_rows(c, weights + 16, x);
            d = add_two_rows(d, weights + 24, x);
            weights += LX_TILE_BYTES;
        }
        store_two_rows(sums + row, a);
        store_two_rows(sums + row + 2, b);
        store_two_rows(sums + row + 4, c);
        store_two_rows(sums + row + 6, d);
    }
}

#endif
