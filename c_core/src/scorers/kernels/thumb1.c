/* Cortex-M0, M0+ and M23, whose loads and multiplications reach only eight registers.
 *
 * A signed load takes no constant offset, so r0 and r2 point at a tile's first two rows, and r3
 * walks down the column two rows at a time. An addition can reach the high registers, which hold
 * six of the sums. That leaves r1 for the list, r4 for the input and r5 for the product. */
#include "lx_kernels.h"

#ifdef LX_KERNELS_THUMB1

#define TWO_ROWS(sum, next_sum)                                                                    \
    "ldrsb r5, [r0, r3]\n"                                                                         \
    "muls  r5, r4, r5\n"                                                                           \
    "add   " sum ", r5\n"                                                                          \
    "ldrsb r5, [r2, r3]\n"                                                                         \
    "muls  r5, r4, r5\n"                                                                           \
    "add   " next_sum ", r5\n"

/* clang-format off */
#define ONE_TERM                                                                                   \
    "ldm   r1!, {r4}\n"                                                                            \
    "lsrs  r3, r4, #16\n"                                                                          \
    "uxth  r4, r4\n"                                                                               \
    TWO_ROWS("r6", "r7")   "adds r3, #8\n"                                                         \
    TWO_ROWS("r8", "r9")   "adds r3, #8\n"                                                         \
    TWO_ROWS("r10", "r11") "adds r3, #8\n"                                                         \
    TWO_ROWS("r12", "lr")

/* 32 products in 122 instructions, or 159 cycles of an M0+. */
__attribute__((naked)) void lx_sparse_thumb1(LX_IN_REGISTER const int8_t *weights,
                                             LX_IN_REGISTER const lx_term *terms,
                                             LX_IN_REGISTER int32_t sums[LX_TILE_ROWS])
{
    __asm__(".syntax unified\n"
            "push  {r4-r7, lr}\n"
            "mov   r4, r8\n"
            "mov   r5, r9\n"
            "mov   r6, r10\n"
            "mov   r7, r11\n"
            "push  {r2, r4-r7}\n"
            "adds  r2, r0, #4\n"
            "movs  r6, #0\n"
            ".irp  sum, r7, r8, r9, r10, r11, r12, lr\n"
            "mov   \\sum, r6\n"
            ".endr\n"
            "1:\n"
            ONE_TERM ONE_TERM ONE_TERM ONE_TERM
            "cmp   r4, #0\n"
            "bne   1b\n"
            "pop   {r0}\n"
            "stm   r0!, {r6, r7}\n"
            "mov   r1, r8\n"
            "mov   r2, r9\n"
            "mov   r3, r10\n"
            "mov   r4, r11\n"
            "mov   r5, r12\n"
            "mov   r6, lr\n"
            "stm   r0!, {r1-r6}\n"
            "pop   {r4-r7}\n"
            "mov   r8, r4\n"
            "mov   r9, r5\n"
            "mov   r10, r6\n"
            "mov   r11, r7\n"
            "pop   {r4-r7, pc}\n");
}
/* clang-format on */

#endif
