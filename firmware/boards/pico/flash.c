/* The Pico's W25Q16. It is mapped as memory, except while commands go to it a byte at a time.
 * Interrupts run throughout, since their code is in RAM.
 *
 * The boot ROM can erase and program too, but waits for the chip without bound. */
#include "board.h"
#include "rp2040.h"

#define WRITE_STATUS  0x01
#define PAGE_PROGRAM  0x02
#define READ_STATUS   0x05
#define WRITE_ENABLE  0x06
#define SECTOR_ERASE  0x20
#define READ_STATUS_2 0x35
#define QUAD_READ     0xEBu

#define STATUS_BUSY     0x01
#define STATUS_2_QUAD   0x02
#define KEEP_ON_READING 0xA0u /* after an address: the next read will come without a command */

#define PAGE_BYTES   256u
#define SECTOR_BYTES 4096u
#define POLLS        2000000u /* a poll takes half a microsecond or more; a sector up to 400 ms */
#define BYTE_WAIT    1000u

#define SS_LOW  (2u << 8)
#define SS_HIGH (3u << 8)

#define CTRLR0_QUAD_WORDS     (2u << 21 | 31u << 16 | 3u << 8)
#define SPI_ADDRESS_AND_PAUSE (8u << 2 | 4u << 11) /* 32 bits with the mode, and 4 clocks */
#define SPI_SERIAL_COMMAND    (2u << 8 | 1u)
#define SPI_NO_COMMAND        (KEEP_ON_READING << 24 | 2u)

#define ROM_POINTERS 0x14u /* half-words: the table of functions, of data, and the look-up */

static uint32_t divider; /* of the clock for quad reads; 0 if the chip cannot do them */

static void call_rom(const char code[2])
{
    typedef void routine(void);
    typedef routine *look_up(uint32_t table, uint32_t code);
    uint32_t pointers = ROM_POINTERS;
    __asm__("" : "+r"(pointers)); /* or GCC takes so low an address for a null pointer's field */
    look_up *const find = (look_up *)(reg_read(pointers + 4) & 0xFFFF);
    find(reg_read(pointers) & 0xFFFF, (uint32_t)(code[0] | code[1] << 8))();
}

static void unmap(void)
{
    memory_barrier();
    call_rom("IF"); /* connect_internal_flash */
    call_rom("EX"); /* flash_exit_xip */
}

static void configure_reads(uint32_t format)
{
    reg_write(SSI_SSIENR, 0);
    reg_write(SSI_BAUDR, divider);
    reg_write(SSI_RX_SAMPLE_DLY, 1);
    reg_write(SSI_CTRLR0, CTRLR0_QUAD_WORDS);
    reg_write(SSI_CTRLR1, 0);
    reg_write(SSI_SPI_CTRLR0, SPI_ADDRESS_AND_PAUSE | format);
    reg_write(SSI_SSIENR, 1);
}

static void map(void)
{
    call_rom("FC"); /* flash_flush_cache, which also gives the chip select back to the SSI */
    if (divider == 0) {
        call_rom("CX"); /* flash_enter_cmd_xip */
        return;
    }
    reg_write(PADS_QSPI_SCLK, PAD_8_MA | PAD_SLEWFAST);
    for (uint32_t line = 0; line < 4; line++) {
        reg_change(PADS_QSPI_SD(line), PAD_SCHMITT, 0); /* for its delay */
    }
    configure_reads(SPI_SERIAL_COMMAND);
    reg_write(SSI_DR0, QUAD_READ);
    reg_write(SSI_DR0, KEEP_ON_READING);
    (void)reg_wait(SSI_SR, SSI_SR_TFE | SSI_SR_BUSY, SSI_SR_TFE, BYTE_WAIT);
    configure_reads(SPI_NO_COMMAND);
    memory_barrier();
}

/* Without an answer it gives all ones, which as a status is "busy". */
static uint8_t exchange(uint8_t byte)
{
    reg_write(SSI_DR0, byte);
    return reg_wait(SSI_SR, SSI_SR_RFNE, SSI_SR_RFNE, BYTE_WAIT) ? (uint8_t)reg_read(SSI_DR0)
                                                                 : 0xFF;
}

static void begin(uint8_t command)
{
    reg_write(GPIO_QSPI_SS_CTRL, SS_LOW);
    exchange(command);
}

static void end(void)
{
    reg_write(GPIO_QSPI_SS_CTRL, SS_HIGH);
    for (uint32_t reads = 0; reads < 4; reads++) { /* the chip wants 50 ns between commands */
        (void)reg_read(GPIO_QSPI_SS_CTRL);
    }
}

static uint8_t read_status(uint8_t command)
{
    begin(command);
    const uint8_t status = exchange(0);
    end();
    return status;
}

static void begin_change(uint8_t command)
{
    begin(WRITE_ENABLE);
    end();
    begin(command);
}

static bool finish_change(void)
{
    end();
    for (uint32_t poll = 0; poll < POLLS; poll++) {
        if (!(read_status(READ_STATUS) & STATUS_BUSY)) {
            return true;
        }
    }
    return false;
}

static bool change(uint8_t command, uint32_t offset, const uint8_t *bytes, size_t size)
{
    begin_change(command);
    for (int32_t shift = 16; shift >= 0; shift -= 8) {
        exchange((uint8_t)((BOARD_IMAGE_ADDRESS - XIP_BASE + offset) >> shift));
    }
    for (size_t i = 0; i < size; i++) {
        exchange(bytes[i]);
    }
    return finish_change();
}

/* The firmware's first kilobyte is in RAM as well, which tells whether a speed works. */
static bool reads_well(void)
{
    extern const uint32_t code_address[];
    for (uint32_t i = 0; i < 256; i++) {
        if (reg_read(XIP_NOCACHE_BASE + 4 * i) != code_address[i]) {
            return false;
        }
    }
    return true;
}

void flash_start(void)
{
    static const uint8_t dividers[] = {2, 4, 0};
    unmap();
    if (!(read_status(READ_STATUS_2) & STATUS_2_QUAD)) {
        begin_change(WRITE_STATUS);
        exchange(0);
        exchange(STATUS_2_QUAD);
        (void)finish_change();
    }
    for (size_t i = 0;; i++) {
        divider = dividers[i];
        map();
        if (divider == 0 || reads_well()) {
            return;
        }
        unmap();
    }
}

const uint8_t *board_flash(void)
{
    return (const uint8_t *)BOARD_IMAGE_ADDRESS;
}

uint32_t board_flash_size(void)
{
    return BOARD_IMAGE_BYTES;
}

uint32_t board_flash_block_end(uint32_t offset)
{
    return (offset / SECTOR_BYTES + 1) * SECTOR_BYTES;
}

bool board_flash_erase(uint32_t block_start)
{
    unmap();
    const bool done = change(SECTOR_ERASE, block_start, NULL, 0);
    map();
    return done;
}

bool board_flash_program(uint32_t offset, const uint32_t *words, size_t count)
{
    const uint8_t *bytes = (const uint8_t *)words;
    bool done = true;
    unmap();
    for (size_t left = 4 * count; done && left > 0;) {
        /* A write that ran past the end of a page would wrap round to its start. */
        const size_t room = PAGE_BYTES - offset % PAGE_BYTES, size = left < room ? left : room;
        done = change(PAGE_PROGRAM, offset, bytes, size);
        offset += size;
        bytes += size;
        left -= size;
    }
    map();
    return done;
}
