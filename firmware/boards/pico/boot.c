/* The second-stage loader: the first 256 bytes of flash, which the boot ROM checks and runs.
 *
 * It maps the flash with the plain read command that every chip has. The tools fill in the last
 * word, the checksum. */
#include "boot.h"

/* clang-format off */
__attribute__((naked, used, section(".boot"))) static void second_stage(void)
{
    __asm__(".syntax unified\n"
            "0:\n"
            "ldr   r3, =0x18000000\n" /* the SSI */
            "movs  r0, #0\n"
            "str   r0, [r3, #0x08]\n" /* SSIENR: off, to be configured */
            "str   r0, [r3, #0x04]\n" /* CTRLR1: one word to a transfer */
            "movs  r0, #4\n"
            "str   r0, [r3, #0x14]\n" /* BAUDR */
            "ldr   r0, =(31 << 16) | (3 << 8)\n" /* 32 bits; an address out, then data in */
            "str   r0, [r3, #0x00]\n" /* CTRLR0 */
            "ldr   r0, =(3 << 24) | (2 << 8) | (6 << 2)\n" /* command 3, of 8 bits; 24 of address */
            "movs  r1, #0xF4\n"
            "str   r0, [r3, r1]\n"    /* SPI_CTRLR0 */
            "movs  r0, #1\n"
            "str   r0, [r3, #0x08]\n"
            COPY_CODE_AND_ENTER
            ".org 0b + 256\n");
}
/* clang-format on */
