/* The first BBC micro:bit: an nRF51822, with its UART wired to the USB bridge. No microphone. */
#include "board.h"
#include "cortex_m.h"

#define CLOCK_HFCLKSTART   0x40000000u
#define CLOCK_HFCLKSTARTED 0x40000100u

#define UART_STARTRX   0x40002000u
#define UART_STARTTX   0x40002008u
#define UART_RXDRDY    0x40002108u
#define UART_TXDRDY    0x4000211Cu
#define UART_INTENSET  0x40002304u
#define UART_ENABLE    0x40002500u
#define UART_PSELTXD   0x4000250Cu
#define UART_PSELRXD   0x40002514u
#define UART_RXD       0x40002518u
#define UART_TXD       0x4000251Cu
#define UART_BAUDRATE  0x40002524u
#define UART_INTERRUPT 2

#define GPIO_OUTSET  0x50000508u
#define GPIO_PIN_CNF 0x50000700u
#define TX_PIN       24u
#define RX_PIN       25u

#define NVMC_READY     0x4001E400u
#define NVMC_CONFIG    0x4001E504u
#define NVMC_ERASEPAGE 0x4001E508u
#define PAGE_BYTES     1024u

enum {
    NVMC_READ_ONLY,
    NVMC_WRITE,
    NVMC_ERASE
};

#define WAIT 400000u /* at least 100 ms; a page takes 22 to erase */

void board_init(void)
{
    const uint32_t output = 3, input = 0, baud_115200 = 0x01D7E000, enabled = 4, on_rxdrdy = BIT(2);
    reg_write(CLOCK_HFCLKSTART, 1);
    (void)reg_wait(CLOCK_HFCLKSTARTED, 1, 1, WAIT); /* without the crystal, the RC runs on */
    reg_write(GPIO_OUTSET, BIT(TX_PIN));
    reg_write(GPIO_PIN_CNF + 4 * TX_PIN, output);
    reg_write(GPIO_PIN_CNF + 4 * RX_PIN, input);
    reg_write(UART_PSELTXD, TX_PIN);
    reg_write(UART_PSELRXD, RX_PIN);
    reg_write(UART_BAUDRATE, baud_115200);
    reg_write(UART_ENABLE, enabled);
    reg_write(UART_STARTTX, 1);
    reg_write(UART_STARTRX, 1);

    /* The host waits for each reply, so polling loses nothing. The interrupt only ends sleep. */
    interrupts_mask(true);
    reg_write(UART_INTENSET, on_rxdrdy);
    interrupt_enable(UART_INTERRUPT);
}

void board_idle(void)
{
    interrupt_clear(UART_INTERRUPT);
    if (!reg_read(UART_RXDRDY)) {
        wait_for_interrupt();
    }
}

uint32_t board_stack_used(void)
{
    return stack_used();
}

int board_serial_read(void)
{
    if (!reg_read(UART_RXDRDY)) {
        return -1;
    }
    reg_write(UART_RXDRDY, 0); /* first, for reading the byte may raise it for the next */
    return (uint8_t)reg_read(UART_RXD);
}

void board_serial_write(uint8_t byte)
{
    reg_write(UART_TXDRDY, 0);
    reg_write(UART_TXD, byte);
    (void)reg_wait(UART_TXDRDY, 1, 1, WAIT);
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
    return (offset / PAGE_BYTES + 1) * PAGE_BYTES;
}

static bool write_and_wait(uint32_t address, uint32_t value)
{
    reg_write(address, value);
    return reg_wait(NVMC_READY, 1, 1, WAIT);
}

bool board_flash_erase(uint32_t block_start)
{
    const bool done = write_and_wait(NVMC_CONFIG, NVMC_ERASE) &&
                      write_and_wait(NVMC_ERASEPAGE, BOARD_IMAGE_ADDRESS + block_start);
    return write_and_wait(NVMC_CONFIG, NVMC_READ_ONLY) && done;
}

bool board_flash_program(uint32_t offset, const uint32_t *words, size_t count)
{
    bool done = write_and_wait(NVMC_CONFIG, NVMC_WRITE);
    for (uint32_t i = 0; done && i < count; i++) {
        done = write_and_wait(BOARD_IMAGE_ADDRESS + offset + 4 * i, words[i]);
    }
    return write_and_wait(NVMC_CONFIG, NVMC_READ_ONLY) && done;
}

bool board_microphone_start(void)
{
    return false;
}
