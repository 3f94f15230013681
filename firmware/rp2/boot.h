/* The end of each board's boot.c: it copies the code that link.ld places in RAM, and enters it. */
#ifndef BOOT_H
#define BOOT_H

/* clang-format off */
#define COPY_CODE_AND_ENTER                                                                        \
    "ldr   r0, =ram_code_image\n"                                                                  \
    "ldr   r1, =vectors_start\n"                                                                   \
    "ldr   r2, =ram_code_end\n"                                                                    \
    "1:\n"                                                                                         \
    "ldm   r0!, {r4-r7}\n"                                                                         \
    "stm   r1!, {r4-r7}\n"                                                                         \
    "cmp   r1, r2\n"                                                                               \
    "blo   1b\n"                                                                                   \
    "ldr   r0, =vectors_start\n"                                                                   \
    "ldr   r1, =0xE000ED08\n" /* VTOR */                                                           \
    "str   r0, [r1]\n"                                                                             \
    "dsb\n"                                                                                        \
    "isb\n"                                                                                        \
    "ldm   r0, {r0, r1}\n"                                                                         \
    "msr   msp, r0\n"                                                                              \
    "bx    r1\n"                                                                                   \
    ".ltorg\n"
/* clang-format on */

#endif
