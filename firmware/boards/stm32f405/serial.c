/* USART1, on PA9 (TX) and PA10 (RX). Bytes are queued, since a step takes longer than one. */
#include "board.h"
#include "stm32f405.h"

#define BAUD     115200u
#define CAPACITY 256u /* 22 ms of the line, and a power of two */

static volatile uint8_t ring[CAPACITY];
static volatile uint32_t received, taken;

void serial_start(uint32_t bus_hz)
{
    const uint32_t usart1_function = 7;
    clock_enable(RCC_AHB1ENR, RCC_AHB1ENR_GPIOAEN);
    clock_enable(RCC_APB2ENR, RCC_APB2ENR_USART1EN);
    pin_connect(GPIOA, 9, usart1_function, PULL_NONE);
    pin_connect(GPIOA, 10, usart1_function, PULL_UP);
    reg_write(USART1_BRR, (bus_hz + BAUD / 2) / BAUD);
    reg_write(USART1_CR1, USART1_CR1_UE | USART1_CR1_TE | USART1_CR1_RE | USART1_CR1_RXNEIE);
    interrupt_enable(USART1_INTERRUPT);
}

void on_serial_interrupt(void)
{
    while (reg_read(USART1_SR) & (USART1_SR_RXNE | USART1_SR_ORE)) {
        if (received - taken == CAPACITY) { /* the byte stays in the USART until there is room */
            interrupt_postpone(USART1_INTERRUPT);
            return;
        }
        ring[received % CAPACITY] = (uint8_t)reg_read(USART1_DR); /* also clears an overrun */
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
        interrupt_enable(USART1_INTERRUPT);
        return -1;
    }
    const uint8_t byte = ring[taken % CAPACITY];
    taken++;
    return byte;
}

void board_serial_write(uint8_t byte)
{
    if (reg_wait(USART1_SR, USART1_SR_TXE, USART1_SR_TXE, SHORT_WAIT)) {
        reg_write(USART1_DR, byte);
    }
}
