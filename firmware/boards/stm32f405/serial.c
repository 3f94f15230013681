/* The USART. Bytes are queued, since a step takes longer than one. */
#include "board.h"
#include "stm32f405.h"

#define BAUD     115200u
#define CAPACITY 256u /* 22 ms of the line, and a power of two */

static volatile uint8_t ring[CAPACITY];
static volatile uint32_t received, taken;

void serial_start(uint32_t apb2_hz)
{
    const uint32_t usart_function = 7;
    const bool is_halved = USART_RCC_ENR == RCC_APB1ENR && apb2_hz == APB2_FULL_HZ;
    const uint32_t bus_hz = is_halved ? apb2_hz / 2 : apb2_hz;
    clock_enable(USART_RCC_ENR, USART_RCC_EN);
    pin_connect(BOARD_TX_PIN, usart_function, PULL_NONE);
    pin_connect(BOARD_RX_PIN, usart_function, PULL_UP);
    reg_write(USART_BRR, (bus_hz + BAUD / 2) / BAUD);
    reg_write(USART_CR1, USART_CR1_UE | USART_CR1_TE | USART_CR1_RE | USART_CR1_RXNEIE);
    interrupt_enable(USART_INTERRUPT);
}

void on_serial_interrupt(void)
{
    while (reg_read(USART_SR) & (USART_SR_RXNE | USART_SR_ORE)) {
        if (received - taken == CAPACITY) { /* the byte stays in the USART until there is room */
            interrupt_postpone(USART_INTERRUPT);
            return;
        }
        ring[received % CAPACITY] = (uint8_t)reg_read(USART_DR); /* also clears an overrun */
        received++;
    }
}

bool serial_has_input(void)
{
    return received != taken;
}

int board_serial_read(void)
{
    if (!serial_has_input()) {
        interrupt_enable(USART_INTERRUPT);
        return -1;
    }
    const uint8_t byte = ring[taken % CAPACITY];
    taken++;
    return byte;
}

void board_serial_write(uint8_t byte)
{
    if (reg_wait(USART_SR, USART_SR_TXE, USART_SR_TXE, SHORT_WAIT)) {
        reg_write(USART_DR, byte);
    }
}
