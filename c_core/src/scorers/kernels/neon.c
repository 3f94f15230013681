/* AArch64, with only the instructions that every such processor has. */
#include "lx_kernels.h"

#ifdef LX_KERNELS_NEON

#include <arm_neon.h>
#include <string.h>

void lx_matvec_neon(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                    int32_t *sums)
{
    for (size_t row = 0; row < rows; row += LX_TILE_ROWS) {
        /* Each holds two partial sums for each of two rows. A product fits 16 bits; two do not. */
        int32x4_t partial[4] = {vdupq_n_s32(0), vdupq_n_s32(0), vdupq_n_s32(0), vdupq_n_s32(0)};
        for (size_t column = 0; column < columns; column += LX_TILE_COLUMNS) {
            uint32_t four;
            memcpy(&four, input + column, sizeof four);
            const int16x8_t x =
                vreinterpretq_s16_u16(vmovl_u8(vreinterpret_u8_u32(vdup_n_u32(four))));
            for (size_t pair = 0; pair < 4; pair++) {
                const int16x8_t w = vmovl_s8(vld1_s8(weights + 2 * LX_TILE_COLUMNS * pair));
                partial[pair] = vpadalq_s16(partial[pair], vmulq_s16(w, x));
            }
            weights += LX_TILE_BYTES;
        }
        vst1q_s32(sums + row, vpaddq_s32(partial[0], partial[1]));
        vst1q_s32(sums + row + 4, vpaddq_s32(partial[2], partial[3]));
    }
}

#endif
