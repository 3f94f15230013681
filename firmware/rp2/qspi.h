/* The flash controller, which each board's qspi.c drives. */
#ifndef QSPI_H
#define QSPI_H

#include "rp2.h"

#define QUAD_READ 0xEBu

/* Of the processor's clock, for the plain read command that every flash chip has. */
#define PLAIN_READ_DIVIDER 6u

/* In reads of a register: longer than any byte takes. */
#define BYTE_WAIT 1000u

/* Maps the flash as memory: on four lines at this divider, or on one line if it is 0. */
void qspi_map(uint32_t quad_divider);

/* From now until qspi_map, the flash takes commands. No code in it may run. */
void qspi_unmap(void);

void qspi_select(bool is_selected);

/* Without an answer it gives all ones, which as a status is "busy". */
uint8_t qspi_exchange(uint8_t byte);

static inline void qspi_use_fast_pads(void)
{
    reg_write(PADS_QSPI_SCLK, PAD_8_MA | PAD_SLEWFAST);
    for (uint32_t line = 0; line < 4; line++) {
        reg_change(PADS_QSPI_SD(line), PAD_SCHMITT, 0); /* a Schmitt trigger delays the input */
    }
}

#endif
