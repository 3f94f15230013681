/* The internal flash: four sectors of 16 KiB, one of 64, and seven of 128. The processor stalls
 * while one is erased, for a second or two, so audio is lost during an update. */
#include "board.h"
#include "stm32f405.h"

#define FLASH_START 0x08000000u
#define KIB         1024u

#define KEY1        0x45670123u
#define KEY2        0xCDEF89ABu
#define CR_SNB(n)   ((n) << 3)
#define CR_PSIZE_32 (2u << 8) /* from 2.7 V */
#define SR_ERRORS                                                                                  \
    (FLASH_SR_OPERR | FLASH_SR_WRPERR | FLASH_SR_PGAERR | FLASH_SR_PGPERR | FLASH_SR_PGSERR)

#define ERASE_WAIT 168000000u /* 4 s */

static uint32_t sector_at(uint32_t offset)
{
    const uint32_t position = BOARD_IMAGE_ADDRESS - FLASH_START + offset;
    return position < 64 * KIB ? position / (16 * KIB) : 4 + position / (128 * KIB);
}

const uint8_t *board_flash(void)
{
    return (const uint8_t *)(uintptr_t)BOARD_IMAGE_ADDRESS;
}

uint32_t board_flash_size(void)
{
    return BOARD_IMAGE_BYTES;
}

uint32_t board_flash_block_end(uint32_t offset)
{
    const uint32_t sector = sector_at(offset);
    const uint32_t end = sector < 4 ? (sector + 1) * 16 * KIB : (sector - 3) * 128 * KIB;
    return FLASH_START + end - BOARD_IMAGE_ADDRESS;
}

static bool succeeded(uint32_t wait)
{
    return reg_wait(FLASH_SR, FLASH_SR_BSY, 0, wait) && !(reg_read(FLASH_SR) & SR_ERRORS);
}

static bool unlock(uint32_t operation)
{
    /* A write to the control register while it is busy would stall the bus without bound. */
    if (!reg_wait(FLASH_SR, FLASH_SR_BSY, 0, SHORT_WAIT)) {
        return false;
    }
    if (reg_read(FLASH_CR) & FLASH_CR_LOCK) {
        reg_write(FLASH_KEYR, KEY1);
        reg_write(FLASH_KEYR, KEY2);
    }
    reg_write(FLASH_SR, SR_ERRORS);
    reg_write(FLASH_CR, CR_PSIZE_32 | operation);
    return !(reg_read(FLASH_CR) & FLASH_CR_LOCK);
}

static void lock(void)
{
    if (!(reg_read(FLASH_SR) & FLASH_SR_BSY)) {
        reg_write(FLASH_CR, FLASH_CR_LOCK);
    }
    /* The data cache may hold what was there before. It can be reset only while it is off. */
    const uint32_t access = reg_read(FLASH_ACR), uncached = access & ~FLASH_ACR_DCEN;
    reg_write(FLASH_ACR, uncached);
    reg_write(FLASH_ACR, uncached | FLASH_ACR_DCRST);
    reg_write(FLASH_ACR, uncached);
    reg_write(FLASH_ACR, access);
}

bool board_flash_erase(uint32_t block_start)
{
    bool done = unlock(FLASH_CR_SER | CR_SNB(sector_at(block_start)));
    if (done) {
        reg_set(FLASH_CR, FLASH_CR_STRT);
        done = succeeded(ERASE_WAIT);
    }
    lock();
    return done;
}

bool board_flash_program(uint32_t offset, const uint32_t *words, size_t count)
{
    bool done = unlock(FLASH_CR_PG);
    for (uint32_t i = 0; done && i < count; i++) {
        reg_write(BOARD_IMAGE_ADDRESS + offset + 4 * i, words[i]);
        memory_barrier(); /* or the status may be read before the write has begun */
        done = succeeded(SHORT_WAIT);
    }
    lock();
    return done;
}
