/* The addresses and sizes come from the board's board.json. */
MEMORY
{
    CODE (rx) : ORIGIN = code_address, LENGTH = code_size
    RAM (rw) : ORIGIN = ram_address, LENGTH = ram_size
}

ENTRY(on_reset)

SECTIONS
{
    .text : {
        KEEP(*(.boot)) /* a second-stage loader, if the board has one */
        vectors_start = .;
        KEEP(*(.vectors)) KEEP(*(.interrupts)) *(.text*) *(.rodata*) . = ALIGN(4);
    } > CODE

    /* The stack lies lowest, so that an overflow faults and does not overwrite data. */
    .stack (NOLOAD) : { stack_bottom = .; . += stack_size; stack_top = .; } > RAM
    .data : { data_start = .; *(.data*) . = ALIGN(4); } > RAM AT > CODE
    .bss (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) } > RAM AT > RAM

    data_image = LOADADDR(.data);
    data_size = SIZEOF(.data);
    bss_size = SIZEOF(.bss);

    /DISCARD/ : { *(.ARM.exidx*) }
}
