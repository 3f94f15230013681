/* NOR flash in memory, which a power cut leaves torn. It gives board.h's flash functions. */
#ifndef SIM_FLASH_H
#define SIM_FLASH_H

#include <stdint.h>

/* The program exits with SIM_POWER_CUT in the middle of operation `cut_at`, counting from 1. */
void sim_flash_attach(uint8_t *memory, uint32_t size, uint32_t block_size, uint32_t cut_at);

#define SIM_POWER_CUT 42

#endif
