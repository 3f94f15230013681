/* The start of flash. The boot ROM maps the flash, looks for the IMAGE_DEF block, and then takes
 * the stack and the entry from the first two words. */
#include "boot.h"

/* clang-format off */
__attribute__((naked, used, section(".boot"))) static void boot_block(void)
{
    __asm__(".syntax unified\n"
            "0:\n"
            ".word stack_top, 2f + 1\n"

            ".word 0xFFFFDED3\n" /* the block starts */
            ".word 0x10210142\n" /* IMAGE_DEF: an executable, secure, for the RP2350's Arm cores */
            ".word 0x000001FF\n" /* the items above take one word */
            ".word 0\n"          /* the next block is this one: there is no other */
            ".word 0xAB123579\n" /* the block ends */

            "2:\n"
            "ldr   r0, =stack_bottom\n"
            "msr   msplim, r0\n" /* below the RAM, this chip would ignore writes and not fault */
            COPY_CODE_AND_ENTER
            ".org 0b + 256\n");
}
/* clang-format on */
