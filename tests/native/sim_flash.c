#include <unistd.h>

#include "board.h"
#include "check.h"
#include "sim_flash.h"

static uint8_t *flash;
static uint32_t flash_size, block, until_cut, seed;

void sim_flash_attach(uint8_t *memory, uint32_t size, uint32_t block_size, uint32_t cut_at)
{
    flash = memory;
    flash_size = size;
    block = block_size;
    until_cut = seed = cut_at;
}

const uint8_t *board_flash(void)
{
    return flash;
}

uint32_t board_flash_size(void)
{
    return flash_size;
}

uint32_t board_flash_block_end(uint32_t offset)
{
    return (offset / block + 1) * block;
}

/* With no `bytes`, erases. A cut leaves each bit as it was or as it was to be, by chance. */
static bool change(uint32_t offset, const uint8_t *bytes, size_t size)
{
    CHECK(offset % 4 == 0 && offset <= flash_size && size <= flash_size - offset);
    const bool cut = until_cut > 0 && --until_cut == 0;
    for (size_t i = 0; i < size; i++) {
        const uint8_t reached = (uint8_t)(cut ? next_random(&seed) : 0xFF);
        flash[offset + i] = (uint8_t)(bytes ? flash[offset + i] & (bytes[i] | ~reached)
                                            : flash[offset + i] | reached);
    }
    if (cut) {
        _exit(SIM_POWER_CUT);
    }
    return true;
}

bool board_flash_erase(uint32_t block_start)
{
    CHECK(block_start % block == 0);
    return change(block_start, NULL, block);
}

bool board_flash_program(uint32_t offset, const uint32_t *words, size_t count)
{
    return change(offset, (const uint8_t *)words, 4 * count);
}
