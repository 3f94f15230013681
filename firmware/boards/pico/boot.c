/* The second-stage loader: the first 256 bytes of flash, which the boot ROM checks and runs.
 *
 * It maps the flash with the plain read command that every chip has, copies the firmware to RAM and
 * enters it. There the code does not compete with the model for the flash's cache, and goes on
 * running while the flash is written. The tools fill in the last word, the checksum. */

/* clang-format off */
__attribute__((naked, used, section(".boot"))) static void second_stage(void)
{
    __asm__(".syntax unified\n"
            "0:\n"
            "ldr   r3, 3f\n"
            "movs  r0, #0\n"
            "str   r0, [r3, #0x08]\n" /* SSIENR: off, to be configured */
            "str   r0, [r3, #0x04]\n" /* CTRLR1: one word to a transfer */
            "movs  r0, #4\n"
            "str   r0, [r3, #0x14]\n" /* BAUDR */
            "ldr   r0, 4f\n"
            "str   r0, [r3, #0x00]\n" /* CTRLR0 */
            "ldr   r0, 5f\n"
            "movs  r1, #0xF4\n"
            "str   r0, [r3, r1]\n"    /* SPI_CTRLR0 */
            "movs  r0, #1\n"
            "str   r0, [r3, #0x08]\n"

            "ldr   r0, 6f\n"
            "ldr   r1, 7f\n"
            "ldr   r2, 8f\n"
            "1:\n"
            "ldm   r0!, {r4-r7}\n"
            "stm   r1!, {r4-r7}\n"
            "cmp   r1, r2\n"
            "blo   1b\n"

            "ldr   r0, 9f\n"
            "ldr   r1, 2f\n"
            "str   r0, [r1]\n"
            "ldm   r0, {r0, r1}\n"
            "msr   msp, r0\n"
            "bx    r1\n"

            ".balign 4\n"
            "2: .word 0xE000ED08\n"                    /* VTOR */
            "3: .word 0x18000000\n"                    /* the SSI */
            "4: .word 31 << 16 | 3 << 8\n"             /* 32 bits; an address out, then data in */
            "5: .word 0x03 << 24 | 2 << 8 | 6 << 2\n"  /* command 3, of 8 bits; an address of 24 */
            "6: .word 0x10000000\n"
            "7: .word code_address\n"
            "8: .word ram_address\n"
            "9: .word vectors_start\n"
            ".org 0b + 256\n");
}
/* clang-format on */
