/* The voice module's UART. Its FIFOs hold 32 bytes, nearly 3 ms at 115200 baud, so the timer's tick
 * serves them and it needs no interrupt of its own. */
#include "uart.h"
#include "board.h"
#include "pins.h"

/* Powers of two. */
#define OUTPUT_BYTES 1024u
#define INPUT_BYTES  512u

#define DR_ERRORS       0xF00u
#define FR_RXFE         BIT(4)
#define FR_TXFF         BIT(5)
#define LCR_H_8N1_FIFOS (3u << 5 | BIT(4))
#define CR_ENABLE_TX_RX (BIT(0) | BIT(8) | BIT(9))

static volatile uint8_t output[OUTPUT_BYTES], input[INPUT_BYTES];
static volatile uint32_t written, sent, received, taken;
static volatile bool is_running;

void board_uart_start(uint32_t baud)
{
    const uint32_t divisor_q6 = (4 * PERIPHERAL_HZ + baud / 2) / baud;
    is_running = false;
    sent = written;
    taken = received;
    if (!peripherals_reset(RESET_UART0)) {
        return;
    }
    reg_write(UART0_IBRD, divisor_q6 >> 6);
    reg_write(UART0_FBRD, divisor_q6 & 63);
    reg_write(UART0_LCR_H, LCR_H_8N1_FIFOS); /* this write also makes the divisor count */
    pin_connect(UART_RX_PIN, FUNCTION_UART, PAD_PUE);
    reg_write(UART0_CR, CR_ENABLE_TX_RX);
    pin_connect(UART_TX_PIN, FUNCTION_UART, PAD_PUE);
    is_running = true;
}

void uart_on_tick(void)
{
    static bool has_lost_input;
    while (is_running && !(reg_read(UART0_FR) & FR_RXFE)) {
        const uint32_t data = reg_read(UART0_DR);
        const bool has_room = received - taken < INPUT_BYTES;
        if (has_room) {
            input[received % INPUT_BYTES] =
                has_lost_input || (data & DR_ERRORS) ? BOARD_UART_DAMAGED : (uint8_t)data;
            received++;
        }
        has_lost_input = !has_room;
    }
    while (is_running && sent != written && !(reg_read(UART0_FR) & FR_TXFF)) {
        reg_write(UART0_DR, output[sent % OUTPUT_BYTES]);
        sent++;
    }
}

int board_uart_read(void)
{
    if (taken == received) {
        return -1;
    }
    const uint8_t byte = input[taken % INPUT_BYTES];
    taken++;
    return byte;
}

size_t board_uart_room(void)
{
    return OUTPUT_BYTES - (written - sent);
}

void board_uart_write(uint8_t byte)
{
    if (board_uart_room() > 0) {
        output[written % OUTPUT_BYTES] = byte;
        written++;
    }
}
