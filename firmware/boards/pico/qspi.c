/* The RP2040's flash controller, the SSI. */
#include "qspi.h"

#define SSI_CTRLR0        0x18000000u
#define SSI_CTRLR1        0x18000004u
#define SSI_SSIENR        0x18000008u
#define SSI_BAUDR         0x18000014u
#define SSI_SR            0x18000028u
#define SSI_DR0           0x18000060u
#define SSI_RX_SAMPLE_DLY 0x180000F0u
#define SSI_SPI_CTRLR0    0x180000F4u
#define GPIO_QSPI_SS_CTRL 0x4001800Cu

#define SSI_SR_BUSY BIT(0)
#define SSI_SR_TFE  BIT(2)
#define SSI_SR_RFNE BIT(3)

#define SS_LOW  (2u << 8)
#define SS_HIGH (3u << 8)

#define KEEP_ON_READING 0xA0u /* after an address: the next read will come without a command */

#define CTRLR0_QUAD_WORDS     (2u << 21 | 31u << 16 | 3u << 8)
#define SPI_ADDRESS_AND_PAUSE (8u << 2 | 4u << 11) /* 32 bits with the mode, and 4 clocks */
#define SPI_SERIAL_COMMAND    (2u << 8 | 1u)
#define SPI_NO_COMMAND        (KEEP_ON_READING << 24 | 2u)

#define ROM_POINTERS 0x14u /* half-words: the table of functions, of data, and the look-up */

static void call_rom(const char code[2])
{
    typedef void routine(void);
    typedef routine *look_up(uint32_t table, uint32_t code);
    uint32_t pointers = ROM_POINTERS;
    __asm__("" : "+r"(pointers)); /* or GCC takes so low an address for a null pointer's field */
    look_up *const find = (look_up *)(reg_read(pointers + 4) & 0xFFFF);
    find(reg_read(pointers) & 0xFFFF, (uint32_t)(code[0] | code[1] << 8))();
}

void qspi_unmap(void)
{
    memory_barrier();
    call_rom("IF"); /* connect_internal_flash */
    call_rom("EX"); /* flash_exit_xip */
}

static void configure_reads(uint32_t divider, uint32_t format)
{
    reg_write(SSI_SSIENR, 0);
    reg_write(SSI_BAUDR, divider);
    reg_write(SSI_RX_SAMPLE_DLY, 1);
    reg_write(SSI_CTRLR0, CTRLR0_QUAD_WORDS);
    reg_write(SSI_CTRLR1, 0);
    reg_write(SSI_SPI_CTRLR0, SPI_ADDRESS_AND_PAUSE | format);
    reg_write(SSI_SSIENR, 1);
}

void qspi_map(uint32_t quad_divider)
{
    call_rom("FC"); /* flash_flush_cache, which also gives the chip select back to the SSI */
    if (quad_divider == 0) {
        call_rom("CX"); /* flash_enter_cmd_xip, at the divider that flash_exit_xip set */
        return;
    }
    qspi_use_fast_pads();
    configure_reads(quad_divider, SPI_SERIAL_COMMAND);
    reg_write(SSI_DR0, QUAD_READ);
    reg_write(SSI_DR0, KEEP_ON_READING);
    (void)reg_wait(SSI_SR, SSI_SR_TFE | SSI_SR_BUSY, SSI_SR_TFE, BYTE_WAIT);
    configure_reads(quad_divider, SPI_NO_COMMAND);
    memory_barrier();
}

void qspi_select(bool is_selected)
{
    reg_write(GPIO_QSPI_SS_CTRL, is_selected ? SS_LOW : SS_HIGH);
    for (uint32_t reads = 0; reads < 4; reads++) { /* the chip wants 50 ns between commands */
        (void)reg_read(GPIO_QSPI_SS_CTRL);
    }
}

uint8_t qspi_exchange(uint8_t byte)
{
    reg_write(SSI_DR0, byte);
    return reg_wait(SSI_SR, SSI_SR_RFNE, SSI_SR_RFNE, BYTE_WAIT) ? (uint8_t)reg_read(SSI_DR0)
                                                                 : 0xFF;
}
