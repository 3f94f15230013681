/* The addresses and sizes come from the board's board.json.
 *
 * The drivers run from RAM, so that they go on while the flash is written. So do the parts of the
 * core that run at every step, which would compete with the image for the flash's cache. All else,
 * hooks included, runs from flash. A `?` stands for either system's separator of folders. */
MEMORY
{
    CODE (rx) : ORIGIN = code_address, LENGTH = code_size
    RAM (rwx) : ORIGIN = ram_address, LENGTH = ram_size
}

ENTRY(on_reset)

SECTIONS
{
    .boot : { KEEP(*(.boot)) } > CODE

    /* The stack lies lowest, so that an overflow faults and does not overwrite code. */
    .stack (NOLOAD) : { stack_bottom = .; . += stack_size; stack_top = .; } > RAM

    .drivers : {
        vectors_start = .;
        KEEP(*(.vectors)) KEEP(*(.interrupts))
        *firmware?rp2?*.o(.text* .rodata*)
        *firmware?boards?*.o(.text* .rodata*)
        *firmware?app?audio.o(.text* .rodata*)
        *libc.a:*mem[cms]*.o(.text*)
        *libgcc.a:*(EXCLUDE_FILE(*libgcc.a:*[sd]f*) .text*) /* but no floating point */
        *(.in_ram*)
        . = ALIGN(16);
    } > RAM AT > CODE

    .fast : {
        *firmware?cortex_m?*.o(.text* .rodata*)
        EXCLUDE_FILE(*src?image?*.o *src?second_pass?*.o *src?search?added.o *src?spotting?spotter.o
                     *src?spotting?connected.o *src?spotting?lithan.o *src?spotting?proposer.o
                     *src?spotting?phone_string.o)
        *c_core?src?*.o(.text* .rodata*)
        . = ALIGN(16);
        ram_code_end = .;
    } > RAM AT > CODE

    .data : { data_start = .; *(.data*) . = ALIGN(4); } > RAM AT > CODE
    .text : { *(.text*) *(.rodata*) . = ALIGN(4); } > CODE
    .bss (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) } > RAM AT > RAM

    ram_code_image = LOADADDR(.drivers);
    firmware_size = ABSOLUTE(LOADADDR(.text) + SIZEOF(.text) - code_address);
    data_image = LOADADDR(.data);
    data_size = SIZEOF(.data);
    bss_size = SIZEOF(.bss);

    /DISCARD/ : { *(.ARM.exidx*) }
}

/* A driver that called into the flash would crash while the flash is written. */
NOCROSSREFS_TO(.text .drivers)

ASSERT(vectors_start % 512 == 0, "stack_size must be a multiple of 512")
ASSERT(LOADADDR(.fast) - ram_code_image == ADDR(.fast) - vectors_start, "a gap in the RAM's code")
