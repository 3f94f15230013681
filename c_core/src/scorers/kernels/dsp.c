/* Cortex-M4, M7 and M33: two 16-bit products to an instruction. */
#include "lx_kernels.h"

#ifdef LX_KERNELS_DSP

/* Four columns of one row, from `w`, into `sum`. Bytes 0 and 2 make one pair, 1 and 3 the other. */
#define ONE_ROW(w, sum)                                                                            \
    "sxtb16 %[pair], %[" w "]\n"                                                                   \
    "smlad  %[" sum "], %[pair], %[even], %[" sum "]\n"                                            \
    "sxtb16 %[pair], %[" w "], ror #8\n"                                                           \
    "smlad  %[" sum "], %[pair], %[odd], %[" sum "]\n"

/* Half a tile: 16 products in 21 instructions. Compilers neither fold the rotation into the
 * extension nor pair the loads, which costs a third more. */
/* clang-format off */
#define FOUR_ROWS                                                                                  \
    "ldr    %[odd], [%[x]], #4\n"                                                                  \
    "uxtb16 %[even], %[odd]\n"                                                                     \
    "uxtb16 %[odd], %[odd], ror #8\n"                                                              \
    "ldrd   %[w0], %[w1], [%[w], #8]\n"                                                            \
    ONE_ROW("w0", "c") ONE_ROW("w1", "d")                                                          \
    "ldrd   %[w0], %[w1], [%[w]], #32\n"                                                           \
    ONE_ROW("w0", "a") ONE_ROW("w1", "b")
/* clang-format on */

void lx_matvec_dsp(const int8_t *weights, const uint8_t *input, size_t rows, size_t columns,
                   int32_t *sums)
{
    for (size_t row = 0; row < rows; row += 4) {
        const size_t within = row % LX_TILE_ROWS;
        const int8_t *w = weights + (row - within) * columns + within * LX_TILE_COLUMNS;
        const uint8_t *x = input;
        int32_t a = 0, b = 0, c = 0, d = 0;
        uint32_t even, odd, w0, w1, pair;
        __asm__("1:\n" FOUR_ROWS FOUR_ROWS "cmp %[x], %[end]\n"
                "bne 1b\n"
                : [a] "+&r"(a), [b] "+&r"(b), [c] "+&r"(c), [d] "+&r"(d), [w] "+&r"(w),
                  [x] "+&r"(x), [even] "=&r"(even), [odd] "=&r"(odd), [w0] "=&r"(w0),
                  [w1] "=&r"(w1), [pair] "=&r"(pair)
                : [end] "r"(input + columns)
                : "cc", "memory");
        sums[row] = a;
        sums[row + 1] = b;
        sums[row + 2] = c;
        sums[row + 3] = d;
    }
}

/* Loads go in pairs, since the second then takes one cycle and not two. */
#define TWO_ROWS(at, next, sum, next_sum)                                                          \
    "ldrsb  r12, [r3, #" at "]\n"                                                                  \
    "ldrsb  lr, [r3, #" next "]\n"                                                                 \
    "smlabb " sum ", r12, r2, " sum "\n"                                                           \
    "smlabb " next_sum ", lr, r2, " next_sum "\n"

/* clang-format off */
#define ONE_TERM                                                                                   \
    "ldr    r2, [r1], #4\n"                                                                        \
    "add    r3, r0, r2, lsr #16\n"                                                                 \
    TWO_ROWS("0", "4", "r4", "r5") TWO_ROWS("8", "12", "r6", "r7")                                 \
    TWO_ROWS("16", "20", "r8", "r9") TWO_ROWS("24", "28", "r10", "r11")

/* 32 products in 74 instructions. It takes every register, and so saves them itself. */
__attribute__((naked)) void lx_sparse_dsp(LX_IN_REGISTER const int8_t *weights,
                                          LX_IN_REGISTER const lx_term *terms,
                                          LX_IN_REGISTER int32_t sums[LX_TILE_ROWS])
{
    __asm__("push   {r2, r4-r11, lr}\n"
            ".irp   sum, r4, r5, r6, r7, r8, r9, r10, r11\n"
            "mov    \\sum, #0\n"
            ".endr\n"
            "1:\n"
            ONE_TERM ONE_TERM ONE_TERM ONE_TERM
            "lsls   r2, r2, #16\n"
            "bne    1b\n"
            "pop    {r2}\n"
            "stm    r2, {r4-r11}\n"
            "pop    {r4-r11, pc}\n");
}
/* clang-format on */

#endif
