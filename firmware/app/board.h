/* All that the application needs from a board. A port is these functions and a board.json. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts the clocks, the serial line (115200 baud, 8N1) and the flash. */
void board_init(void);

/* Sleeps until a byte or some audio may have arrived. */
void board_idle(void);

/* The most stack used so far, in bytes. */
uint32_t board_stack_used(void);

/* The next byte received, or -1. */
int board_serial_read(void);
void board_serial_write(uint8_t byte);

/* The flash set aside for images, which can be read as memory. Offsets count from its start. */
const uint8_t *board_flash(void);
uint32_t board_flash_size(void);

/* The end of the erase block that `offset` lies in. */
uint32_t board_flash_block_end(uint32_t offset);

/* Both return false on a fault or a time-out. Programming only clears bits, in whole words. */
bool board_flash_erase(uint32_t block_start);
bool board_flash_program(uint32_t offset, const uint32_t *words, size_t count);

/* Starts delivering 16 kHz samples to audio_push. False if there is no microphone. */
bool board_microphone_start(void);

/* A port may leave out the next five: board_defaults.c has them. */

/* A count that wraps, for the LED and for measuring the load. */
uint32_t board_microseconds(void);
void board_led(bool lit);

/* True once after each time that a program has opened the serial port, when it is ready to read. */
bool board_serial_was_opened(void);

/* Reads the flash more slowly from now on. If it cannot, it goes back to full speed: false. */
bool board_flash_slow_down(void);

/* 0 where the speed is fixed. */
uint32_t board_flash_kilobytes_per_second(void);

/* The rest is for a board with "is_voice_module" in its board.json: pins for `do=`, and a UART. */
#ifdef BOARD_VOICE_MODULE
#define IS_VOICE_MODULE true
#else
#define IS_VOICE_MODULE false
#endif

#define BOARD_FULL_DUTY 10000u

/* A bit for each pin that is free for actions. The functions below ignore other pins. */
uint32_t board_pins(void);

/* Drives these pins low, but for those that have been driven since reset. */
void board_pins_claim(uint32_t pins);

/* A duty of 0 is low, BOARD_FULL_DUTY is high, and any between is PWM. Unless `milliseconds` is 0,
 * the pin goes low after that time, whatever the main loop is doing. */
void board_pin_write(uint32_t pin, uint32_t duty, uint32_t milliseconds);
bool board_pin_is_on(uint32_t pin);

/* 8N1. It may be called again, for another speed. */
void board_uart_start(uint32_t baud);

/* The next byte received, or -1. BOARD_UART_DAMAGED stands for bytes that were damaged or lost. */
#define BOARD_UART_DAMAGED 0xFFu
int board_uart_read(void);

/* Writing never waits: a byte for which there is no room is dropped. */
size_t board_uart_room(void);
void board_uart_write(uint8_t byte);

#endif
