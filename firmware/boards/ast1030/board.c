/* The ASPEED AST1030, which runs from RAM. Its boot code has set the clocks. No microphone. */
#include "board.h"
#include "cortex_m.h"

/* UART5: a 16550 with its registers a word apart, and a clock of 24 MHz / 13. */
#define UART_DATA      0x7E784000u
#define UART_IER       0x7E784004u
#define UART_FCR       0x7E784008u
#define UART_LCR       0x7E78400Cu
#define UART_LSR       0x7E784014u
#define UART_INTERRUPT 8

#define LCR_8N1        0x03u
#define LCR_DIVISOR    0x80u
#define FCR_FIFO_OF_14 0xC7u
#define LSR_RECEIVED   BIT(0)
#define LSR_ROOM       BIT(5)

#define WAIT 1000000u

void board_init(void)
{
    reg_write(UART_LCR, LCR_DIVISOR);
    reg_write(UART_DATA, 1);
    reg_write(UART_IER, 0);
    reg_write(UART_LCR, LCR_8N1);
    reg_write(UART_FCR, FCR_FIFO_OF_14);

    /* The host waits for each reply, so polling loses nothing. The interrupt only ends sleep. */
    interrupts_mask(true);
    reg_write(UART_IER, 1);
    interrupt_enable(UART_INTERRUPT);
}

void board_idle(void)
{
    interrupt_clear(UART_INTERRUPT);
    if (!(reg_read(UART_LSR) & LSR_RECEIVED)) {
        wait_for_interrupt();
    }
}

uint32_t board_stack_used(void)
{
    return stack_used();
}

int board_serial_read(void)
{
    return reg_read(UART_LSR) & LSR_RECEIVED ? (uint8_t)reg_read(UART_DATA) : -1;
}

void board_serial_write(uint8_t byte)
{
    if (reg_wait(UART_LSR, LSR_ROOM, LSR_ROOM, WAIT)) {
        reg_write(UART_DATA, byte);
    }
}

bool board_microphone_start(void)
{
    return false;
}
