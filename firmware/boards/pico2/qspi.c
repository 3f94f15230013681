/* The RP2350's flash controller, the QMI. */
#include "qspi.h"

#define QMI_DIRECT_CSR 0x400D0000u
#define QMI_DIRECT_TX  0x400D0004u
#define QMI_DIRECT_RX  0x400D0008u
#define QMI_M0_TIMING  0x400D000Cu
#define QMI_M0_RFMT    0x400D0010u
#define QMI_M0_RCMD    0x400D0014u

#define CSR_EN          BIT(0)
#define CSR_BUSY        BIT(1)
#define CSR_ASSERT_CS0N BIT(2)
#define CSR_RXEMPTY     BIT(16)
#define CSR_CLKDIV      (12u << 22)
#define RX_FIFO_DEPTH   8u /* or less */

#define TIMING_COOLDOWN (1u << 30) /* so that consecutive reads are one transfer */
#define TIMING_RXDELAY  (2u << 8)  /* half cycles */

#define RFMT_COMMAND_BYTE BIT(12)
#define RFMT_REST_IS_QUAD (2u << 2 | 2u << 4 | 2u << 6 | 2u << 8)
#define RFMT_MODE_BYTE    (2u << 14) /* it is 0, so each read needs its command */
#define RFMT_4_CLOCKS     (4u << 16)

#define PLAIN_READ 0x03u

#define ROM_POINTERS       0x14u /* half-words: the table of functions, and the look-up */
#define ROM_FOR_SECURE_ARM 0x4u

static void call_rom(const char code[2])
{
    typedef void routine(void);
    typedef routine *look_up(uint32_t code, uint32_t mask);
    uint32_t pointers = ROM_POINTERS;
    __asm__("" : "+r"(pointers)); /* or GCC takes so low an address for a null pointer's field */
    look_up *const find = (look_up *)(reg_read(pointers) >> 16);
    find((uint32_t)(code[0] | code[1] << 8), ROM_FOR_SECURE_ARM)();
}

static void wait_until_idle(void)
{
    (void)reg_wait(QMI_DIRECT_CSR, CSR_BUSY, 0, BYTE_WAIT);
}

void qspi_unmap(void)
{
    memory_barrier();
    call_rom("IF"); /* connect_internal_flash */
    call_rom("EX"); /* flash_exit_xip */
    reg_write(QMI_DIRECT_CSR, CSR_CLKDIV | CSR_EN);
    wait_until_idle();
    for (uint32_t i = 0; i < RX_FIFO_DEPTH && !(reg_read(QMI_DIRECT_CSR) & CSR_RXEMPTY); i++) {
        (void)reg_read(QMI_DIRECT_RX);
    }
}

void qspi_map(uint32_t quad_divider)
{
    const uint32_t quad_format = RFMT_REST_IS_QUAD | RFMT_MODE_BYTE | RFMT_4_CLOCKS;
    qspi_use_fast_pads();
    reg_write(QMI_M0_TIMING, TIMING_COOLDOWN | TIMING_RXDELAY |
                                 (quad_divider ? quad_divider : PLAIN_READ_DIVIDER));
    reg_write(QMI_M0_RCMD, quad_divider ? QUAD_READ : PLAIN_READ);
    reg_write(QMI_M0_RFMT, RFMT_COMMAND_BYTE | (quad_divider ? quad_format : 0));
    reg_write(QMI_DIRECT_CSR, CSR_CLKDIV);
    call_rom("FC"); /* flash_flush_cache */
    memory_barrier();
}

void qspi_select(bool is_selected)
{
    wait_until_idle();
    reg_write(QMI_DIRECT_CSR, CSR_CLKDIV | CSR_EN | (is_selected ? CSR_ASSERT_CS0N : 0));
    for (uint32_t reads = 0; reads < 4; reads++) { /* the chip wants 50 ns between commands */
        (void)reg_read(QMI_DIRECT_CSR);
    }
}

uint8_t qspi_exchange(uint8_t byte)
{
    reg_write(QMI_DIRECT_TX, byte);
    return reg_wait(QMI_DIRECT_CSR, CSR_RXEMPTY, 0, BYTE_WAIT) ? (uint8_t)reg_read(QMI_DIRECT_RX)
                                                               : 0xFF;
}
