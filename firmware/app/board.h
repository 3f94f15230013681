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

/* A port may leave out these two. The first is a count that wraps, for measuring the load. */
uint32_t board_microseconds(void);
void board_led(bool lit);

#endif
