/* The voice module on the host, with no time but that of its audio:  sim_module FLASH < script
 *
 * A step of the script is a letter, a 32-bit length and so many bytes: for the UART (U), for the
 * host's serial line (S), or samples (A). The UART's output and the pins' changes are printed. */
#include "app.h"
#include "audio.h"
#include "board.h"
#include "check.h"
#include "sim_flash.h"

#define FLASH_BYTES (1u << 20)

static int kind;
static uint32_t left, pins_on;

static int next_byte(int wanted_kind)
{
    return kind == wanted_kind && left > 0 ? (left--, getchar()) : -1;
}

void board_init(void)
{
}

uint32_t board_stack_used(void)
{
    return 0;
}

int board_serial_read(void)
{
    return next_byte('S');
}

void board_serial_write(uint8_t byte)
{
    fputc(byte, stderr);
}

bool board_microphone_start(void)
{
    return true;
}

uint32_t board_pins(void)
{
    return 0xFFFFFFFFu;
}

void board_pins_claim(uint32_t pins)
{
    (void)pins;
}

void board_pin_write(uint32_t pin, uint32_t duty, uint32_t milliseconds)
{
    pins_on = (pins_on & ~(1u << pin % 32)) | (uint32_t)(duty > 0) << pin % 32;
    printf("GP%u %u %u\r\n", (unsigned)pin, (unsigned)duty, (unsigned)milliseconds);
}

bool board_pin_is_on(uint32_t pin)
{
    return pins_on >> pin % 32 & 1;
}

void board_uart_start(uint32_t baud)
{
    (void)baud;
}

int board_uart_read(void)
{
    return next_byte('U');
}

size_t board_uart_room(void)
{
    return 1024;
}

void board_uart_write(uint8_t byte)
{
    putchar(byte);
}

int main(int count, char **arguments)
{
    static uint32_t flash[FLASH_BYTES / 4];
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    CHECK(file && fread(flash, 1, sizeof flash, file) == sizeof flash && fclose(file) == 0);
    sim_flash_attach((uint8_t *)flash, sizeof flash, 4096, 0);
    app_start();
    app_poll();
    while ((kind = getchar()) != EOF && fread(&left, sizeof left, 1, stdin) == 1) {
        while (left > 0) {
            int16_t samples[160];
            const size_t size = kind != 'A' ? 0 : left < sizeof samples ? left : sizeof samples;
            audio_push(samples, fread(samples, 1, size, stdin) / sizeof *samples);
            left -= (uint32_t)size;
            while (app_poll()) {
            }
        }
    }
    return 0;
}
